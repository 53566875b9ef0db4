//! Where the controller can force the play to go, whatever the weights.
//!
//! A position is in the attractor when it is the controller's and some step leads into the attractor, or the
//! environment's and all do. Outside it the environment can keep the play from ever stopping, so the controller must
//! stay inside. This is the first step of the paper's Theorem 5.2.

use super::arena::Arena;
use super::strategy::Player;
use crate::budget::{Budget, Limit};
use crate::graph::{Digraph, END, Node, StepId, Table};
use crate::paths::Policy;
use crate::weight::Rational;

/// How a step counts in computing where the controller can force the play to stop.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Access {
    /// The step is good for the controller if it can force a stop from the step's target.
    Open,
    /// The controller will not take it.
    Closed,
    /// The step wins for the controller at once, as a stop does.
    Winning,
}

/// The positions from which the controller can force a stop.
pub(super) struct Attractor {
    /// [`END`], then each position after those that it relies on.
    pub(super) order: Vec<Node>,
    /// Each position's place in `order`, or `u32::MAX`.
    pub(super) ranks: Table<Node, u32>,
}

impl Attractor {
    /// Only the environment's steps may be [`Access::Winning`].
    pub(super) fn find(arena: &Arena, access: impl Fn(StepId) -> Access, budget: &Budget) -> Result<Self, Limit> {
        Self::of(Player::Controller, arena, access, budget)
    }

    /// The same for either player: the positions from which it can force a stop, or leave the other without a move.
    pub(super) fn of(
        player: Player,
        arena: &Arena,
        access: impl Fn(StepId) -> Access,
        budget: &Budget,
    ) -> Result<Self, Limit> {
        let graph = &arena.graph;
        let needed = |node| match arena.player(node) == player {
            true => 1,
            false => graph.leaving(node).filter(|&step| access(step) != Access::Winning).count(),
        };
        let mut waiting: Table<Node, usize> = graph.nodes().map(needed).collect();
        let mut order = vec![END];
        order.extend(graph.nodes().filter(|&node| node != END && waiting[node] == 0));
        let (entering, mut ranks, mut next) = (graph.entering(), Table::filled(u32::MAX, waiting.len()), 0);
        while let Some(&node) = order.get(next) {
            ranks[node] = next as u32;
            next += 1;
            budget.spend(1 + entering.get(node).len() as u64)?;
            for &step in entering.get(node).iter().filter(|&&step| access(step) == Access::Open) {
                let source = graph.step(step).source;
                if waiting[source] == 1 {
                    order.push(source);
                }
                waiting[source] = waiting[source].saturating_sub(1);
            }
        }
        Ok(Self { order, ranks })
    }

    pub(super) fn contains(&self, node: Node) -> bool {
        self.ranks[node] != u32::MAX
    }

    /// Whether `step` comes closer to a stop.
    pub(super) fn approaches(&self, arena: &Arena, step: StepId) -> bool {
        let step = arena.graph.step(step);
        self.ranks[step.target] < self.ranks[step.source]
    }
}

/// A step for each position where a player has chosen one, and the value of the play from each position.
#[derive(Clone)]
pub(super) struct Plan<Value = Rational> {
    pub(super) choices: Policy,
    pub(super) values: Table<Node, Value>,
}

impl Plan {
    /// The best way to head for a stop without a detour, and the environment's best answers.
    pub(super) fn exit(arena: &Arena, attractor: &Attractor, budget: &Budget) -> Result<Self, Limit> {
        let nodes = arena.graph.node_count();
        let mut plan = Self { choices: Table::filled(None, nodes), values: Table::filled(Rational::ZERO, nodes) };
        for &node in &attractor.order {
            for step in arena.graph.leaving(node).filter(|&step| attractor.approaches(arena, step)) {
                let value = plan.value(arena, step, budget)?;
                if plan.choices[node].is_none() || plan.is_improved(arena, node, &value) {
                    plan.choose(node, step, value);
                }
            }
        }
        Ok(plan)
    }

    /// The value of taking `step` and then following the plan.
    pub(super) fn value(&self, arena: &Arena, step: StepId, budget: &Budget) -> Result<Rational, Limit> {
        arena.value(step, &self.values[arena.graph.target(step)], budget)
    }
}

impl<Value: Ord> Plan<Value> {
    /// Whether the player at `node` would rather have `value`.
    pub(super) fn is_improved(&self, arena: &Arena, node: Node, value: &Value) -> bool {
        if arena.is_controllers(node) { *value > self.values[node] } else { *value < self.values[node] }
    }

    pub(super) fn choose(&mut self, node: Node, step: StepId, value: Value) {
        (self.choices[node], self.values[node]) = (Some(step), value);
    }
}
