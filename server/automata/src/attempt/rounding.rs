//! Inclusion within a tolerance, for `sum` automata that are not functional.
//!
//! Claim: it holds if it holds run by run after the left side is replaced by an upper bound, and the right by a lower.
//!
//! Why that helps: comparing all pairs of runs is exact for a left side under `max` and a right side under `min`. Under
//! the opposite `combine`, a pair of runs can exceed the tolerance although neither run gives its word's value.
//! `explore/rounded.rs` replaces such a side by a deterministic bound, which has no such runs. The tolerance makes up
//! for what the rounding loses.
//!
//! Method: try a few ever finer grids. A path that still exceeds the tolerance is evaluated, in case it is a witness.
//!
//! The paper has no counterpart.

use crate::budget::Budget;
use crate::construct::Product;
use crate::decide::compare::counterexample::{Counterexample, Sides, excess_if_short};
use crate::decide::compare::inclusion::{functional_sides, positive_path};
use crate::decide::compare::tolerance::Tolerance;
use crate::explore::rounded_subsets;
use crate::method::Conclusion;
use crate::paths::Valuation;
use crate::verdict::Reason;
use crate::weight::{Combine, Rational};

/// The coarsest grid is divided by each of these in turn.
const REFINEMENTS: [i64; 4] = [1, 2, 8, 64];

/// Tries each grid in turn. `product_work` is the work that it took to compare the runs, which is about the size that a
/// construction will have if it ends.
pub(crate) fn excess_by_rounding(
    sides: Sides,
    tolerance: &Tolerance,
    product_work: u64,
    budget: &Budget,
) -> Result<Conclusion<Counterexample>, Reason> {
    let is_functional = functional_sides(sides, budget)?;
    let needs_bound = [(0, Combine::Min), (1, Combine::Max)]
        .map(|(side, against)| !is_functional[side] && sides[side].model().combine() == against);
    if needs_bound == [false, false] {
        return Ok(Conclusion::Inconclusive);
    }
    // A power of two, so that a tolerance of 0.001 rounds just as OpenFst does.
    let mut coarsest = Rational::ONE;
    while coarsest > tolerance.each {
        budget.spend_on(&coarsest)?;
        coarsest = coarsest / Rational::from(2);
    }
    for grid in REFINEMENTS.map(|divisor| &coarsest / Rational::from(divisor)) {
        let mut bounds = Vec::new();
        for (side, needs_bound) in sides.into_iter().zip(needs_bound) {
            let normal = side.forms.normal(budget)?;
            let (graph, numbers) = (normal.graph(), normal.numbers());
            if !needs_bound {
                bounds.push((graph.clone(), numbers));
                continue;
            }
            let size = graph.steps().len() + product_work as usize;
            let work = if graph.is_acyclic() { u64::MAX } else { budget.patience(size) };
            let construct = || rounded_subsets(graph, &numbers, normal.model.combine(), &grid, budget);
            let Some(bound) = budget.within(work, construct)? else { return Ok(Conclusion::Inconclusive) };
            bounds.push(bound);
        }
        let product = Product::of([&bounds[0].0, &bounds[1].0], budget)?;
        let Some(path) = positive_path(&product, [&bounds[0].1, &bounds[1].1], Valuation::Sum, tolerance, budget)?
        else {
            return Ok(Conclusion::Proved);
        };
        let word = path.flat_map(|&step| product.graph.step(step).reads());
        if let Some(found) = excess_if_short(sides, &word, tolerance, budget)? {
            return Ok(Conclusion::Witness(found));
        }
    }
    Ok(Conclusion::Inconclusive)
}
