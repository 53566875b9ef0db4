//! A deterministic bound on a `sum` automaton, by weighted subsets whose residuals are rounded.
//!
//! Claim: the result accepts the same words, and gives none a better value than the automaton does. It falls short by
//! less than one unit of the grid for each step.
//!
//! Why: where a residual is rounded towards the better, the step's weight is made worse by as much. So the weight so
//! far and a member's residual together are never better than the best run to that member.
//!
//! Method: the subset construction, with each residual rounded to the nearest multiple of the grid, as OpenFst does.
//! It can end where the exact one does not, when loops differ only by the rounding of their weights.
//!
//! Needs: a trim, ε-free automaton. The paper has no counterpart.

use super::{BestSubsets, Gains, Pruning};
use crate::budget::{Budget, Limit};
use crate::graph::{StepId, Table};
use crate::normal::NormalGraph;
use crate::weight::{Combine, Rational};

/// The deterministic graph and its steps' numbers. It may never end, so the caller bounds the work.
pub(crate) fn rounded_subsets(
    graph: &NormalGraph,
    numbers: &Table<StepId, Rational>,
    combine: Combine,
    grid: &Rational,
    budget: &Budget,
) -> Result<(NormalGraph, Table<StepId, Rational>), Limit> {
    // In units of the grid, and with more being better.
    let of = numbers.iter().map(|number| combine.orient(number / grid)).collect();
    let (gains, mut subsets) = (Gains { of, ..Gains::none(graph, None) }, BestSubsets::new());
    subsets.advance(&gains, &mut Pruning { rounds: true, ..Pruning::default() }, budget)?;
    let (graph, divisors) = subsets.to_graph(budget)?;
    Ok((graph, divisors.into_iter().map(|divisor| combine.orient(divisor * grid)).collect()))
}
