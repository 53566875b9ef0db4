//! Policy iteration on the ratios of cycles, for one player or two.
//!
//! Each node belongs to the *leader*, who wants the play to end up in a cycle with a great ratio of numbers to costs, or
//! to the *follower*, who wants a small one. A policy gives each node a *value*: the ratio of the cycle that it leads to,
//! and then the *bias*, which is what the way there gains against that ratio.
//!
//! Claim: when no step is better for its owner than the value of its node, the policy is optimal for both players from
//! every node. The iteration gets there.
//!
//! Why: if one player keeps to the policy, no step takes the value in the other's direction, so no cycle has a ratio
//! that is better for the other. A step is only ever changed for a strictly better one. So a cycle that the follower
//! newly closes has a smaller ratio, and an old cycle keeps its biases, which ends the follower's turn. The leader's turn
//! raises values, and no answer takes them below the old ones. Biases could still rise for ever, if the follower
//! overlooked a cycle that has exactly the old ratio. So the follower is first put on all such cycles, where the biases
//! then stay until a ratio changes.
//!
//! Method: Howard's algorithm for the follower, inside Hoffman and Karp's for the leader. An improvement is passed back
//! along the steps at once, so that it need not take one round for each step of a long chain.
//!
//! Needs: that no step leads to a node without steps, and no negative cost. With two players, every cycle has a cost.

use std::collections::VecDeque;

use super::Policy;
use crate::budget::{Budget, Limit};
use crate::graph::{Buckets, Components, Digraph, Graph, Ids, Node, StepId, Table};
use crate::weight::{Extended, Rational};

/// How often a sweep may look at each node, on average. Round a better cycle it would go on for ever.
const VISITS: usize = 3;
/// How many steps [`CycleRatios::look_ahead`] looks ahead, and the fewest nodes for which that is worth its time.
const LOOK_AHEAD: (usize, usize) = (200, 1000);

#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Value {
    /// The place of the ratio among those of the policy's cycles.
    level: u32,
    /// In units of one over the ratio's denominator, so that whole weights need no fractions.
    bias: Rational,
}

/// The ratio of some of the policy's cycles. Without a cost, it is ±1 over 0.
struct Level {
    ratio: Extended,
    numerator: Rational,
    denominator: Rational,
    /// A node on such a cycle.
    root: Node,
}

pub(crate) struct CycleRatios {
    graph: Graph,
    numbers: Table<StepId, Rational>,
    costs: Table<StepId, Rational>,
    is_leaders: Table<Node, bool>,
    entering: Buckets<Node, StepId>,
    policy: Policy,
    values: Table<Node, Value>,
    /// In increasing order.
    levels: Vec<Level>,
}

impl CycleRatios {
    /// Each player begins with the step whose number it likes best.
    pub(crate) fn new(
        graph: Graph,
        [numbers, costs]: [Table<StepId, Rational>; 2],
        is_leaders: Table<Node, bool>,
        budget: &Budget,
    ) -> Result<Self, Limit> {
        budget.ensure_room(64 * graph.node_count() + 4 * numbers.len())?;
        budget.spend(numbers.len() as u64)?;
        let greedy = |node| match is_leaders[node] {
            true => graph.leaving(node).max_by_key(|&step| &numbers[step]),
            false => graph.leaving(node).min_by_key(|&step| &numbers[step]),
        };
        let (policy, values) = (graph.nodes().map(greedy).collect(), Table::filled(Value::default(), is_leaders.len()));
        Ok(Self { entering: graph.entering(), graph, numbers, costs, is_leaders, policy, values, levels: Vec::new() })
    }

    /// Finds both players' best steps.
    pub(crate) fn solve(&mut self, budget: &Budget) -> Result<(), Limit> {
        loop {
            self.evaluate(budget)?;
            while self.sweep(false, budget)? {
                self.evaluate(budget)?;
            }
            if !self.sweep(true, budget)? {
                return Ok(());
            }
            self.follow_tight_cycles(budget)?;
        }
    }

