//! Equivalence within a tolerance D: words and outputs agree, and on n letters the numbers differ by at most D·(n + 1).
//!
//! That is equivalence with D taken off the difference of each step, and `equivalence.rs` decides it as such. Two
//! proofs come first, for automata that are not functional and have no deterministic form:
//!
//! - Both have the same graph, and each run is close to its counterpart. Then the best runs are close too. That is how
//!   a graph compares with a copy whose weights were rounded.
//! - They agree even when ε is taken for a letter that earns no tolerance. A word's value is the best over all ways to
//!   put ε into it, so they agree on that too. That is the sense in which OpenFst determinizes.
//!
//! Both need the same `combine` on both sides. The paper has no counterpart.

use super::counterexample::Sides;
use super::equivalence::counterexample;
use super::operands::symmetric;
use super::tolerance::Tolerance;
use crate::budget::Budget;
use crate::construct::with_marked_epsilon;
use crate::decide::Automaton;
use crate::evidence::Difference;
use crate::graph::Letter;
use crate::paths::{Paths, Valuation};
use crate::verdict::{Reason, Unsettled};
use crate::weight::{Combine, Measure, Rational};

/// A word that only one side accepts, or with different outputs, or whose numbers are too far apart.
pub(crate) fn difference_beyond(
    left: &Automaton,
    right: &Automaton,
    tolerance: &Rational,
    budget: &Budget,
) -> Result<Option<Difference>, Unsettled> {
    symmetric(left, right, budget, |sides| {
        if !matches!(left.model().measure(), Measure::Sum | Measure::Word | Measure::WordSum) {
            return Err(Reason::Invalid("a tolerance applies only under `sum`, `word` and `(word, sum)`").into());
        }
        if tolerance.is_negative() {
            return Err(Reason::Invalid("a tolerance must not be negative").into());
        }
        let tolerance = Tolerance { each: tolerance.clone(), free: None };
        let is_proved = left.model().combine() == right.model().combine()
            && (agree_run_by_run(sides, &tolerance, budget)? || agree_with_marked_epsilon(sides, &tolerance, budget)?);
        if is_proved { Ok(None) } else { counterexample(sides, &tolerance, budget) }
    })
}

fn agree_run_by_run([left, right]: Sides, tolerance: &Tolerance, budget: &Budget) -> Result<bool, Reason> {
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

fn agree_with_marked_epsilon([left, right]: Sides, tolerance: &Tolerance, budget: &Budget) -> Result<bool, Reason> {
    let (left, right) = (left.forms.valued(budget)?, right.forms.valued(budget)?);
    if !(left.has_epsilon() && right.has_epsilon()) {
        return Ok(false);
    }
    let marker = left.model.letters().len().max(right.model.letters().len()) as Letter;
    let marked =
        [with_marked_epsilon(left, marker, budget)?, with_marked_epsilon(right, marker, budget)?].map(Automaton::new);
    match counterexample(marked.each_ref(), &Tolerance { each: tolerance.each.clone(), free: Some(marker) }, budget) {
        Err(Unsettled { reason: reason @ Reason::Budget(_), .. }) => Err(reason),
        found => Ok(matches!(found, Ok(None))),
    }
}
