//! Comparing every run of one automaton with every run of another on the same word.
//!
//! Claim: some left run exceeds a right run exactly when their product, weighted by the differences, has a positive
//! path. And all runs on each word agree exactly when the union is functional.
//!
//! Why: sums, discounted or not, subtract step by step. So do `avg` and `ratio` where both sides divide by the same
//! number. A tolerance is one more term on each step. Ratios with different costs need `ratio/`, after the cheap exits:
//! ranges that do not overlap, runs that all agree, and short words.
//!
//! Needs: trim, ε-free automata.
//!
//! Paper: the product of Theorem 4.3, and the union of Theorem 4.4.

use super::counterexample::{Counterexample, Found, Sides, short_excess};
use super::ratio::find_excess;
use super::tolerance::Tolerance;
use crate::budget::{Budget, Limit};
use crate::construct::{Product, union};
use crate::decide::Automaton;
use crate::decide::properties::functional;
use crate::decide::short_words::unsettled;
use crate::decide::thresholds::bounds;
use crate::graph::{Folded, Step, StepId, Table};
use crate::model::{EdgeId, Word};
use crate::paths::{Paths, Valuation};
use crate::verdict::Reason;
use crate::weight::{Combine, Measure, Rational};

/// Two runs on one word, the left greater by more than the tolerance. The values may be those of the runs alone.
pub(super) fn excess_of_runs(sides: Sides, tolerance: &Tolerance, budget: &Budget) -> Found {
    let [left, right] = [sides[0].forms.normal(budget)?, sides[1].forms.normal(budget)?];
    let product = Product::of([left.graph(), right.graph()], budget)?;
    let steps = product.graph.steps().ids().map(|step| product.sides(step));
    let measure = left.model.measure();
    let path = if *measure != Measure::Ratio || steps.clone().all(|[own, other]| left.cost(own) == right.cost(other)) {
        let valuation = if let Measure::Dsum(discount) = measure {
            Valuation::Discounted(discount.clone())
        } else {
            Valuation::Sum
        };
        positive_path(&product, [&left.numbers(), &right.numbers()], valuation, tolerance, budget)?
    } else if ranges_are_apart(sides, budget)? || word_with_two_values(sides, budget)?.is_none() {
        None
    } else if let Ok(short) = short_excess(sides, unsettled(measure), budget) {
        return Ok(Some(short));
    } else {
        let totals =
            steps.map(|[own, other]| [left.number(own), left.cost(own), right.number(other), right.cost(other)]);
        find_excess(&product.graph, totals.collect(), budget)?
    };
    let Some(path) = path else { return Ok(None) };
    let runs =
        [(0, left), (1, right)].map(|(side, normal)| normal.run(&path.flat_map(|&step| [product.sides(step)[side]])));
    let values = [left.model.replay(&runs[0], budget)?, right.model.replay(&runs[1], budget)?].map(Vec::from_iter);
    assert!(!values[1].is_empty() && values[0] > values[1], "the witness does not replay");
    Ok(Some(Counterexample { word: left.model.word_of(&runs[0]), values }))
}

/// A path of a product on which the left side's numbers exceed the right side's by more than the tolerance.
pub(super) fn positive_path(
    product: &Product,
    [left, right]: [&Table<StepId, Rational>; 2],
    valuation: Valuation,
    tolerance: &Tolerance,
    budget: &Budget,
) -> Result<Option<Folded<StepId>>, Limit> {
    let difference = |(id, step): (StepId, &Step)| {
        let [own, other] = product.sides(id);
        budget.spend(1 + left[own].extra_work())?;
        Ok(&left[own] - &right[other] - tolerance.of_step(step.letter))
    };
    let differences = product.graph.steps().entries().map(difference).collect::<Result<_, Limit>>()?;
    Paths::new(&product.graph, differences, valuation, Combine::Max).beyond(&Rational::ZERO, true, budget)
}

/// A word with two runs of different values, on one side or on both. For a weighted transducer, of different outputs.
pub(super) fn word_with_two_values(sides: Sides, budget: &Budget) -> Result<Option<Word>, Reason> {
    let [left, right] = [sides[0].forms.normal(budget)?, sides[1].forms.normal(budget)?];
    let (both, origins) = union([left, right], budget)?;
    let Some(witness) = functional(&Automaton::new(both), budget).refutation()? else { return Ok(None) };
    let parts = [&**left, &**right];
    for (run, value) in witness.runs.iter().zip(witness.values) {
        let (part, edges): (Vec<usize>, Vec<EdgeId>) = run.iter().flat_map(|&edge| origins.edges(edge, &parts)).unzip();
        assert!(parts[part[0]].model.replay(&edges.into(), budget)? == Some(value), "the witness does not replay");
    }
    Ok(Some(witness.word))
}

/// Whether no run on the left exceeds any on the right, whatever their words.
fn ranges_are_apart([left, right]: Sides, budget: &Budget) -> Result<bool, Reason> {
    let (low, high) = (bounds(left.forms.valued(budget)?, budget)?, bounds(right.forms.valued(budget)?, budget)?);
    Ok(low.zip(high).is_none_or(|(low, high)| low.sup.value <= high.inf.value))
}