    /// Starts each player with its best step for the next `LOOK_AHEAD` steps, where it had the best for one. In a large game
    /// with many competing cycles, that saves most of the rounds. Any policy may start the iteration, so no answer depends on this.
    pub(crate) fn look_ahead(&mut self, budget: &Budget) -> Result<(), Limit> {
        if self.values.len() < LOOK_AHEAD.1 {
            return Ok(());
        }
        // A step gains what its number exceeds its cost by, at the average ratio. The totals must fit in 64 bits.
        let [number, cost] =
            [&self.numbers, &self.costs].map(|all| all.iter().fold(Rational::ZERO, |total, it| total + it));
        let gain = |(own, price): (&Rational, &Rational)| {
            (own * &cost - price * &number).to_i64().filter(|it| it.unsigned_abs() < 1 << 54)
        };
        let Some(gains) = self.numbers.iter().zip(self.costs.iter()).map(gain).collect::<Option<Table<StepId, i64>>>()
        else {
            return Ok(());
        };
        let mut totals: Table<Node, i64> = Table::filled(0, self.values.len());
        for _ in 0..LOOK_AHEAD.0 {
            // A sum of machine integers takes a small part of a unit of work.
            budget.spend(gains.len() as u64 / 8)?;
            let best = |node| {
                let via = self.graph.leaving(node).map(|step| gains[step] + totals[self.graph.target(step)]);
                if self.is_leaders[node] { via.max() } else { via.min() }
            };
            totals = self.graph.nodes().map(|node| best(node).unwrap_or(0)).collect();
        }
        for node in self.graph.nodes() {
            let (steps, via) =
                (self.graph.leaving(node), |&step: &StepId| gains[step] + totals[self.graph.target(step)]);
            self.policy[node] = if self.is_leaders[node] { steps.max_by_key(via) } else { steps.min_by_key(via) };
        }
        Ok(())
    }

    /// Lets the follower improve on `cycle`, until the least ratio has stood for `patience` rounds. Returns a cycle with
    /// that ratio, which is no greater than the given one's.
    pub(super) fn improve_on(
        &mut self,
        cycle: &[StepId],
        patience: usize,
        budget: &Budget,
    ) -> Result<Vec<StepId>, Limit> {
        cycle.iter().for_each(|&step| self.policy[self.graph.step(step).source] = Some(step));
        self.evaluate(budget)?;
        let mut idle = 0;
        while idle < patience && self.levels[0].ratio != Extended::NegativeInfinity && self.sweep(false, budget)? {
            let least = self.levels[0].ratio.clone();
            self.evaluate(budget)?;
            idle = if self.levels[0].ratio < least { 0 } else { idle + 1 };
        }
        let root = self.levels[0].root;
        let next =
            |&step: &StepId| Some(self.graph.target(step)).filter(|&node| node != root).and_then(|it| self.policy[it]);
        Ok(std::iter::successors(self.policy[root], next).collect())
    }

    pub(crate) fn choice(&self, node: Node) -> Option<StepId> {
        self.policy[node]
    }

    /// The ratio that the policy leads to from a node that has steps.
    pub(crate) fn ratio(&self, node: Node) -> &Extended {
        &self.levels[self.values[node].level as usize].ratio
    }

    /// The value of taking `step`, and then having the value of its target.
    #[inline]
    fn via(&self, step: StepId) -> Value {
        let Value { level, bias } = &self.values[self.graph.target(step)];
        let Level { numerator, denominator, .. } = &self.levels[*level as usize];
        Value { level: *level, bias: denominator * &self.numbers[step] - numerator * &self.costs[step] + bias }
    }

