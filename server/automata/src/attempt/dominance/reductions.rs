//! Thresholds and inclusion as problems of dominance.
//!
//! In a counter-example to inclusion, any one run of a one-sided automaton (see `decide/compare/inclusion.rs`) can stand
//! for its word. Such a side challenges, and the other sides defend.
//!
//! | One-sided | Challenger | Defender |
//! |---|---|---|
//! | The left | The left | The right |
//! | The right | The right, on the left's words, negated | The left, negated |
//! | Neither | The left's words, with no gains | The product, with the right's gains less the left's |
//!
//! Under `avg` both sides divide by the same length, and under `ratio` the defender must match the costs.
//!
//! Needs: the right side accepts every word of the left.

use super::Dominance;
use crate::budget::Budget;
use crate::construct::Product;
use crate::decide::compare::counterexample::Sides;
use crate::decide::compare::inclusion::one_sided;
use crate::decide::compare::tolerance::Tolerance;
use crate::decide::domains::accepted_by_left_only;
use crate::explore::Gains;
use crate::graph::{BEGIN, Table};
use crate::normal::Normal;
use crate::verdict::Reason;
use crate::weight::{Combine, Comparison, Measure, Rational};

/// The defender dominates exactly if no word meets the threshold. The defender is the automaton with the bound taken off
/// its gains, and the challenger is the same graph with no gains.
pub(crate) fn for_threshold(normal: &Normal, comparison: Comparison, bound: &Rational) -> Dominance {
    let (measure, combine) = (normal.model.measure(), normal.model.combine());
    let mut gains = Gains { costs: Table::default(), ..Gains::new(normal, combine) };
    for (id, step) in normal.graph().steps().entries() {
        let share = match measure {
            Measure::Avg | Measure::Ratio => bound * normal.cost(id),
            _ if step.letter == BEGIN => gains.earlier(bound),
            _ => continue,
        };
        gains.of[id] -= &combine.orient(share);
    }
    Dominance::new(&Gains::none(normal.graph(), gains.discount.clone()), &gains, !comparison.is_strict())
}

/// The defender dominates only if the inclusion holds. Without costs, the converse is true too.
pub(crate) fn for_inclusion(sides: Sides, tolerance: &Tolerance, budget: &Budget) -> Result<Dominance, Reason> {
    let is_one_sided = one_sided(sides, budget)?;
    let better = if is_one_sided == [false, true] { Combine::Min } else { Combine::Max };
    let [left, right] =
        [sides[0].forms.normal(budget)?, sides[1].forms.normal(budget)?].map(|it| Gains::new(it, better));
    let product = || Product::of([&left.graph, &right.graph], budget);
    let (mut challenger, defender) = match is_one_sided {
        [true, _] => (left, right),
        [false, true] => {
            let has_same_words = || Ok(accepted_by_left_only(&right.graph, &left.graph, budget)?.is_none());
            if budget.within(budget.patience(left.size() + right.size()), has_same_words)? == Some(true) {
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
    Ok(Dominance::new(&challenger, &defender, false))
}
