//! Cuts runs into steps, which are the columns of the picture's table. A step is an initial edge, a transition on a
//! letter or a final edge, together with the ε-transitions after it.

use std::collections::BTreeSet;
use std::ops::Range;

use serde_json::{Value, json};
use wfa_automata::{Budget, EdgeId, Model, Rational, Word};

use super::live::MOST_IN_A_STATE;
use super::trace::Trace;
use super::{Side, shortened};

const MOST_COLUMNS: usize = 120;
const LONGEST_LOOP: usize = 8;
/// A loop is folded if it has at least three rounds, and its rounds together have more steps than this.
const LONGEST_UNFOLDED: usize = 5;
/// The most runs that a column lists besides the traced runs. Of the `MOST_IN_A_STATE` runs kept for a state, two may
/// be the traced runs, and one more is needed to tell that the list is incomplete.
const MOST_OTHERS: usize = MOST_IN_A_STATE - 3;

/// A column of the table: either one step, or all the rounds of a folded loop after the first.
pub(super) struct Column {
    steps: Range<usize>,
    /// The number of steps in one round of the loop, or 1 for a single step.
    period: usize,
}

/// The index in `run` at which each step starts, followed by the length of `run`.
fn bounds(model: &Model, run: &[EdgeId]) -> Vec<usize> {
    (0..run.len()).filter(|&at| !model.edge(run[at]).is_epsilon()).chain([run.len()]).collect()
}

/// The columns for the runs of `traces`. Where all runs repeat a loop, each step of the first round gets a column, and
/// the other rounds share one column.
pub(super) fn columns<'a>(traces: impl Iterator<Item = (&'a Side<'a>, &'a Trace)>) -> Vec<Column> {
    let cut = |model, run: &'a Vec<EdgeId>| Vec::from_iter(bounds(model, run).windows(2).map(|it| &run[it[0]..it[1]]));
    let runs = Vec::from_iter(
        traces.flat_map(|(side, trace)| trace.runs.iter().map(move |run| cut(side.meaning.model(), run))),
    );
    let length = runs.iter().map(Vec::len).max().unwrap_or(0);
    let (mut columns, mut start) = (Vec::new(), 0);
    while start < length && columns.len() < MOST_COLUMNS {
        let rounds = |period: usize| {
            let repeats =
                (start + period..length).take_while(|&at| runs.iter().all(|run| run.get(at) == run.get(at - period)));
            1 + repeats.count() / period
        };
        let loops = (1..=LONGEST_LOOP).rev().map(|period| (period, rounds(period)));
        let worthwhile = loops.filter(|&(period, rounds)| rounds >= 3 && period * rounds > LONGEST_UNFOLDED);
        let (period, rounds) = worthwhile.max_by_key(|&(period, rounds)| period * rounds).unwrap_or((1, 1));
        columns.extend((start..start + period).map(|at| Column { steps: at..at + 1, period: 1 }));
        columns.extend((rounds > 1).then_some(Column { steps: start + period..start + period * rounds, period }));
        start += period * rounds;
    }
    columns
}

/// The edges of the runs of `trace`, as far as `columns` reach.
pub(super) fn edges(side: &Side<'_>, trace: &Trace, columns: &[Column]) -> BTreeSet<EdgeId> {
    let end = columns.last().map_or(0, |column| column.steps.end);
    let shown = |run: &[EdgeId]| bounds(side.meaning.model(), run).get(end).copied().unwrap_or(run.len());
    trace.runs.iter().flat_map(|run| &run[..shown(run)]).copied().collect()
}

pub(super) fn to_json(side: &Side<'_>, trace: &Trace, columns: &[Column], budget: &Budget) -> Value {
    let (model, notation) = (&**side.meaning.model(), side.notation());
    let bounds = Vec::from_iter(trace.runs.iter().map(|run| bounds(model, run)));
    let length = bounds.iter().map(|bounds| bounds.len() - 1).min().unwrap_or(0);
    let standing = |so_far: &[EdgeId], edges: &[EdgeId]| {
        let last = model.edge(so_far[so_far.len() - 1]);
        let state = last.target().or(last.source());
        let value = model.value_after(so_far, budget).ok().flatten().map(|value| tail(&notation.value(&value)));
        let name = state.map(|state| shortened(model.states().name(state)));
        json!({"edges": edges, "state": state, "name": name, "value": value})
    };
    let step = |Column { steps, period }: &Column| {
        let runs = || trace.runs.iter().zip(&bounds);
        let so_far = Vec::from_iter(runs().map(|(run, bounds)| &run[..bounds[steps.end]]));
        let round = Vec::from_iter(runs().map(|(run, bounds)| &run[bounds[steps.start]..bounds[steps.start + period]]));
        let mut word = Word::default();
        let letters = round[0].iter().filter_map(|&id| model.edge(id).letter()).collect();
        word.push(letters, Rational::from((steps.len() / period) as i64));
        let label = match word.segments() {
            [] if steps.start == 0 => "start".into(),
            [] => "end".into(),
            _ => shortened(&notation.word(&word)),
        };
        let delay = if let [left, right] = so_far[..] { model.delay_between(left, right, budget).ok() } else { None };
        let alive = trace.live.after(steps.end - 1, model);
        let others =
            Vec::from_iter(alive.filter(|it| !trace.runs.iter().any(|run| run.starts_with(it))).take(MOST_OTHERS + 1));
        let other = |run: &Vec<EdgeId>| {
            standing(run, &run[run.iter().rposition(|&id| !model.edge(id).is_epsilon()).unwrap_or(0)..])
        };
        json!({
            "label": label,
            "runs": Value::from_iter(so_far.iter().zip(&round).map(|(so_far, round)| standing(so_far, round))),
            "delay": delay.map(|delay| shortened(&notation.delay(&delay))),
            "others": Value::from_iter(others.iter().take(MOST_OTHERS).map(other)),
            "moreOthers": others.len() > MOST_OTHERS,
        })
    };
    let is_cut = columns.last().is_some_and(|last| last.steps.end < length);
    let title = format!("{}{}", trace.title, if is_cut { " Only the first steps are shown." } else { "" });
    json!({"title": title, "steps": Value::from_iter(columns.iter().take_while(|it| it.steps.end <= length).map(step))})
}

/// Shortens a value for a cell. A long output keeps its end, because each step appends there. A long number
/// keeps its start.
fn tail(value: &str) -> String {
    const SHOWN: usize = 24;
    match value.char_indices().nth_back(SHOWN) {
        Some((start, _)) if value.contains(|it: char| it.is_alphabetic()) => format!("…{}", &value[start..]),
        _ => shortened(value),
    }
}