    /// Gives each node the value of following the policy. One node of each cycle keeps its bias.
    fn evaluate(&mut self, budget: &Budget) -> Result<(), Limit> {
        let (mut seen, mut walk) = (Table::filled(false, self.values.len()), Vec::new());
        // Each step of the policy comes after the one that follows it, but for those that leave the root of a cycle.
        let (mut order, mut cycles) = (Vec::with_capacity(seen.len()), Vec::new());
        for mut node in self.graph.nodes() {
            while let (false, Some(step)) = (std::mem::replace(&mut seen[node], true), self.policy[node]) {
                walk.push(step);
                node = self.graph.target(step);
            }
            budget.spend(1 + walk.len() as u64)?;
            if let Some(start) = walk.iter().position(|&step| self.graph.step(step).source == node) {
                cycles.push((self.ratio_of(&walk[start..], budget)?, node));
                order.extend(walk.drain(start..).skip(1).rev());
            }
            order.extend(walk.drain(..).rev());
        }
        cycles.sort();
        self.levels.clear();
        for (ratio, root) in cycles {
            if self.levels.last().is_none_or(|last| last.ratio != ratio) {
                let (numerator, denominator) = match &ratio {
                    Extended::Finite(ratio) => (ratio * ratio.denominator(), ratio.denominator()),
                    Extended::Infinity => (Rational::ONE, Rational::ZERO),
                    Extended::NegativeInfinity => (-Rational::ONE, Rational::ZERO),
                };
                self.levels.push(Level { ratio, numerator, denominator, root });
            }
            self.values[root].level = self.levels.len() as u32 - 1;
        }
        for step in order {
            let value = self.via(step);
            budget.spend_on(&value.bias)?;
            self.values[self.graph.step(step).source] = value;
        }
        Ok(())
    }

    /// A cycle without a cost is the follower's last choice, unless it loses.
    fn ratio_of(&self, cycle: &[StepId], budget: &Budget) -> Result<Extended, Limit> {
        let (mut number, mut cost) = (Rational::ZERO, Rational::ZERO);
        for &step in cycle {
            budget.spend(number.extra_work() + cost.extra_work())?;
            number += &self.numbers[step];
            cost += &self.costs[step];
        }
        Ok(match (cost.is_zero(), number.is_negative()) {
            (false, _) => Extended::Finite(number / cost),
            (true, true) => Extended::NegativeInfinity,
            (true, false) => Extended::Infinity,
        })
    }

    /// Lets the follower choose again, and the leader too if `leader_moves`. Tells whether any value changed. Values can
    /// only fall if the leader stays. If the leader moves they can only rise, since the follower had no better step.
    fn sweep(&mut self, leader_moves: bool, budget: &Budget) -> Result<bool, Limit> {
        let mut queue = VecDeque::from_iter(self.graph.nodes().rev().filter(|&node| self.policy[node].is_some()));
        let (mut is_queued, mut has_changed) = (Table::filled(true, self.values.len()), false);
        for _ in 0..VISITS * queue.len() {
            let Some(node) = queue.pop_front() else { break };
            is_queued[node] = false;
            let (is_leaders, mut choice) = (self.is_leaders[node], self.policy[node].expect("the node has steps"));
            let steps = if is_leaders && !leader_moves { Ids::only(choice) } else { self.graph.leaving(node) };
            let (former, mut best) = (choice, self.via(choice));
            budget.spend(steps.len() as u64 * (1 + best.bias.extra_work()))?;
            for step in steps.filter(|&step| step != former) {
                let value = self.via(step);
                if if is_leaders { value > best } else { value < best } {
                    (choice, best) = (step, value);
                }
            }
            self.policy[node] = Some(choice);
            if best != self.values[node] {
                (self.values[node], has_changed) = (best, true);
                budget.spend(self.entering.get(node).len() as u64)?;
                let sources = self.entering.get(node).iter().map(|&step| self.graph.step(step).source);
                queue.extend(sources.filter(|&source| !std::mem::replace(&mut is_queued[source], true)));
            }
        }
        Ok(has_changed)
    }

    /// Makes the follower stay on the cycles on which no step changes the value, as far as the leader's steps allow.
    fn follow_tight_cycles(&mut self, budget: &Budget) -> Result<(), Limit> {
        budget.spend(self.numbers.len() as u64)?;
        let (tight, kept) = self.graph.filtered(|step| {
            let source = self.graph.step(step).source;
            (!self.is_leaders[source] || self.policy[source] == Some(step)) && self.via(step) == self.values[source]
        });
        let components = Components::find(&tight, budget)?.of;
        for (id, step) in tight.steps().entries().filter(|(_, step)| components[step.source] == components[step.target])
        {
            self.policy[step.source] = Some(kept[id]);
        }
        Ok(())
    }
}
