//! The values of the paths through a trim graph: their supremum, and a path beyond a threshold.

mod discounted;
mod longest;
mod narrowing;

pub(crate) use longest::{Longest, longest_path};

use crate::graph::{Components, END, Graph, START, StepId, shortest_path};
use crate::number::clear_denominators;
use crate::skeleton::Skeleton;
use crate::{Budget, Combine, Folded, Limit, Measure, Model, Rational};

/// How the steps' numbers make up a path's value.
#[derive(Clone)]
pub(crate) enum Valuation {
    Sum,
    /// The sum, over the sum of these costs, which is positive on every path from start to end.
    Quotient(Vec<Rational>),
    /// Σ λᵏ⁻¹wₖ, for this λ.
    Discounted(Rational),
}

/// The supremum of the paths' values.
pub(crate) struct Supremum {
    /// `None` if there is no bound.
    pub(crate) value: Option<Rational>,
    /// A path with that value.
    pub(crate) path: Option<Vec<StepId>>,
}

/// A trim graph whose paths from start to end have values.
pub(crate) struct Paths<'a> {
    graph: &'a Graph,
    numbers: Vec<Rational>,
    valuation: Valuation,
    /// What values were multiplied by, to make the numbers whole and more of them better.
    factor: Rational,
}

impl Valuation {
    /// That of a skeleton's steps, under an ordered measure or the numbers of `(word, sum)`.
    pub(crate) fn of(model: &Model, skeleton: &Skeleton) -> Self {
        match model.measure() {
            Measure::Avg | Measure::Ratio => Self::Quotient(skeleton.costs(model)),
            Measure::Dsum(discount) => Self::Discounted(discount.clone()),
            _ => Self::Sum,
        }
    }
}

impl<'a> Paths<'a> {
    /// Under `Combine::Min`, "supremum" and "beyond" look downward.
    pub(crate) fn new(graph: &'a Graph, mut numbers: Vec<Rational>, mut valuation: Valuation, better: Combine) -> Self {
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
        let Supremum { value, path } = match &self.valuation {
            Valuation::Sum => match longest_path(self.graph, &self.numbers, START..START + 1, budget)? {
                Longest::Path(path, weight) => Supremum { value: Some(weight), path: Some(path) },
                Longest::Cycle(_) | Longest::None => Supremum { value: None, path: None },
            },
            Valuation::Quotient(costs) => self.best_quotient(costs, &shortest, budget)?,
            Valuation::Discounted(discount) => {
                let optimum = discounted::Optimum::find(self.graph, &self.numbers, discount, budget)?;
                Supremum { value: Some(&optimum.value / discount), path: optimum.path }
            }
        };
        Ok(Some(Supremum { value: value.map(|value| value / &self.factor), path }))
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
            Valuation::Sum => self.sum_beyond(&self.numbers, &Goal { bound, strict }, shortest, budget),
            Valuation::Quotient(costs) => {
                let goal = Goal { bound: Rational::ZERO, strict };
                self.sum_beyond(&self.surpluses(costs, &bound, budget)?, &goal, shortest, budget)
            }
            Valuation::Discounted(discount) => {
                let goal = Goal { bound: bound * discount, strict };
                discounted::beyond(self.graph, &self.numbers, discount, &goal, shortest, budget)
            }
        }
    }

    /// Numbers whose sum is positive exactly on the paths whose quotient is above `bound`.
    fn surpluses(&self, costs: &[Rational], bound: &Rational, budget: &Budget) -> Result<Vec<Rational>, Limit> {
        let denominator = bound.denominator();
        let numerator = bound * &denominator;
        let surplus = |(number, cost): (&Rational, &Rational)| {
            budget.spend(1 + bound.extra_work())?;
            Ok(number * &denominator - cost * &numerator)
        };
        self.numbers.iter().zip(costs).map(surplus).collect()
    }

    /// Dinkelbach's method: raise a bound to the quotient of any path or cycle that beats it, until none does.
    fn best_quotient(&self, costs: &[Rational], some_path: &[StepId], budget: &Budget) -> Result<Supremum, Limit> {
        let components = Components::find(self.graph, budget)?;
        let quotient = |path: &[StepId]| total(&self.numbers, path) / total(costs, path);
        let mut bound = quotient(some_path);
        loop {
            let surpluses = self.surpluses(costs, &bound, budget)?;
            match longest::longest_path_by(self.graph, &components, &surpluses, START..START + 1, budget)? {
                Longest::Cycle(cycle) => bound = quotient(&cycle),
                Longest::Path(path, surplus) if surplus.is_positive() => bound = quotient(&path),
                Longest::Path(path, surplus) if surplus.is_zero() => {
                    return Ok(Supremum { value: Some(bound), path: Some(path) });
                }
                Longest::Path(..) | Longest::None => return Ok(Supremum { value: Some(bound), path: None }),
            }
        }
    }

    fn sum_beyond(
        &self,
        numbers: &[Rational],
        goal: &Goal,
        shortest: Vec<StepId>,
        budget: &Budget,
    ) -> Result<Option<Folded<StepId>>, Limit> {
        if goal.is_met_by(&total(numbers, &shortest)) {
            return Ok(Some(shortest.into()));
        }
        let cycle = match longest_path(self.graph, numbers, START..START + 1, budget)? {
            Longest::Cycle(cycle) => cycle,
            Longest::Path(path, weight) => return Ok(goal.is_met_by(&weight).then(|| path.into())),
            Longest::None => return Ok(None),
        };
        let node = self.graph.step(cycle[0]).source;
        let (prefix, suffix) = (way(self.graph, START, node, budget)?, way(self.graph, node, END, budget)?);
        let rounds = (&goal.bound - total(numbers, &prefix) - total(numbers, &suffix)) / total(numbers, &cycle);
        let rounds = if goal.strict { rounds.floor() + Rational::ONE } else { rounds.ceil() };
        Ok(Some(pumped(prefix, cycle, rounds.max(Rational::ZERO), suffix)))
    }
}

struct Goal {
    bound: Rational,
    strict: bool,
}

impl Goal {
    fn is_met_by(&self, value: &Rational) -> bool {
        if self.strict { *value > self.bound } else { *value >= self.bound }
    }
}

fn total(numbers: &[Rational], path: &[StepId]) -> Rational {
    path.iter().map(|&step| numbers[step as usize].clone()).sum()
}

/// A shortest path that is known to exist.
fn way(graph: &Graph, from: u32, to: u32, budget: &Budget) -> Result<Vec<StepId>, Limit> {
    Ok(shortest_path(graph, from, to, |_| true, budget)?.expect("the graph is trim"))
}

fn pumped(prefix: Vec<StepId>, cycle: Vec<StepId>, rounds: Rational, suffix: Vec<StepId>) -> Folded<StepId> {
    let mut path = Folded::from(prefix);
    path.push(cycle, rounds);
    path.push(suffix, Rational::ONE);
    path
}
