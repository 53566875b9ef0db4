//! Inclusion as a contest.
//!
//! Any one run of a plain side (see `inclusion.rs`) can stand for it in a counter-example. The other sides defend.
//!
//! | Plain | Challenger | Defender |
//! |---|---|---|
//! | The left | The left | The right |
//! | The right | The right, on the left's words, negated | The left, negated |
//! | Neither | The left's words, with no gains | The product, with the right's gains less the left's |
//!
//! Under `avg` both sides divide by the same length, and under `ratio` the defender must match the costs.
//!
//! Needs: the right side accepts every word of the left.

use super::counterexample::Sides;
use super::tolerance::Tolerance;
use crate::budget::Budget;
use crate::construct::Product;
use crate::decide::contest::Contest;
use crate::decide::domains::accepted_by_left_only;
use crate::explore::Gains;
use crate::verdict::Reason;
use crate::weight::Combine;

/// A contest that the defender wins only if the inclusion holds. Without costs, the converse is true too.
pub(super) fn contest(
    sides: Sides,
    is_plain: [bool; 2],
    tolerance: &Tolerance,
    budget: &Budget,
) -> Result<Contest, Reason> {
    let better = if is_plain == [false, true] { Combine::Min } else { Combine::Max };
    let [left, right] =
        [sides[0].forms.normal(budget)?, sides[1].forms.normal(budget)?].map(|it| Gains::new(it, better));
    let product = || Product::of([&left.graph, &right.graph], budget);
    let (mut challenger, defender) = match is_plain {
        [true, _] => (left, right),
        [false, true] => {
            let extra_word = || accepted_by_left_only(&right.graph, &left.graph, budget);
            if budget.within(budget.patience(left.size() + right.size()), extra_word)? == Some(None) {
                (right, left)
            } else {
                let product = product()?;
                (right.carried_to(&product.graph, |step| product.sides(step)[1]), left)
            }
        }
        [false, false] => {
            let product = product()?;
            let [own, mut both] = [(&left, 0), (&right, 1)]
                .map(|(it, side)| it.carried_to(&product.graph, |step| product.sides(step)[side]));
            both.of.iter_mut().zip(own.of).for_each(|(gain, own)| *gain -= &own);
            both.costs.iter_mut().zip(own.costs).for_each(|(cost, own)| *cost -= &own);
            (Gains::none(&left.graph, left.discount), both)
        }
    };
    let graph = &challenger.graph;
    challenger.of.iter_mut().zip(graph.steps().iter()).for_each(|(gain, step)| *gain -= tolerance.of_step(step.letter));
    Ok(Contest::new(&challenger, &defender, false))
}
