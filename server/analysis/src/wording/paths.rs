//! The paths that make up a witness, each with a label for messages.

use wfa_automata::{Drift, EdgeId, Example, Extreme, TwoRuns};
use wfa_syntax::Notation;

use super::witness::{contrasted, elided, state};
use crate::verdicts::{Evidence, Finding, Obstruction, Outcome};

/// The most places that are marked or listed for one cycle or one run.
pub(crate) const MOST_PLACES: usize = 50;
/// The most characters shown of a word that one operand of `compose` passes to the next.
const LONGEST_BETWEEN: usize = 60;

/// A path's label, such as "the run worth 3", and its edges.
pub(crate) type Path = (String, Vec<EdgeId>);

pub(super) fn of_two_runs(notation: Notation<'_>, runs: &TwoRuns) -> [Path; 2] {
    let verb = if runs.values[0].output().is_some() { "that writes" } else { "worth" };
    let values = contrasted(notation, runs.values.each_ref());
    let labels = match values[0] == values[1] {
        true => ["one run".into(), "the other run".into()],
        false => values.map(|value| format!("the run {verb} {value}")),
    };
    [0, 1].map(|side| (labels[side].clone(), runs.runs[side].clone()))
}

pub(super) fn of_drift(notation: Notation<'_>, drift: &Drift) -> [Path; 2] {
    let labels = match drift.states.map(|it| state(notation.model(), it)) {
        [left, right] if left == right => ["one loop".into(), "the other loop".into()],
        states => states.map(|state| format!("the loop at {state}")),
    };
    [0, 1].map(|side| (labels[side].clone(), drift.cycle_runs[side].clone()))
}

fn of_choices(edges: &[EdgeId]) -> Vec<Path> {
    ["one choice", "another choice"].into_iter().zip(edges).map(|(label, &id)| (label.into(), vec![id])).collect()
}

pub(crate) fn of_finding(notation: Notation<'_>, finding: &Finding<'_>) -> Vec<Path> {
    match *finding {
        Finding::NonFunctional { runs, .. } | Finding::TiedOutputs(runs) => of_two_runs(notation, runs).into(),
        Finding::NotTwinned { drift, .. } => of_drift(notation, drift).into(),
        Finding::UnboundedCycle(edges) => vec![("the ε-cycle".into(), edges.into())],
        Finding::EpsilonCycle { ref edges, .. } => vec![("the ε-cycle".into(), edges.clone())],
        Finding::Nondeterministic(edges) => of_choices(edges),
        Finding::UselessState(..) | Finding::UnusedRule(_) | Finding::AcceptsNothing | Finding::Undecided { .. } => {
            Vec::new()
        }
    }
}

/// The paths of an assertion's evidence, as edges of the assertion's subject. A loop that a run repeats is
/// listed only once.
pub(crate) fn of_outcome(notation: Notation<'_>, outcome: &Outcome) -> Vec<Path> {
    match (&outcome.evidence, outcome.drift()) {
        (_, Some(drift)) => of_drift(notation, drift).into(),
        (Evidence::TwoRuns(runs), _) => of_two_runs(notation, runs).into(),
        (Evidence::Obstruction(Obstruction::Obstacle(wfa_automata::Obstacle::NotFunctional(runs))), _) => {
            of_two_runs(notation, runs).into()
        }
        (Evidence::Clash(edges), _) => of_choices(edges),
        (Evidence::Example(example), _) => Vec::from_iter(of_example(example)),
        (Evidence::Extrema(_), _) => Vec::from_iter(match outcome.extreme() {
            Some(Extreme::Lasso(lasso)) => lasso.runs.first().map(|[_, cycle, _]| ("the loop".into(), cycle.clone())),
            Some(Extreme::Word(example)) => of_example(example),
            _ => None,
        }),
        _ => Vec::new(),
    }
}

fn of_example(example: &Example) -> Option<Path> {
    let edges = example.run.as_ref()?.segments().iter().flat_map(|it| it.items.clone());
    Some(("the run".into(), edges.collect()))
}

/// A line to append to a message, with the words that pass between the operands of compositions. `paths` holds those
/// words for each of one or two paths. The result is empty if any path has no such word.
pub(crate) fn between(paths: &[&[String]]) -> String {
    let shown = |word: &str| if word == "ε" { "empty".into() } else { format!("`{}`", elided(word, LONGEST_BETWEEN)) };
    let words = |words: &&[String]| Vec::from_iter(words.iter().map(|word| shown(word))).join(", then ");
    match &Vec::from_iter(paths.iter().map(words))[..] {
        all if all.is_empty() || all.iter().any(String::is_empty) => String::new(),
        [first, second] if first != second => {
            format!("\nThe word in between is {first} for one, and {second} for the other.")
        }
        [_, both] => format!("\nThe word in between is {both} for both."),
        all => format!("\nThe word in between is {}.", all[0]),
    }
}
