//! The last attempt at a question that has no procedure: trying words by length.

use std::collections::VecDeque;

use crate::budget::Budget;
use crate::graph::{Digraph, Letter};
use crate::normal::Valued;
use crate::verdict::Reason;
use crate::weight::Measure;

/// A longer witness is replayed as one run, and not evaluated on all.
pub(super) const LONGEST_EVALUATED: usize = 2000;

/// What `test` finds on the first word over an automaton's letters, within the work of an attempt.
pub(super) fn first_word<T>(
    valued: &Valued,
    budget: &Budget,
    test: impl Fn(&[Letter]) -> Result<Option<T>, Reason>,
) -> Result<Option<T>, Reason> {
    let size = valued.model.edges().len() + valued.graph().node_count();
    let last = budget.spent().saturating_add(budget.patience(size));
    let mut words = VecDeque::from([Vec::new()]);
    while let Some(letters) = words.pop_front().filter(|_| budget.spent() < last) {
        budget.spend(size as u64)?;
        if let Some(found) = test(&letters)? {
            return Ok(Some(found));
        }
        words.extend((0..valued.model.letters().len() as Letter).map(|letter| [&letters[..], &[letter]].concat()));
    }
    Ok(None)
}

/// Why a question about the words of a non-functional automaton is left unknown.
pub(super) fn unsettled(measure: &Measure) -> Reason {
    if matches!(measure, Measure::Dsum(_)) {
        Reason::Open("no procedure is known for a non-functional automaton, and no short word settles it")
    } else {
        Reason::Undecidable("no procedure exists for a non-functional automaton, and no short word settles it")
    }
}
