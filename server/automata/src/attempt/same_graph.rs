//! Equivalence within a tolerance, for two automata that have the same graph.
//!
//! Claim: if each run is within the tolerance of its counterpart, then so is each word's best run.
//!
//! That is how a graph compares with a copy whose weights were rounded, and it needs no deterministic form.
//!
//! Needs: the same `combine` on both sides.

use crate::budget::Budget;
use crate::decide::compare::counterexample::Sides;
use crate::decide::compare::tolerance::Tolerance;
use crate::paths::{Paths, Valuation};
use crate::verdict::Reason;
use crate::weight::{Combine, Rational};

/// `false` proves nothing.
pub(crate) fn agree_run_by_run([left, right]: Sides, tolerance: &Tolerance, budget: &Budget) -> Result<bool, Reason> {
    let (left, right) = (left.forms.valued(budget)?, right.forms.valued(budget)?);
    let graph = left.graph();
    if graph != right.graph() || graph.steps().ids().any(|step| left.output(step) != right.output(step)) {
        return Ok(false);
    }
    let gaps = graph
        .steps()
        .entries()
        .map(|(id, step)| (left.number(id) - right.number(id)).abs() - tolerance.of_step(step.letter));
    let paths = Paths::new(graph, gaps.collect(), Valuation::Sum, Combine::Max);
    Ok(paths.beyond(&Rational::ZERO, true, budget)?.is_none())
}
