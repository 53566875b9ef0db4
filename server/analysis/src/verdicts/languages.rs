//! Whether one automaton accepts every word of another, and how a word that it rejects came about.

use std::sync::Arc;

use wfa_automata::{Budget, EdgeId, Method, Operator, Reason, Word};

use super::machine::{Machine, Recipe, Source};
use super::meaning::{Meaning, NoAnswer, PartName, Provenance};
use super::mismatch::{Rejection, passed_word};

/// A word that the left side of `in` accepts and the right side rejects.
pub(crate) struct Unaccepted {
    /// The word, in the letters of the left side.
    pub(crate) word: Word,
    /// The transducer that writes the word and what it reads meanwhile, if the left side is made of `output(…)`.
    pub(crate) writer: Option<(PartName, Vec<String>)>,
    /// The operand of the right side, if that is `input(…)`.
    pub(crate) reader: Option<PartName>,
    /// The right side, and where it stops.
    pub(crate) right: Arc<Meaning>,
    pub(crate) stop: Rejection,
}

/// Searches for a word of the left machine that the right one rejects. Also returns the left machine's meaning. Which
/// words are accepted does not depend on the semiring, so log arcs are no obstacle.
pub(super) fn unaccepted(
    machines: [&Machine; 2],
    budget: &Budget,
) -> Result<(Arc<Meaning>, Option<Unaccepted>, Method), NoAnswer> {
    let meanings = Machine::meanings(&machines, budget)?;
    meanings.iter().try_for_each(|meaning| meaning.require_values(budget))?;
    let (left, right) = (&meanings[0], &meanings[1]);
    let settled = left.study.settle_language_inclusion(&right.study, budget)?;
    let Some(run) = settled.answer else { return Ok((left.clone(), None, settled.method)) };
    let letters = right.letters(&passed_word(left.model(), &run, false));
    // Only the empty word can have an accepting run and yet no value.
    let stop = Rejection::of(right.model(), &letters, budget)?.unwrap_or(Rejection {
        read: 0,
        expected: Vec::new(),
        could_end: false,
    });
    let reader = match &machines[1].source {
        Source::Derived(Recipe::Operation(Operator::Input, parts)) => Some(parts[0].name()),
        _ => None,
    };
    let (word, writer) = (left.model().word_of(&run.clone().into()), writer(machines[0], left, run, budget)?);
    Ok((left.clone(), Some(Unaccepted { word, writer, reader, right: right.clone(), stop }), settled.method))
}

/// Follows `run` down through the operators that keep an operand's words, as far as an `output(T)`. Returns T, and the
/// word that T reads on that run.
fn writer<'a>(
    mut machine: &'a Machine,
    mut meaning: &'a Meaning,
    mut run: Vec<EdgeId>,
    budget: &Budget,
) -> Result<Option<(PartName, Vec<String>)>, Reason> {
    while let (Source::Derived(Recipe::Operation(operator, parts)), Provenance::Operation(derived, operands)) =
        (&machine.source, &meaning.provenance)
        && matches!(operator, Operator::Output | Operator::Restrict | Operator::Except | Operator::Union)
    {
        let runs = derived.trace(&run, &Vec::from_iter(operands.iter().map(|it| &it.study)), budget)?;
        let Some((place, own)) = runs.into_iter().enumerate().find(|(_, run)| !run.is_empty()) else { break };
        (machine, meaning, run) = (&parts[place].machine, &operands[place], own);
        if *operator == Operator::Output {
            return Ok(Some((parts[place].name(), passed_word(meaning.model(), &run, false))));
        }
    }
    Ok(None)
}
