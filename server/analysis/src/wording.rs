//! Witnesses and reasons, in the user's names.

use wfa_automata::{Drift, EdgeId, Limit, Model, Obstacle, Rational, Reason, State, TwoRuns, Word};
use wfa_syntax::notation;

/// A longer run is shown by its two ends.
const LONGEST_RUN: usize = 12;
/// A letter that is repeated more often is folded.
const LONGEST_REPEAT: usize = 5;

pub(crate) fn word(model: &Model, word: &Word) -> String {
    let mut shown = Word::default();
    for segment in word.segments() {
        if segment.times != Rational::ONE {
            shown.push(segment.items.clone(), segment.times.clone());
            continue;
        }
        for alike in segment.items.chunk_by(|a, b| a == b) {
            let (letters, times) = if alike.len() > LONGEST_REPEAT { (&alike[..1], alike.len()) } else { (alike, 1) };
            shown.push(letters.to_vec(), Rational::from(times as i64));
        }
    }
    if word.segments().is_empty() { "the empty word".into() } else { format!("`{}`", notation::word(model, &shown)) }
}

pub(crate) fn state(model: &Model, state: State) -> String {
    notation::name(model.states().name(state)).into_owned()
}

pub(crate) fn sentence(text: &str) -> String {
    let mut characters = text.chars();
    characters.next().into_iter().flat_map(char::to_uppercase).chain(characters).chain(['.']).collect()
}

/// The states of a run, such as `p → q → f`.
pub fn describe_run(model: &Model, run: &[EdgeId]) -> String {
    let mut states: Vec<String> =
        run.iter().filter_map(|&id| model.edge(id).target()).map(|s| state(model, s)).collect();
    if states.len() > LONGEST_RUN {
        states.splice(LONGEST_RUN / 2..states.len() - LONGEST_RUN / 2, ["…".into()]);
    }
    states.join(" → ")
}

pub(crate) fn two_runs(model: &Model, witness: &TwoRuns) -> String {
    let [left, right] = [0, 1].map(|side| {
        format!("{} by {}", notation::weight(model, &witness.values[side]), describe_run(model, &witness.runs[side]))
    });
    let what = if witness.values[0] == witness.values[1] { "runs" } else { "values" };
    sentence(&format!("{} has two {what}: {left}, and {right}", word(model, &witness.word)))
}

pub(crate) fn drift(model: &Model, drift: &Drift) -> String {
    let [left, right] = drift.states.map(|it| state(model, it));
    let [before, once, twice] = drift.delays.each_ref().map(|delay| notation::weight(model, delay));
    let (prefix, cycle) = (word(model, &drift.prefix), word(model, &drift.cycle));
    format!(
        "After {prefix}, {left} and {right} both loop on {cycle}, and their delay goes {before}, {once}, {twice}, …"
    )
}

/// Why no deterministic form exists.
pub fn describe_obstacle(model: &Model, obstacle: &Obstacle) -> String {
    match obstacle {
        Obstacle::NotFunctional(witness) => two_runs(model, witness),
        Obstacle::NotTwinned(witness) => drift(model, witness),
    }
}

/// Why a question was not settled, and what may settle it.
pub fn describe_reason(reason: Reason) -> String {
    sentence(match reason {
        Reason::Budget(Limit::Time) => {
            "the time ran out: raise `--timeout`, or the setting `wfa.budget.timeoutSeconds`"
        }
        Reason::Budget(Limit::Memory) => {
            "the memory ran out: raise `--max-memory`, or the setting `wfa.budget.maxMemoryMiB`"
        }
        Reason::Budget(Limit::Digits) => "a number would need more than 300,000 digits",
        Reason::Budget(Limit::Work | Limit::Cancelled) => "the work was stopped",
        Reason::Undecidable(text) | Reason::Open(text) | Reason::Invalid(text) => text,
    })
}
