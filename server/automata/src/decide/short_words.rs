//! The last attempt at a question that has no procedure: trying words by length.

use crate::budget::Budget;
use crate::graph::{Digraph, Letter};
use crate::normal::Valued;
use crate::verdict::{Reason, Unsettled};
use crate::weight::Measure;

/// A longer witness is replayed as one run, and not evaluated on all.
pub(super) const LONGEST_EVALUATED: usize = 2000;

/// What `test` finds on the first word over an automaton's letters, within the work of an attempt; or else `failure`.
pub(super) fn first_word<T>(
    valued: &Valued,
    failure: Reason,
    budget: &Budget,
    test: impl Fn(&[Letter]) -> Result<Option<T>, Reason>,
) -> Result<T, Unsettled> {
    let size = valued.model.edges().len() + valued.graph().node_count();
    let last = budget.spent().saturating_add(budget.patience(size));
    let (mut word, mut checked, letters) = (Vec::new(), None, valued.model.letters().len() as Letter);
    while budget.spent() < last {
        budget.spend(size as u64)?;
        checked = word.len().checked_sub(1);
        if let Some(found) = test(&word)? {
            return Ok(found);
        }
        // The next word, as in counting: the last letter that can be raised is raised, and those after it start again.
        match word.iter().rposition(|&letter| letter + 1 < letters) {
            Some(place) => {
                word[place] += 1;
                word[place + 1..].fill(0);
            }
            None if letters == 0 => break,
            None => word = vec![0; word.len() + 1],
        }
    }
    Err(Unsettled { reason: failure, checked })
}

/// Why a question about the words of a non-functional automaton is left unknown.
pub(super) fn unsettled(measure: &Measure) -> Reason {
    if matches!(measure, Measure::Dsum(_)) {
        Reason::Open("no procedure is known for a non-functional automaton, and no attempt settles it")
    } else {
        Reason::Undecidable("no procedure exists for a non-functional automaton, and no attempt settles it")
    }
}
