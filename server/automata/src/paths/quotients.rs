//! The best quotient of numbers over costs, on the paths of a graph or on its cycles.
//!
//! Claim: ν is the supremum when some path or cycle has that quotient, and no path or cycle has a positive total of
//! number − ν·cost.
//!
//! Method: Dinkelbach's. A search for a longest path either proves that, or finds something better, whose quotient is
//! the next ν. The first cycle that it finds is often only a little better, so policy iteration (`cycle_ratios.rs`)
//! improves on each before the next search. The answer rests on the searches alone.
//!
//! Needs: a trim graph, and no negative cost. A cycle that gains without a cost leaves the quotients without a bound.

use super::cycle_ratios::CycleRatios;
use super::longest::{Longest, longest_path_by};
use super::supremum::{Supremum, total};
use crate::budget::{Budget, Limit};
use crate::graph::{Components, Digraph, Graph, Id, Ids, Node, START, StepId, Table};
use crate::weight::Rational;

/// The best of the cycles.
pub(crate) struct BestCycle {
    /// Its quotient, which is `None` if it gains without a cost.
    pub(crate) value: Option<Rational>,
    pub(crate) cycle: Vec<StepId>,
    /// If there is a quotient ν, a path with the best total of number − ν·cost.
    pub(crate) path: Option<Vec<StepId>>,
}

pub(super) struct Quotients<'a> {
    graph: &'a Graph,
    numbers: &'a Table<StepId, Rational>,
    costs: &'a Table<StepId, Rational>,
    components: Components<Node>,
    /// The policy iteration on the steps within components, and those steps. It is made when a cycle is first found.
    iteration: Option<(CycleRatios, Table<StepId, StepId>)>,
    /// How long the next policy iteration goes on without progress. It doubles whenever one has stopped too early.
    patience: usize,
}

impl<'a> Quotients<'a> {
    pub(super) fn new(
        graph: &'a Graph,
        [numbers, costs]: [&'a Table<StepId, Rational>; 2],
        budget: &Budget,
    ) -> Result<Self, Limit> {
        Ok(Self { graph, numbers, costs, components: Components::find(graph, budget)?, iteration: None, patience: 1 })
    }

    /// The supremum of the paths, each of which must have a cost.
    pub(super) fn of_paths(mut self, some_path: &[StepId], budget: &Budget) -> Result<Supremum, Limit> {
        let (mut value, mut cycle) = (self.quotient(some_path), Vec::new());
        while let Some(bound) = &value {
            match self.longest(&surpluses([self.numbers, self.costs], bound, budget)?, budget)? {
                Longest::Cycle(better) => {
                    cycle = self.improve_on(&better, budget)?;
                    value = self.quotient(&cycle);
                }
                Longest::Path(path, surplus) if surplus.is_positive() => value = self.quotient(&path),
                Longest::Path(path, surplus) if surplus.is_zero() => return Ok(Supremum::on_path(bound.clone(), path)),
                Longest::Path(..) | Longest::None => break,
            }
        }
        Ok(Supremum::round(value, cycle))
    }

    /// `None` if no cycle has a cost, or gains without one.
    pub(super) fn of_cycles(mut self, budget: &Budget) -> Result<Option<BestCycle>, Limit> {
        let mut found = match self.longest(self.costs, budget)? {
            Longest::Cycle(cycle) => Longest::Cycle(cycle),
            _ => self.longest(self.numbers, budget)?,
        };
        let mut best = None;
        while let Longest::Cycle(better) = &found {
            let cycle = self.improve_on(better, budget)?;
            let best = best.insert(BestCycle { value: self.quotient(&cycle), cycle, path: None });
            let Some(bound) = &best.value else { break };
            found = self.longest(&surpluses([self.numbers, self.costs], bound, budget)?, budget)?;
        }
        let path = if let Longest::Path(path, _) = found { Some(path) } else { None };
        Ok(best.map(|best| BestCycle { path, ..best }))
    }

    fn longest(&self, weights: &Table<StepId, Rational>, budget: &Budget) -> Result<Longest, Limit> {
        longest_path_by(self.graph, &self.components, weights, Ids::only(START), budget)
    }

    fn quotient(&self, steps: &[StepId]) -> Option<Rational> {
        Some(total(self.costs, steps)).filter(Rational::is_positive).map(|cost| total(self.numbers, steps) / cost)
    }

    /// A cycle that is at least as good as this one.
    fn improve_on(&mut self, cycle: &[StepId], budget: &Budget) -> Result<Vec<StepId>, Limit> {
        let (graph, component) = (self.graph, &self.components.of);
        let (iteration, kept) = match &mut self.iteration {
            Some(made) => made,
            empty => {
                budget.ensure_room_for(graph.steps().len(), 16 + 2 * size_of::<Rational>())?;
                let (inner, kept) =
                    graph.filtered(|id| component[graph.step(id).source] == component[graph.target(id)]);
                // Every node is the follower's, who looks for small ratios.
                let weights = [kept.iter().map(|&step| -&self.numbers[step]).collect(), self.costs.select(&kept)];
                empty.insert((CycleRatios::new(inner, weights, Table::filled(false, component.len()), budget)?, kept))
            }
        };
        let inner = |step| StepId::new(kept.binary_search(step).expect("a cycle stays in its component"));
        let better = iteration.improve_on(&Vec::from_iter(cycle.iter().map(inner)), self.patience, budget)?;
        self.patience = self.patience.saturating_mul(2);
        Ok(kept.along(&better))
    }
}

/// Numbers whose total is positive exactly where the quotient is above `bound`. They are whole if the weights are.
pub(crate) fn surpluses(
    [numbers, costs]: [&Table<StepId, Rational>; 2],
    bound: &Rational,
    budget: &Budget,
) -> Result<Table<StepId, Rational>, Limit> {
    let denominator = bound.denominator();
    let (numerator, mut surpluses) = (bound * &denominator, Vec::with_capacity(numbers.len()));
    for (number, cost) in numbers.iter().zip(costs.iter()) {
        budget.spend(1 + bound.extra_work())?;
        surpluses.push(number * &denominator - cost * &numerator);
    }
    Ok(surpluses.into())
}
