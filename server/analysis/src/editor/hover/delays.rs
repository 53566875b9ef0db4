//! Hovers on a state or a transition: the delays between the runs through it and other runs on the same words.

use wfa_automata::{Budget, Delays, EdgeId, Rational, Reason, State, Study, Usefulness, Weight};
use wfa_syntax::Notation;

use super::markdown;
use crate::wording;
use crate::wording::delays::{delay_after, delay_unit, unbounded_delay};

const MOST_ROWS: usize = 8;
/// The most states that `about_states` asks for their delays, and the most work that it spends on them in all.
const MOST_ASKED: (usize, u64) = (100, 4_000_000);

pub(super) fn about_state(
    study: &Study,
    notation: Notation<'_>,
    state: State,
    budget: &Budget,
) -> Result<String, Reason> {
    let name = wording::state(notation.model(), state);
    if study.usefulness()[state as usize] != Usefulness::Useful {
        return Ok(markdown::prose(&format!("No accepting run passes through {name}.")));
    }
    let delays = study.delays(state, budget)?;
    let (rows, has_more) = rows(notation, &delays, budget)?;
    let meaning = match rows.is_empty() {
        true => format!("The words that reach {name} reach no other useful state."),
        false => format!("Each of these words reaches {name} by one run, and has another."),
    };
    Ok(page(notation, &rows, has_more, &meaning, &delays))
}

/// The hover with the delays of as many of `states` as the limits allow. Each pair of states is listed once.
pub(super) fn about_states(
    study: &Study,
    notation: Notation<'_>,
    states: impl Iterator<Item = State>,
    budget: &Budget,
) -> Result<String, Reason> {
    if study.model().is_deterministic() {
        return Ok("It is deterministic, so there are no delays.".into());
    }
    let (mut all, mut asked) = (Delays::default(), Vec::new());
    all.complete = true;
    for state in states {
        if asked.len() == MOST_ASKED.0 || budget.spent() > MOST_ASKED.1 || all.rivals.len() > MOST_ROWS {
            all.complete = false;
            break;
        }
        if !asked.contains(&state) {
            let delays = study.delays(state, budget)?;
            all.complete &= delays.complete;
            all.rivals.extend(delays.rivals.into_iter().filter(|rival| !asked.contains(&rival.state)));
            asked.push(state);
        }
    }
    let (rows, has_more) = rows(notation, &all, budget)?;
    let meaning = match rows.is_empty() {
        true => "No word was found that reaches two states.",
        false => "Each of these words has two runs. The states are named after those of the parts.",
    };
    Ok(page(notation, &rows, has_more, meaning, &all))
}

/// The two most telling rows about `delays`, as a list: an unbounded delay if there is one, and the widest samples.
pub(super) fn briefly(notation: Notation<'_>, delays: &Delays, budget: &Budget) -> Result<String, Reason> {
    let drifting = delays.rivals.iter().find_map(|rival| Some((rival.drift.as_ref()?, &rival.onward)));
    let mut rows =
        Vec::from_iter(drifting.map(|(drift, onward)| unbounded_delay(notation, drift, onward, budget)).transpose()?);
    let mut samples = Vec::from_iter(delays.rivals.iter().flat_map(|rival| &rival.samples));
    samples.sort_by_key(|sample| std::cmp::Reverse(size(&sample.delay)));
    for sample in samples.iter().take(2 - rows.len()) {
        rows.push(delay_after(notation, &sample.runs, budget)?);
    }
    Ok(markdown::list(&rows))
}

/// A key that orders delays by the length of their output, and then by their number without its sign.
pub(super) fn size(delay: &Weight) -> (usize, Rational) {
    (delay.output().map_or(0, |it| it.symbols().count()), delay.number().map_or(Rational::ZERO, Rational::abs))
}

/// The rows that describe `delays`, and whether some delay was left without a row.
fn rows(notation: Notation<'_>, delays: &Delays, budget: &Budget) -> Result<(Vec<String>, bool), Reason> {
    let mut rows = Vec::new();
    // Unbounded delays matter most, so up to half of the rows are kept for them. In the other rows, each rival gets one
    // sample before any rival gets a second.
    let drifting =
        Vec::from_iter(delays.rivals.iter().filter_map(|rival| Some((rival.drift.as_ref()?, &rival.onward))));
    let longest = delays.rivals.iter().map(|rival| rival.samples.len()).max().unwrap_or(0);
    let samples =
        Vec::from_iter((0..longest).flat_map(|at| delays.rivals.iter().filter_map(move |rival| rival.samples.get(at))));
    let room = MOST_ROWS - drifting.len().min(MOST_ROWS / 2);
    for sample in samples.iter().take(room) {
        rows.push(delay_after(notation, &sample.runs, budget)?);
    }
    for (drift, onward) in drifting.iter().take(MOST_ROWS - rows.len()) {
        rows.push(unbounded_delay(notation, drift, onward, budget)?);
    }
    let has_more =
        rows.len() < samples.len() + drifting.len() || delays.rivals.iter().any(|it| it.more && it.drift.is_none());
    Ok((rows, has_more))
}

pub(super) fn about_transition(
    study: &Study,
    notation: Notation<'_>,
    id: EdgeId,
    budget: &Budget,
) -> Result<String, Reason> {
    let (model, edge) = (notation.model(), notation.model().edge(id));
    let (source, is_useful) =
        (edge.source().unwrap_or_default(), |state: State| study.usefulness()[state as usize] == Usefulness::Useful);
    let delays = study.delays(source, budget)?;
    let alike = |state| {
        let goes_on = move |other: &EdgeId| {
            model.edge(*other).letter() == edge.letter() && model.edge(*other).target().is_some_and(is_useful)
        };
        model.edges_from(state).iter().copied().filter(goes_on)
    };
    let way_here = study.shortest_run_to(source, budget)?.map(|run| [run.clone(), run]);
    let own =
        way_here.iter().flat_map(|runs| alike(source).filter(|&other| other != id).map(move |other| (runs, other)));
    let samples =
        delays.rivals.iter().flat_map(|rival| rival.samples.iter().map(move |sample| (rival.state, &sample.runs)));
    let mut steps = own.chain(samples.flat_map(|(state, runs)| alike(state).map(move |other| (runs, other))));
    let mut rows = Vec::new();
    for ([own, rival], other) in steps.by_ref().take(MOST_ROWS) {
        let (runs, before) =
            ([[&own[..], &[id]].concat(), [&rival[..], &[other]].concat()], model.delay_between(own, rival, budget)?);
        rows.push(format!(
            "{}. Before this letter the delay was {}",
            delay_after(notation, &runs, budget)?,
            notation.delay(&before)
        ));
    }
    let meaning = match rows.is_empty() {
        true => "No other run reads this letter at the same time.".into(),
        false => format!("One run takes {} last, and another reads the same word.", wording::edge(notation, id)),
    };
    Ok(page(notation, &rows, steps.next().is_some(), &meaning, &delays))
}

/// The Markdown of a hover: `rows` as a list, then a paragraph with their `meaning` and any caveats.
fn page(notation: Notation<'_>, rows: &[String], has_more: bool, meaning: &str, delays: &Delays) -> String {
    let mut notes = vec![meaning];
    notes.extend(delay_unit(notation.model().measure()).filter(|_| !rows.is_empty()));
    notes.extend(has_more.then_some("There are further delays."));
    notes.extend((!delays.complete && !has_more).then_some("The search was cut short, so there may be more."));
    format!("{}\n\n{}", markdown::list(rows), markdown::prose(&notes.join(" "))).trim_start().into()
}
