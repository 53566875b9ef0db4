//! The last attempt at a question that has no procedure: trying words by length.

use std::cell::Cell;

use crate::budget::Budget;
use crate::decide::compare::counterexample::{Counterexample, Sides, excess_on};
use crate::decide::compare::different_sets_on;
use crate::decide::compare::tolerance::Tolerance;
use crate::graph::{Digraph, Letter};
use crate::normal::Valued;
use crate::verdict::Reason;

/// How a search of the short words ended.
pub(crate) enum ShortWords {
    Found(Counterexample),
    /// No word of up to so many letters is a counter-example.
    Checked(Option<usize>),
}

/// Looks for a word whose value is greater on the left side.
pub(crate) fn short_excess(sides: Sides, budget: &Budget) -> Result<ShortWords, Reason> {
    first_word(sides[0].forms.valued(budget)?, budget, |word| {
        excess_on(sides, &word.to_vec().into(), &Tolerance::default(), budget)
    })
}

/// Looks for a word on which two transducers have different sets of outputs, or different weights for one output.
pub(crate) fn short_difference(
    [left, right]: Sides,
    tolerance: &Tolerance,
    budget: &Budget,
) -> Result<ShortWords, Reason> {
    let sides = [left.forms.valued(budget)?, right.forms.valued(budget)?];
    // An ε-cycle that writes gives a word infinitely many outputs. Such a word is passed over.
    let work = budget.patience(left.model().edges().len() + right.model().edges().len()) / 4;
    let has_passed_over = Cell::new(false);
    let found = first_word(sides[0], budget, |word| {
        let compared = budget.within(work, || different_sets_on(sides, word, tolerance, budget))?;
        has_passed_over.set(has_passed_over.get() || compared.is_none());
        Ok(compared.flatten())
    })?;
    Ok(match found {
        ShortWords::Checked(_) if has_passed_over.get() => ShortWords::Checked(None),
        found => found,
    })
}

/// Tries the words over an automaton's letters by length, for the work of an attempt, until `test` finds something.
fn first_word(
    valued: &Valued,
    budget: &Budget,
    test: impl Fn(&[Letter]) -> Result<Option<Counterexample>, Reason>,
) -> Result<ShortWords, Reason> {
    let size = valued.model.edges().len() + valued.graph().node_count();
    let last = budget.spent().saturating_add(budget.patience(size));
    let (mut word, mut checked, letters) = (Vec::new(), None, valued.model.letters().len() as Letter);
    while budget.spent() < last {
        budget.spend(size as u64)?;
        checked = word.len().checked_sub(1);
        if let Some(found) = test(&word)? {
            return Ok(ShortWords::Found(found));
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
    Ok(ShortWords::Checked(checked))
}
