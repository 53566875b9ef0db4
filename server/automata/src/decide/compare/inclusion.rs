//! Inclusion: the right side accepts every word of the left side, with no smaller value.
//!
//! Claim: let the right side be functional, and the left side be functional or under `max`. Inclusion fails exactly when
//!
//! 1. the left side accepts a word that the right side rejects ([`missing_word`]), or
//! 2. on some word, a run of the left side has a greater value than a run of the right side ([`RunPairs`]).
//!
//! Why: every accepting run of the right side has the word's value. On the left, some run has the word's value, and none
//! has more. `question/inclusion.rs` takes the two steps in this order.
//!
//! Method: step 1 is the inclusion of two regular languages. For step 2, the pairs of accepting runs on one word are the
//! accepting paths of the product of the two automata.
//!
//! - Under `sum` and `dsum`, give each step of the product the left weight less the right weight. A path is then worth
//!   the left run's value less the right run's, so we ask for a path above 0, which is Theorem 4.1.
//! - Under `avg` both runs divide by the same length, so their sums compare as their values do. The same goes for
//!   `ratio` if both sides have the same cost on every step of the product.
//! - Otherwise, with the total rewards R and the positive total costs C, the left ratio is the greater exactly when
//!   R_left·C_right − R_right·C_left > 0. `ratio/` decides whether some path meets that inequality.
//!
//! Beyond the paper: a word's value is that of one of its runs, so if neither step finds anything, inclusion holds for
//! any automata. The right side may also be under `min`, since its value is then at most its run's. A side is *one-sided*
//! if it meets these conditions. If one is not, the word of step 2 is evaluated if it is short, and failing that
//! `question/inclusion.rs` goes on with attempts. Under `sum`, a tolerance is one more term on each step.
//!
//! Needs: one measure with an order, no tolerance under any other than `sum`, and no ε-cycle that improves a value for ever.
//!
//! Paper: Theorem 4.3. Step 1 takes polynomial space, or polynomial time if the right side is deterministic.

use super::counterexample::{Counterexample, Sides, evaluated, excess_if_short, excess_on};
use super::ratio::find_excess;
use super::tolerance::Tolerance;
use crate::budget::{Budget, Limit};
use crate::construct::Product;
use crate::decide::domains::accepted_by_left_only;
use crate::decide::properties::functional;
use crate::graph::{Folded, Step, StepId, Table};
use crate::method::Conclusion;
use crate::normal::Normal;
use crate::paths::{Paths, Valuation};
use crate::verdict::Reason;
use crate::weight::{Combine, Measure, Rational};

/// Step 1: a shortest word that only the left side accepts.
pub(crate) fn missing_word(sides: Sides, budget: &Budget) -> Result<Option<Counterexample>, Reason> {
    let [left, right] = [sides[0].forms.normal(budget)?, sides[1].forms.normal(budget)?];
    let Some(word) = accepted_by_left_only(left.graph(), right.graph(), budget)? else { return Ok(None) };
    let found = evaluated(sides, &word, budget)?;
    assert!(!found.values[0].is_empty() && found.values[1].is_empty(), "the witness does not replay");
    Ok(Some(found))
}

/// Step 2: all pairs of a left run and a right run on one word.
pub(crate) struct RunPairs<'a> {
    sides: Sides<'a>,
    normals: [&'a Normal; 2],
    product: Product,
}

impl<'a> RunPairs<'a> {
    pub(crate) fn of(sides: Sides<'a>, budget: &Budget) -> Result<Self, Reason> {
        let normals = [sides[0].forms.normal(budget)?, sides[1].forms.normal(budget)?];
        Ok(Self { sides, normals, product: Product::of(normals.map(Normal::graph), budget)? })
    }

    /// Whether the sum of the differences tells which run has the greater value.
    pub(crate) fn can_subtract(&self) -> bool {
        let [left, right] = self.normals;
        *left.model.measure() != Measure::Ratio || self.steps().all(|[own, other]| left.cost(own) == right.cost(other))
    }

    /// A path whose left run exceeds its right run, where we [`can_subtract`](Self::can_subtract). Polynomial time.
    pub(crate) fn path_by_differences(
        &self,
        tolerance: &Tolerance,
        budget: &Budget,
    ) -> Result<Option<Folded<StepId>>, Limit> {
        let [left, right] = self.normals;
        let valuation = match left.model.measure() {
            Measure::Dsum(discount) => Valuation::Discounted(discount.clone()),
            _ => Valuation::Sum,
        };
        positive_path(&self.product, [&left.numbers(), &right.numbers()], valuation, tolerance, budget)
    }

    /// A path whose left run exceeds its right run, for any two `ratio` automata. Exponential time or worse.
    pub(crate) fn path_by_quadratic_form(&self, budget: &Budget) -> Result<Option<Folded<StepId>>, Limit> {
        let [left, right] = self.normals;
        let totals =
            self.steps().map(|[own, other]| [left.number(own), left.cost(own), right.number(other), right.cost(other)]);
        find_excess(&self.product.graph, totals.collect(), budget)
    }

    /// The left step and the right step of each step of the product.
    fn steps(&self) -> impl Iterator<Item = [StepId; 2]> {
        self.product.graph.steps().ids().map(|step| self.product.sides(step))
    }

    /// What follows for the words, given a `path` whose left run exceeds its right run, or that there is none. The
    /// caller must have seen that there is no [`missing_word`].
    pub(crate) fn conclude(
        &self,
        path: Option<Folded<StepId>>,
        tolerance: &Tolerance,
        budget: &Budget,
    ) -> Result<Conclusion<Counterexample>, Reason> {
        let Some(path) = path else { return Ok(Conclusion::Proved) };
        let [left, right] = self.normals;
        let runs = [0, 1].map(|side| self.normals[side].run(&path.flat_map(|&step| [self.product.sides(step)[side]])));
        let values = [left.model.replay(&runs[0], budget)?, right.model.replay(&runs[1], budget)?].map(Vec::from_iter);
        assert!(!values[1].is_empty() && values[0] > values[1], "the witness does not replay");
        let word = left.model.word_of(&runs[0]);
        if let Some(found) = excess_if_short(self.sides, &word, tolerance, budget)? {
            return Ok(Conclusion::Witness(found));
        }
        Ok(if functional_sides(self.sides, budget)? == [true, true] {
            Conclusion::Witness(Counterexample { word, values })
        } else if one_sided(self.sides, budget)? == [true, true] {
            Conclusion::Witness(excess_on(self.sides, &word, tolerance, budget)?.expect("the witness replays"))
        } else {
            Conclusion::Inconclusive
        })
    }
}

/// A path of a product on which the left side's numbers exceed the right side's by more than the tolerance.
pub(crate) fn positive_path(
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

pub(crate) fn functional_sides(sides: Sides, budget: &Budget) -> Result<[bool; 2], Reason> {
    Ok([functional(sides[0], budget).settled()?, functional(sides[1], budget).settled()?].map(|it| it == Some(true)))
}

/// For each side, whether any one of its runs on a word can stand for the word in a counter-example.
pub(crate) fn one_sided(sides: Sides, budget: &Budget) -> Result<[bool; 2], Reason> {
    let is_functional = functional_sides(sides, budget)?;
    Ok([(0, Combine::Max), (1, Combine::Min)]
        .map(|(side, own)| is_functional[side] || sides[side].model().combine() == own))
}
