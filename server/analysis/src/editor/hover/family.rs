//! Hovers in a family, where a state's name stands for many states and a line for many transitions.

use std::cmp::Reverse;
use std::ops::Range;

use wfa_automata::{Budget, Delays, EdgeId, Rational, Reason, State, Usefulness};
use wfa_syntax::Notation;

use super::{delays, markdown};
use crate::verdicts::Meaning;
use crate::wording;

/// The most instances that are asked for their delays, and the most work that is spent on them in all.
const MOST_ASKED: (usize, u64) = (200, 4_000_000);
/// The most instances whose delays are shown, and the most examples of a line's transitions.
const MOST_SHOWN: usize = 3;

/// The delays of the states that the written state `head` stands for, the widest first.
pub(super) fn about_instances(
    meaning: &Meaning,
    notation: Notation<'_>,
    head: State,
    budget: &Budget,
) -> Result<String, Reason> {
    let (study, instances) = (&meaning.study, meaning.copies(head));
    let names = Vec::from_iter(
        instances.iter().take(MOST_SHOWN).map(|&state| format!("`{}`", wording::state(notation.model(), state))),
    );
    let opening = match instances.len() {
        0 => return Ok("No run reaches this state.".into()),
        1 => return delays::about_state(study, notation, instances[0], budget),
        count if count == names.len() => format!("This stands for {count} states: {}.", names.join(", ")),
        count => format!("This stands for {count} states: {}, …", names.join(", ")),
    };
    if study.model().is_deterministic() {
        return Ok(markdown::prose(&format!("{opening}\nThe automaton is deterministic, so there are no delays.")));
    }
    // The loops that drift apart have the widest delays of all, so their states are asked first.
    let drifting = study
        .known_twinned()
        .and_then(|it| if let wfa_automata::Verdict::No(drift) = it { Some(drift.states) } else { None });
    let mut useful =
        Vec::from_iter(instances.into_iter().filter(|&it| study.usefulness()[it as usize] == Usefulness::Useful));
    useful.sort_by_key(|state| !drifting.is_some_and(|states| states.contains(state)));
    let mut asked = Vec::new();
    for &state in useful.iter().take(MOST_ASKED.0).take_while(|_| budget.spent() < MOST_ASKED.1) {
        asked.push((state, study.delays(state, budget)?));
    }
    asked.sort_by_cached_key(|(state, delays)| (Reverse(width(delays)), *state));
    let among = if asked.len() < useful.len() { format!(", among the first {}", asked.len()) } else { String::new() };
    asked.retain(|(_, delays)| width(delays).is_some());
    let heading = if asked.is_empty() {
        format!("None has a delay{among}.")
    } else {
        format!("These have the widest delays{among}.")
    };
    let mut parts = vec![markdown::prose(&format!("{opening}\n{heading}"))];
    for (state, own) in asked.iter().take(MOST_SHOWN) {
        parts.push(markdown::prose(&format!("`{}`", wording::state(notation.model(), *state))));
        parts.push(delays::briefly(notation, own, budget)?);
    }
    Ok(parts.join("\n\n"))
}

/// A key that orders states by how wide their delays are: whether some are unbounded, then the longest output and the
/// greatest number. `None` if the state has no rival.
fn width(delays: &Delays) -> Option<(bool, (usize, Rational))> {
    let samples = delays.rivals.iter().flat_map(|rival| &rival.samples).map(|sample| delays::size(&sample.delay));
    Some((delays.rivals.iter().any(|rival| rival.drift.is_some()), samples.max()?))
}

/// How many transitions, or initial or final states, the line with the `rules` makes, with the first few.
pub(super) fn about_line(meaning: &Meaning, notation: Notation<'_>, rules: Range<EdgeId>) -> Option<String> {
    let mut edges = meaning.edges_from_written(Some(rules).filter(|it| !it.is_empty())?);
    let first = Vec::from_iter(edges.by_ref().take(MOST_SHOWN));
    let Some(edge) = first.first().map(|&id| notation.model().edge(id)) else {
        return Some("This line never applies.".into());
    };
    let what = match (edge.source(), edge.target()) {
        (None, _) => "initial state",
        (_, None) => "final state",
        _ => "transition",
    };
    let count = first.len() + edges.count();
    let example = |&id: &EdgeId| {
        let weight = Some(notation.model().weight(id)).filter(|it| *it != notation.model().measure().neutral());
        let weight = weight.map(|it| format!(" of weight {}", notation.value(&it))).unwrap_or_default();
        format!(
            "`{}`{weight}{}",
            wording::edge(notation, id),
            wording::family::with_values(meaning.bindings(id).as_deref())
        )
    };
    let (plural, such) = (if count == 1 { "" } else { "s" }, if count > first.len() { ", such as" } else { "" });
    Some(format!(
        "This line makes {count} {what}{plural}{such}:\n\n{}",
        markdown::list(&Vec::from_iter(first.iter().map(example)))
    ))
}
