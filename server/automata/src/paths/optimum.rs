//! The supremum of the values of a graph's paths, and a path beyond a threshold, in polynomial time for sums and
//! quotients.
//!
//! Claim: some path meets a threshold on its sum exactly when a longest path does, or some cycle is positive.
//!
//! Why: the graph is trim, so a positive cycle lies on a path and can be repeated as often as needed. Without one, a
//! longest path exists. A quotient R/C with C > 0 compares with ν as the sum R − ν·C compares with 0.
//!
//! Method: `longest.rs` for sums, and `discounted.rs` for discounted sums. The rounds of a cycle are computed, never
//! unrolled. The supremum of a quotient comes from `quotients.rs`.
//!
//! Needs: a trim graph. ε-steps do no harm.
//!
//! Paper: the proof of Theorem 4.1. It compares the reweighted `ratio` automaton with ν, where it means 0.

use super::longest::{Longest, longest_path};
use super::pumping::{known_path, pumped};
use super::quotients::{BestCycle, Quotients, surpluses};
use super::supremum::{Supremum, total};
use super::{Threshold, discounted};
use crate::budget::{Budget, Limit};
use crate::graph::{END, Folded, Graph, Ids, START, StepId, Table, shortest_path};
use crate::weight::{Combine, Rational, clear_denominators};

/// How the steps' numbers make up a path's value.
#[derive(Clone)]
pub(crate) enum Valuation {
    Sum,
    /// The sum, over the sum of these costs, which is positive on every path from start to end.
    Quotient(Table<StepId, Rational>),
    /// Σ λᵏ⁻¹wₖ, for this λ.
    Discounted(Rational),
}

/// A trim graph whose paths from start to end have values.
pub(crate) struct Paths<'a> {
    graph: &'a Graph,
    numbers: Table<StepId, Rational>,
    valuation: Valuation,
    /// The factor from a value to these numbers. It makes them whole, and is negative if smaller values are the better
    /// ones.
    factor: Rational,
}

impl<'a> Paths<'a> {
    /// Under `Combine::Min`, "supremum" and "beyond" look downward.
    pub(crate) fn new(
        graph: &'a Graph,
        mut numbers: Table<StepId, Rational>,
        mut valuation: Valuation,
        better: Combine,
    ) -> Self {
        let factor = match &mut valuation {
            Valuation::Quotient(costs) => {
                clear_denominators(&mut [&mut numbers, costs]);
                Rational::ONE
            }
            _ => clear_denominators(&mut [&mut numbers]),
        };
        if better == Combine::Min {
            numbers.iter_mut().for_each(|number| *number = -&*number);
        }
        Self { graph, numbers, valuation, factor: better.orient(factor) }
    }

    /// `None` if there is no path.
    pub(crate) fn supremum(&self, budget: &Budget) -> Result<Option<Supremum>, Limit> {
        let Some(shortest) = shortest_path(self.graph, START, END, |_| true, budget)? else { return Ok(None) };
        let Supremum { value, approach } = match &self.valuation {
            Valuation::Sum => match longest_path(self.graph, &self.numbers, Ids::only(START), budget)? {
                Longest::Path(path, weight) => Supremum::on_path(weight, path),
                Longest::Cycle(cycle) => Supremum::round(None, cycle),
                Longest::None => return Ok(None),
            },
            Valuation::Quotient(costs) => {
                Quotients::new(self.graph, [&self.numbers, costs], budget)?.of_paths(&shortest, budget)?
            }
            Valuation::Discounted(discount) => {
                let optimum = discounted::Optimum::find(self.graph, &self.numbers, discount, budget)?;
                Supremum { value: Some(&optimum.value / discount), approach: optimum.approach }
            }
        };
        Ok(Some(Supremum { value: value.map(|value| value / &self.factor), approach }))
    }

    /// The cycle with the best quotient. `None` if there is none, or under another valuation.
    pub(crate) fn best_cycle(&self, budget: &Budget) -> Result<Option<BestCycle>, Limit> {
        let Valuation::Quotient(costs) = &self.valuation else { return Ok(None) };
        let best = Quotients::new(self.graph, [&self.numbers, costs], budget)?.of_cycles(budget)?;
        Ok(best.map(|best| BestCycle { value: best.value.map(|value| value / &self.factor), ..best }))
    }

    /// A path whose value is beyond `bound`, or, unless `strict`, equal to it.
    pub(crate) fn beyond(
        &self,
        bound: &Rational,
        strict: bool,
        budget: &Budget,
    ) -> Result<Option<Folded<StepId>>, Limit> {
        let Some(shortest) = shortest_path(self.graph, START, END, |_| true, budget)? else { return Ok(None) };
        let bound = bound * &self.factor;
        match &self.valuation {
            Valuation::Sum => self.sum_beyond(&self.numbers, &Threshold { bound, strict }, shortest, budget),
            Valuation::Quotient(costs) => {
                let threshold = Threshold { bound: Rational::ZERO, strict };
                self.sum_beyond(&surpluses([&self.numbers, costs], &bound, budget)?, &threshold, shortest, budget)
            }
            Valuation::Discounted(discount) => {
                let threshold = Threshold { bound: bound * discount, strict };
                discounted::beyond(self.graph, &self.numbers, discount, &threshold, shortest, budget)
            }
        }
    }

    fn sum_beyond(
        &self,
        numbers: &Table<StepId, Rational>,
        threshold: &Threshold,
        shortest: Vec<StepId>,
        budget: &Budget,
    ) -> Result<Option<Folded<StepId>>, Limit> {
        if threshold.is_met_by(&total(numbers, &shortest)) {
            return Ok(Some(shortest.into()));
        }
        let cycle = match longest_path(self.graph, numbers, Ids::only(START), budget)? {
            Longest::Cycle(cycle) => cycle,
            Longest::Path(path, weight) => return Ok(threshold.is_met_by(&weight).then(|| path.into())),
            Longest::None => return Ok(None),
        };
        let node = self.graph.step(cycle[0]).source;
        let (prefix, suffix) =
            (known_path(self.graph, START, node, budget)?, known_path(self.graph, node, END, budget)?);
        let rounds = (&threshold.bound - total(numbers, &prefix) - total(numbers, &suffix)) / total(numbers, &cycle);
        let rounds = if threshold.strict { rounds.floor() + Rational::ONE } else { rounds.ceil() };
        Ok(Some(pumped(prefix, cycle, rounds.max(Rational::ZERO), suffix)))
    }
}
