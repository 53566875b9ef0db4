//! Equivalence of functional automata: both sides accept the same words, with the same values.
//!
//! Claim: automata that accept the same words are equivalent if their union is functional. If it is not and both sides
//! are functional, they differ on its witness.
//!
//! Why: the union gives a word the values of all runs of both sides.
//!
//! Under `(word, sum)`, functionality speaks of the outputs alone, so the caller has yet to compare the numbers. Where
//! the witness only shows that one side is not functional, `question/equivalence.rs` goes on with other methods.
//!
//! Needs: automata that have values, under one measure.
//!
//! Paper: Theorem 4.4. For `ratio` this avoids the quadratic problem of inclusion.

use super::counterexample::{Counterexample, Sides, evaluated};
use super::tolerance::{Tolerance, is_close};
use crate::budget::Budget;
use crate::construct::union;
use crate::decide::Subject;
use crate::decide::properties::functional;
use crate::method::Conclusion;
use crate::model::{EdgeId, Word};
use crate::verdict::Reason;

/// Looks for a word that both sides accept, with values that are further apart than the tolerance.
pub(crate) fn by_union(
    sides: Sides,
    tolerance: &Tolerance,
    budget: &Budget,
) -> Result<Conclusion<Counterexample>, Reason> {
    let Some(word) = word_with_two_values(sides, budget)? else { return Ok(Conclusion::Proved) };
    let word = word.unfold(usize::MAX).expect("two runs spell their word out");
    let found = evaluated(sides, &word, budget)?;
    // An evaluation gives only two of a word's outputs, so two lists of two may stand for the same set.
    let differs = match (&found.values[0][..], &found.values[1][..]) {
        ([left], [right]) => !is_close(left, right, &tolerance.of_word(&word)),
        (left, right) => left.len() != right.len(),
    };
    Ok(Conclusion::if_found(differs.then_some(found)))
}

/// A word with two runs of different values, on one side or on both. For a weighted transducer, of different outputs.
pub(crate) fn word_with_two_values(sides: Sides, budget: &Budget) -> Result<Option<Word>, Reason> {
    let [left, right] = [sides[0].forms.normal(budget)?, sides[1].forms.normal(budget)?];
    let (both, origins) = union([left, right], budget)?;
    let Some(witness) = functional(&Subject::new(both), budget).refutation()? else { return Ok(None) };
    let parts = [&**left, &**right];
    for (run, value) in witness.runs.iter().zip(witness.values) {
        let (part, edges): (Vec<usize>, Vec<EdgeId>) = run.iter().flat_map(|&edge| origins.edges(edge, &parts)).unzip();
        assert!(parts[part[0]].model.replay(&edges.into(), budget)? == Some(value), "the witness does not replay");
    }
    Ok(Some(witness.word))
}
