//! The best discounted sum, Σ λᵏwₖ, by exact policy iteration. Endless paths count too: finite ones come as close to
//! them as one likes.

use super::narrowing::promising_steps;
use super::{Goal, pumped, way};
use crate::folded::power;
use crate::graph::{Digraph, END, Graph, Node, START, StepId, select, shortest_path};
use crate::{Budget, Folded, Limit, Rational};

pub(super) struct Optimum {
    pub(super) value: Rational,
    /// A path to the end that has this value.
    pub(super) path: Option<Vec<StepId>>,
    /// An optimal step from each node that optimal steps reach.
    policy: Vec<Option<StepId>>,
}

impl Optimum {
    /// The graph must have a path.
    pub(super) fn find(
        whole: &Graph,
        numbers: &[Rational],
        discount: &Rational,
        budget: &Budget,
    ) -> Result<Self, Limit> {
        let (graph, kept) = promising_steps(whole, numbers, discount, budget)?;
        let numbers = select(numbers, &kept);
        let policy = (0..graph.node_count() as Node).map(|node| graph.leaving(node).next()).collect();
        let mut solver = Solver { graph: &graph, numbers: &numbers, discount, policy, values: Vec::new() };
        solver.evaluate(budget)?;
        while solver.improve(budget)? {
            solver.evaluate(budget)?;
        }
        let is_optimal = |step| {
            let worth = solver.worth(step, budget)?;
            Ok(worth == solver.values[graph.step(step).source as usize])
        };
        let optimal = (0..kept.len() as StepId).map(is_optimal).collect::<Result<Vec<bool>, Limit>>()?;
        let path = shortest_path(&graph, START, END, |step| optimal[step as usize], budget)?;
        Ok(Self {
            value: solver.values[START as usize].clone(),
            path: path.map(|path| select(&kept, &path)),
            policy: solver.policy.iter().map(|step| step.map(|step| kept[step as usize])).collect(),
        })
    }
}

struct Solver<'a> {
    graph: &'a Graph,
    numbers: &'a [Rational],
    discount: &'a Rational,
    policy: Vec<Option<StepId>>,
    values: Vec<Rational>,
}

impl Solver<'_> {
    fn worth(&self, step: StepId, budget: &Budget) -> Result<Rational, Limit> {
        let after = &self.values[self.graph.target(step) as usize];
        budget.spend(1 + after.extra_work())?;
        Ok(&self.numbers[step as usize] + self.discount * after)
    }

    /// Sets each node's value to that of following the policy from it.
    fn evaluate(&mut self, budget: &Budget) -> Result<(), Limit> {
        let nodes = self.graph.node_count();
        self.values = vec![Rational::ZERO; nodes];
        let mut seen = vec![false; nodes];
        for from in 0..nodes as Node {
            let (steps, cycle_start) = follow(self.graph, &self.policy, from, &mut seen);
            if let Some(cycle_start) = cycle_start {
                let (round, remaining) = discounted(self.numbers, self.discount, &steps[cycle_start..], budget)?;
                self.values[self.graph.step(steps[cycle_start]).source as usize] = round / (Rational::ONE - remaining);
            }
            for &step in steps.iter().rev() {
                self.values[self.graph.step(step).source as usize] = self.worth(step, budget)?;
            }
        }
        Ok(())
    }

    /// Switches to better steps, and tells whether there were any. Going backward and using the new values at once
    /// carries an improvement along a chain in one sweep.
    fn improve(&mut self, budget: &Budget) -> Result<bool, Limit> {
        let mut improved = false;
        for step in (0..self.numbers.len() as StepId).rev() {
            let (node, worth) = (self.graph.step(step).source as usize, self.worth(step, budget)?);
            if worth > self.values[node] {
                (self.values[node], self.policy[node], improved) = (worth, Some(step), true);
            }
        }
        Ok(improved)
    }
}

/// The policy's steps from `node` up to a node that was seen before or has no step, and where among them a cycle starts.
fn follow(graph: &Graph, policy: &[Option<StepId>], mut node: Node, seen: &mut [bool]) -> (Vec<StepId>, Option<usize>) {
    let mut steps = Vec::new();
    while let (false, Some(step)) = (std::mem::replace(&mut seen[node as usize], true), policy[node as usize]) {
        steps.push(step);
        node = graph.target(step);
    }
    let cycle_start = steps.iter().position(|&step| graph.step(step).source == node);
    (steps, cycle_start)
}

/// A path's discounted sum, and the discount on what follows it.
fn discounted(
    numbers: &[Rational],
    discount: &Rational,
    path: &[StepId],
    budget: &Budget,
) -> Result<(Rational, Rational), Limit> {
    let (mut sum, mut remaining) = (Rational::ZERO, Rational::ONE);
    for &step in path {
        budget.spend(1 + sum.extra_work() + remaining.extra_work())?;
        sum += &(&remaining * &numbers[step as usize]);
        remaining = remaining * discount;
    }
    Ok((sum, remaining))
}

/// A path that meets the goal.
pub(super) fn beyond(
    graph: &Graph,
    numbers: &[Rational],
    discount: &Rational,
    goal: &Goal,
    shortest: Vec<StepId>,
    budget: &Budget,
) -> Result<Option<Folded<StepId>>, Limit> {
    let worth = |path: &[StepId]| discounted(numbers, discount, path, budget);
    if goal.is_met_by(&worth(&shortest)?.0) {
        return Ok(Some(shortest.into()));
    }
    let Optimum { value, path, policy } = Optimum::find(graph, numbers, discount, budget)?;
    if let Some(path) = path {
        return Ok(goal.is_met_by(&value).then(|| path.into()));
    }
    if value <= goal.bound {
        return Ok(None);
    }
    // The policy loops for ever. Leaving it costs a fixed amount, discounted by the rounds before.
    let (mut prefix, cycle_start) = follow(graph, &policy, START, &mut vec![false; graph.node_count()]);
    let cycle = prefix.split_off(cycle_start.expect("an optimal policy that never ends has a cycle"));
    let suffix = way(graph, graph.step(cycle[0]).source, END, budget)?;
    let loss = &value - worth(&[prefix.clone(), suffix.clone()].concat())?.0;
    let (_, per_round) = worth(&cycle)?;
    let suffices = |rounds: i64| {
        let multiply = |left: &Rational, right: &Rational| budget.spend_on(right).map(|()| left * right);
        Ok(goal.is_met_by(&(&value - &loss * power(per_round.clone(), &rounds.into(), multiply)?)))
    };
    let (mut too_few, mut enough) = (0, 1);
    while !suffices(enough)? {
        (too_few, enough) = (enough, 2 * enough);
    }
    while enough - too_few > 1 {
        let middle = too_few.midpoint(enough);
        *(if suffices(middle)? { &mut enough } else { &mut too_few }) = middle;
    }
    Ok(Some(pumped(prefix, cycle, enough.into(), suffix)))
}
