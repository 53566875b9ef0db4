//! Witnesses and reasons, in the user's names.

use wfa_automata::{Bound, Bounds, Drift, EdgeId, Limit, Model, Obstacle, Rational, Reason, State, TwoRuns, Word};
use wfa_syntax::notation;

use crate::verdicts::{NoAnswer, Obstruction};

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
    let loops = if left == right { format!("{left} has two loops") } else { format!("{left} and {right} both loop") };
    format!("After {prefix}, {loops} on {cycle}, and their delay goes {before}, {once}, {twice}, …")
}

/// Why no deterministic form exists.
pub fn describe_obstacle(model: &Model, obstacle: &Obstacle) -> String {
    match obstacle {
        Obstacle::NotFunctional(witness) => two_runs(model, witness),
        Obstacle::NotTwinned(witness) => drift(model, witness),
    }
}

pub(crate) fn describe_obstruction(model: &Model, obstruction: &Obstruction, stand_ins: &[String]) -> String {
    let text = match obstruction {
        Obstruction::Obstacle(obstacle) => describe_obstacle(model, obstacle),
        Obstruction::HeldLetter(held) => format!(
            "On {}, it would have to hold `{}` back and write it later. A wildcard copies a letter only as it reads it, \
             and no machine has a state for every letter.",
            word(model, &held.word.clone().into()),
            held.letter
        ),
    };
    let note = stand_in_note(&text, stand_ins);
    text + &note
}

/// Says which of the letters in `text` are only examples of what wildcards stand for. It is empty or starts with a space.
pub(crate) fn stand_in_note(text: &str, stand_ins: &[String]) -> String {
    let occurs = |letter: &&String| text.split([' ', '`', '(', ')', ',', '.', '⁻']).any(|part| part == *letter);
    match &Vec::from_iter(stand_ins.iter().filter(occurs).map(|letter| format!("`{letter}`")))[..] {
        [] => String::new(),
        [only] => format!(" Here {only} is any letter that only wildcards match."),
        [others @ .., last] => {
            format!(" Here {} and {last} are any letters that only wildcards match.", others.join(", "))
        }
    }
}

/// For two automata of which the first has only numbers for labels, and the second a table.
pub(crate) fn numbers_against_names([bare, named]: [&str; 2]) -> String {
    format!(
        "The labels of {bare} are numbers, and those of {named} have names, so they never match. To name the numbers, use \
         `--isymbols` and `--osymbols`, or the settings under `wfa.input`."
    )
}

pub(crate) fn describe_no_answer(no_answer: &NoAnswer) -> String {
    match no_answer {
        NoAnswer::Unknown(reason) => describe_reason(*reason),
        NoAnswer::NoValues => "An ε-cycle improves the value without bound, so the automaton has no values.".into(),
        NoAnswer::RunsAddUp(model, witness) => sentence(&format!(
            "{} has several runs, whose weights add up in the log semiring, and wfa does not add runs. To keep the least \
             of them instead, use `fstmap --map_type=to_std`",
            word(model, witness)
        )),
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
        Reason::Budget(Limit::Work | Limit::Cancelled) => "the check was stopped",
        Reason::Undecidable(text) | Reason::Open(text) | Reason::Invalid(text) => text,
    })
}

pub(crate) fn clash(model: &Model, clash: &[EdgeId]) -> String {
    let edge = model.edge(clash[0]);
    let Some(state) = edge.source().map(|state| self::state(model, state)) else {
        return "There are several ways to start.".into();
    };
    match edge.letter().map(|letter| notation::name(model.letters().name(letter))) {
        Some(letter) => format!("State {state} has {} transitions on `{letter}`.", clash.len()),
        None if edge.is_epsilon() => format!("State {state} has an ε-transition."),
        None => format!("State {state} has several final weights."),
    }
}

/// `p → q on a`, `initial p` or `final q`.
pub(crate) fn edge(model: &Model, id: EdgeId) -> String {
    let edge = model.edge(id);
    let letter = edge.letter().map_or("eps".into(), |letter| notation::name(model.letters().name(letter)));
    match [edge.source(), edge.target()].map(|end| end.map(|end| state(model, end))) {
        [Some(source), Some(target)] => format!("{source} → {target} on {letter}"),
        [Some(source), None] => format!("final {source}"),
        [None, target] => format!("initial {}", target.unwrap_or_default()),
    }
}

/// An interval such as `[1, ∞)`.
pub(crate) fn range(Bounds { inf, sup }: &Bounds) -> String {
    let end = |bound: &Bound, infinite: &str| bound.value.as_ref().map_or(infinite.into(), notation::number);
    let (open, close) = (if inf.attained { '[' } else { '(' }, if sup.attained { ']' } else { ')' });
    format!("{open}{}, {}{close}", end(inf, "−∞"), end(sup, "∞"))
}
