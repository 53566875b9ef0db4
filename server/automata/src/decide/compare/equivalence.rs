//! Equivalence: both sides accept the same words, with the same values.
//!
//! Claim: given equal domains, the automata are equivalent if their union is functional. If it is not and both sides
//! are functional, they differ on its witness.
//!
//! Why: the union gives a word the values of all runs of both sides.
//!
//! Method: where the witness only shows that one side is not functional, test inclusion both ways, or compare the sets
//! of values under a measure without an order. A weighted transducer's outputs are compared first, and then its numbers
//! as a `sum` automaton. Numbers with a tolerance go straight to inclusion. A copy is recognized before all this.
//!
//! Needs: automata that have values, under one measure.
//!
//! Paper: Theorem 4.4. For `ratio` this avoids the quadratic problem of inclusion.

use super::copies::are_copies;
use super::counterexample::{Found, Sides, either_way, evaluated, missing_word, or};
use super::inclusion::excess;
use super::operands::symmetric;
use super::runs::word_with_two_values;
use super::tolerance::{Tolerance, is_close};
use super::value_sets::different_sets;
use crate::budget::Budget;
use crate::construct::without_outputs;
use crate::decide::Automaton;
use crate::evidence::Difference;
use crate::verdict::Unsettled;
use crate::weight::Measure;

/// A transducer's outputs are not worked out on a longer witness.
const LONGEST_TRANSDUCED: usize = 1 << 20;

/// A word that only one side accepts, or that has different values.
pub(crate) fn difference(
    left: &Automaton,
    right: &Automaton,
    budget: &Budget,
) -> Result<Option<Difference>, Unsettled> {
    symmetric(left, right, budget, |sides| counterexample(sides, &Tolerance::default(), budget))
}

/// A word that only one side accepts, or whose values are too far apart.
pub(super) fn counterexample(sides: Sides, tolerance: &Tolerance, budget: &Budget) -> Found {
    if are_copies(sides, budget)? {
        return Ok(None);
    }
    or(either_way(sides, |sides| missing_word(sides, budget)), || different_values(sides, tolerance, budget))
}

/// A word whose values are too far apart, given equal domains.
fn different_values(sides: Sides, tolerance: &Tolerance, budget: &Budget) -> Found {
    let by_inclusion = || either_way(sides, |sides| excess(sides, tolerance, budget));
    let measure = sides[0].model().measure();
    if measure.is_ordered() && tolerance.each.is_positive() {
        return by_inclusion();
    }
    let Some(word) = word_with_two_values(sides, budget)? else {
        return if *measure == Measure::WordSum { different_numbers(sides, tolerance, budget) } else { Ok(None) };
    };
    let word = word.unfold(usize::MAX).expect("two runs spell their word out");
    let found = evaluated(sides, &word, budget)?;
    // Of several outputs only two are known, so only a single one can be told from the other side's.
    let differs = match (&found.values[0][..], &found.values[1][..]) {
        ([left], [right]) => !is_close(left, right, &tolerance.of_word(&word)),
        (left, right) => left.len() != right.len(),
    };
    if differs {
        Ok(Some(found))
    } else if measure.is_ordered() {
        by_inclusion()
    } else {
        different_sets(sides, tolerance, budget)
    }
}

/// The same for weighted transducers that give each word one output, the same on both sides.
fn different_numbers(sides: Sides, tolerance: &Tolerance, budget: &Budget) -> Found {
    let numbers = sides.map(|side| Automaton::new(without_outputs(side.model())));
    let Some(found) = different_values(numbers.each_ref(), tolerance, budget)? else { return Ok(None) };
    match found.word.unfold(LONGEST_TRANSDUCED) {
        Some(word) => Ok(Some(evaluated(sides, &word, budget)?)),
        None => Ok(Some(found)),
    }
}
