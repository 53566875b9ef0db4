//! One or two runs on a word, cut into the steps that a picture shows one by one.

use rustc_hash::FxHashSet;
use serde_json::{Value, json};
use wfa_automata::{Budget, Drift, EdgeId, Letter, Model, Study, TwoRuns};
use wfa_syntax::notation;

use super::shortened;
use crate::wording;

/// The most edges of each run that are shown.
const LONGEST_RUN: usize = 120;

pub(super) struct Trace {
    title: String,
    runs: Vec<Vec<EdgeId>>,
}

impl Trace {
    fn new(mut title: String, mut runs: Vec<Vec<EdgeId>>) -> Self {
        if runs.iter().any(|run| run.len() > LONGEST_RUN) {
            title += " Only the first steps are shown.";
        }
        runs.iter_mut().for_each(|run| run.truncate(LONGEST_RUN));
        Self { title: title.replace('`', ""), runs }
    }

    pub(super) fn of_two_runs(model: &Model, witness: &TwoRuns) -> Self {
        let [left, right] = witness.values.each_ref().map(|value| notation::weight(model, value));
        let title = format!("Not functional: {} has two values, {left} and {right}.", quoted(model, &witness.word));
        Self::new(title, witness.runs.to_vec())
    }

    pub(super) fn of_drift(model: &Model, drift: &Drift) -> Self {
        let run = |side: usize| [drift.prefix_runs[side].clone(), drift.cycle_runs[side].repeat(2)].concat();
        let (prefix, cycle) = (quoted(model, &drift.prefix), quoted(model, &drift.cycle));
        Self::new(
            format!("Not twinned: after {prefix}, each round of {cycle} changes the delay."),
            vec![run(0), run(1)],
        )
    }

    /// The run that gives the word its value and a rival; or, if it is rejected, a run that gets as far as any.
    pub(super) fn of_word(study: &Study, names: &[String], budget: &Budget) -> Self {
        let model = study.model();
        let word: Vec<Letter> = names.iter().map(|name| model.letters().find(name).unwrap_or(Letter::MAX)).collect();
        let evaluation = match study.evaluate(&word, budget) {
            Ok(evaluation) => evaluation,
            Err(reason) => return Self::new(wording::describe_reason(reason), Vec::new()),
        };
        let Some((best, others)) = evaluation.runs.split_first() else {
            let (read, run) = furthest_run(model, &word[..word.len().min(LONGEST_RUN)], budget);
            let title = match names.get(read) {
                _ if read == LONGEST_RUN => "Rejected.".into(),
                Some(name) => format!("Rejected: no run reads letter {}, “{}”.", read + 1, shortened(name)),
                None => "Rejected: no run on the word ends with a value.".into(),
            };
            return Self::new(title, Vec::from_iter(Some(run).filter(|run| !run.is_empty())));
        };
        let values: Vec<_> = evaluation.values.iter().map(|value| notation::weight(model, value)).collect();
        let count = match others.len() {
            0 => String::new(),
            _ if evaluation.more_runs => ", and has many runs".into(),
            others => format!(", and has {} runs", others + 1),
        };
        let title = format!("{} is worth {}{count}", quoted(model, &word.into()), values.join(" or "));
        let rival = others.iter().find(|(_, value)| *value != best.1).or(others.first());
        Self::new(wording::sentence(&title), [best].into_iter().chain(rival).map(|(run, _)| run.clone()).collect())
    }

    pub(super) fn edges(&self) -> impl Iterator<Item = EdgeId> + '_ {
        self.runs.iter().flatten().copied()
    }

    /// A step is an entry or a letter, with the ε-transitions after it.
    pub(super) fn to_json(&self, model: &Model, budget: &Budget) -> Value {
        let cuts: Vec<Vec<&[EdgeId]>> =
            self.runs.iter().map(|run| run.chunk_by(|_, &next| model.edge(next).is_epsilon()).collect()).collect();
        let shown = |weight: Option<_>| weight.map(|weight| shortened(&notation::weight(model, &weight)));
        let step = |index: usize| {
            let so_far: Vec<Vec<EdgeId>> = cuts.iter().map(|steps| steps[..=index].concat()).collect();
            let run = |(steps, so_far): (&Vec<&[EdgeId]>, &Vec<EdgeId>)| {
                let (last, value) = (model.edge(so_far[so_far.len() - 1]), model.value_after(so_far, budget));
                json!({"edges": steps[index], "state": last.target().or(last.source()), "value": shown(value.ok().flatten())})
            };
            let label = match model.edge(cuts[0][index][0]).letter() {
                Some(letter) => shortened(model.letters().name(letter)),
                None => if index == 0 { "start" } else { "end" }.into(),
            };
            let delay =
                if let [left, right] = &so_far[..] { model.delay_between(left, right, budget).ok() } else { None };
            json!({"label": label, "runs": Value::from_iter(cuts.iter().zip(&so_far).map(run)), "delay": shown(delay)})
        };
        let steps = (0..cuts.iter().map(Vec::len).min().unwrap_or(0)).map(step);
        json!({"title": self.title, "steps": Value::from_iter(steps)})
    }
}

fn quoted(model: &Model, word: &wfa_automata::Word) -> String {
    let written = wording::word(wfa_syntax::Notation::new(model, Default::default()), word);
    written
        .strip_prefix('`')
        .and_then(|it| it.strip_suffix('`'))
        .map_or(written.clone(), |it| format!("“{}”", shortened(it)))
}

/// How many letters of `word` some run reads, and such a run.
fn furthest_run(model: &Model, word: &[Letter], budget: &Budget) -> (usize, Vec<EdgeId>) {
    // Each arrival is its edge, the letters read so far, and the arrival before it.
    let mut arrivals: Vec<_> = model.initial_edges().iter().map(|&id| (id, 0, None)).collect();
    let (mut seen, mut next, mut furthest) = (FxHashSet::default(), 0, None::<usize>);
    while let Some(&(id, read, _)) = arrivals.get(next) {
        furthest = furthest.filter(|&best| arrivals[best].1 >= read).or(Some(next));
        let edges = model.edge(id).target().filter(|&state| seen.insert((state, read))).map(|it| model.edges_from(it));
        if budget.spend(edges.map_or(1, <[_]>::len) as u64).is_err() {
            break;
        }
        for &id in edges.unwrap_or_default().iter().filter(|&&id| model.edge(id).is_transition()) {
            match model.edge(id).letter() {
                None => arrivals.push((id, read, Some(next))),
                letter if letter == word.get(read).copied() => arrivals.push((id, read + 1, Some(next))),
                _ => {}
            }
        }
        next += 1;
    }
    let mut run: Vec<_> = std::iter::successors(furthest, |&at| arrivals[at].2).map(|at| arrivals[at].0).collect();
    run.reverse();
    (furthest.map_or(0, |best| arrivals[best].1), run)
}
