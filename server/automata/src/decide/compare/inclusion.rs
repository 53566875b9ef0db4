//! Inclusion: the right side accepts every word of the left, with no smaller value.
//!
//! Claim: given the domains, inclusion holds if no left run exceeds a right run on the same word. If one does and both
//! sides are functional, it fails.
//!
//! Why: a word's value is that of one of its runs, and in a functional automaton that of each.
//!
//! Method: compare the runs (`runs.rs`), and evaluate the word that this finds if it is short. If other runs decide
//! that word, compare the deterministic forms, and failing that try short words. With a tolerance, `rounding.rs` comes
//! first.
//!
//! Needs: automata that have values, under one measure with an order.
//!
//! Paper: Theorem 4.3. For automata that are not functional it is undecidable, or open under `dsum`.

use super::counterexample::{Found, Sides, excess_on, or, short_excess};
use super::domains::missing_word;
use super::operands::aligned;
use super::rounding::excess_by_rounding;
use super::runs::excess_of_runs;
use super::tolerance::Tolerance;
use crate::budget::Budget;
use crate::decide::Automaton;
use crate::decide::constructions::determinize;
use crate::decide::properties::functional;
use crate::decide::short_words::unsettled;
use crate::decide::thresholds::NO_ORDER;
use crate::evidence::Difference;
use crate::verdict::{Reason, Verdict};

/// A word of `left` that `right` rejects, or gives a smaller value.
pub(crate) fn not_included(left: &Automaton, right: &Automaton, budget: &Budget) -> Result<Option<Difference>, Reason> {
    aligned(left, right, budget, |sides| {
        if !left.model().measure().is_ordered() {
            return Err(NO_ORDER);
        }
        or(missing_word(sides, budget), || excess(sides, &Tolerance::default(), budget))
    })
}

/// A word that both accept, whose value on the left is greater by more than the tolerance.
pub(super) fn excess(sides: Sides, tolerance: &Tolerance, budget: &Budget) -> Found {
    let before = budget.spent();
    let Some(runs) = excess_of_runs(sides, tolerance, budget)? else { return Ok(None) };
    let product_work = budget.spent() - before;
    if let found @ Some(_) = excess_on(sides, &runs.word, tolerance, budget)? {
        return Ok(found);
    }
    let is_functional =
        [functional(sides[0], budget).settled()?, functional(sides[1], budget).settled()?].map(|it| it == Some(true));
    if is_functional == [true, true] {
        return Ok(Some(runs));
    }
    if tolerance.each.is_positive()
        && let Some(settled) = excess_by_rounding(sides, is_functional, tolerance, product_work, budget)?
    {
        return Ok(settled);
    }
    let mut failure = unsettled(sides[0].model().measure());
    let forms = [0, 1].map(|side| match (!is_functional[side]).then(|| determinize(sides[side], budget))? {
        Verdict::Yes(form) => Some(Automaton::new(form.model.clone())),
        Verdict::Unknown(reason @ Reason::Budget(_)) => {
            failure = reason;
            None
        }
        _ => None,
    });
    if forms.iter().all(Option::is_none) {
        return short_excess(sides, tolerance, budget)?.map(Some).ok_or(failure);
    }
    excess([0, 1].map(|side| forms[side].as_ref().unwrap_or(sides[side])), tolerance, budget)
}
