//! Explains why an automaton has no deterministic form.

use wfa_automata::{Model, Obstacle};
use wfa_syntax::{Notation, Style};

use super::growth::proof;
use super::witness::{drift, stand_in_note, two_runs_by_states, word};
use crate::verdicts::Obstruction;

/// Explains, in the names of `model`, why `obstacle` rules out a deterministic form.
pub fn describe_obstacle(model: &Model, obstacle: &Obstacle) -> String {
    self::obstacle(Notation::new(model, Style::default()), obstacle)
}

pub(crate) fn obstacle(notation: Notation<'_>, obstacle: &Obstacle) -> String {
    match obstacle {
        Obstacle::NotFunctional(witness) => two_runs_by_states(notation, witness),
        Obstacle::NotTwinned(witness) => proof(notation, witness).unwrap_or_else(|| drift(notation, witness)),
    }
}

pub(crate) fn describe_obstruction(notation: Notation<'_>, obstruction: &Obstruction, stand_ins: &[String]) -> String {
    let text = match obstruction {
        Obstruction::Obstacle(found) => obstacle(notation, found),
        Obstruction::HeldLetter(held) => format!(
            "On {}, it would have to hold `{}` back and write it later. A wildcard copies a letter only as it reads it, \
             and no machine has a state for every letter.",
            word(notation, &held.word.clone().into()),
            held.letter
        ),
    };
    let note = stand_in_note(&text, stand_ins);
    text + &note
}
