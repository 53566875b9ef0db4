//! Where the controller can force the play to go, whatever the weights.

use super::arena::Arena;
use crate::graph::{Digraph, END, Node, StepId};
use crate::{Budget, Limit, Rational};

/// What a step is to the controller.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Passage {
    /// As good as its target.
    Open,
    /// The controller will not take it.
    Closed,
    /// As good as a stop.
    Winning,
}

/// The positions from which the controller can force a stop.
pub(super) struct Attractor {
    /// [`END`], then each position after those that it relies on.
    pub(super) order: Vec<Node>,
    /// Each position's place in `order`, or `u32::MAX`.
    pub(super) ranks: Vec<u32>,
}

impl Attractor {
    /// Only the environment's steps may be [`Passage::Winning`].
    pub(super) fn find(arena: &Arena, passage: impl Fn(StepId) -> Passage, budget: &Budget) -> Result<Self, Limit> {
        let graph = &arena.graph;
        let needed = |node| match arena.is_controllers(node) {
            true => 1,
            false => graph.leaving(node).filter(|&step| passage(step) != Passage::Winning).count(),
        };
        let mut waiting: Vec<usize> = (0..graph.node_count() as Node).map(needed).collect();
        let mut order = vec![END];
        order.extend((0..graph.node_count() as Node).filter(|&node| node != END && waiting[node as usize] == 0));
        let (entering, mut ranks, mut next) = (graph.entering(), vec![u32::MAX; waiting.len()], 0);
        while let Some(&node) = order.get(next) {
            ranks[node as usize] = next as u32;
            next += 1;
            budget.spend(1 + entering.get(node).len() as u64)?;
            for &step in entering.get(node).iter().filter(|&&step| passage(step) == Passage::Open) {
                let source = graph.step(step).source;
                if waiting[source as usize] == 1 {
                    order.push(source);
                }
                waiting[source as usize] = waiting[source as usize].saturating_sub(1);
            }
        }
        Ok(Self { order, ranks })
    }

    pub(super) fn contains(&self, node: Node) -> bool {
        self.ranks[node as usize] != u32::MAX
    }

    /// Whether `step` comes closer to a stop.
    pub(super) fn approaches(&self, arena: &Arena, step: StepId) -> bool {
        let step = arena.graph.step(step);
        self.ranks[step.target as usize] < self.ranks[step.source as usize]
    }
}

/// A step for each position where a player has chosen one, and what play is worth from each position.
#[derive(Clone)]
pub(super) struct Plan<Worth = Rational> {
    pub(super) choices: Vec<Option<StepId>>,
    pub(super) worths: Vec<Worth>,
}

impl Plan {
    /// The best way to head for a stop without a detour, and the environment's best answers.
    pub(super) fn exit(arena: &Arena, attractor: &Attractor, budget: &Budget) -> Result<Self, Limit> {
        let nodes = arena.graph.node_count();
        let mut plan = Self { choices: vec![None; nodes], worths: vec![Rational::ZERO; nodes] };
        for &node in &attractor.order {
            for step in arena.graph.leaving(node).filter(|&step| attractor.approaches(arena, step)) {
                let worth = plan.worth(arena, step, budget)?;
                if plan.choices[node as usize].is_none() || plan.is_improved(arena, node, &worth) {
                    plan.choose(node, step, worth);
                }
            }
        }
        Ok(plan)
    }

    /// The worth of taking `step` and then following the plan.
    pub(super) fn worth(&self, arena: &Arena, step: StepId, budget: &Budget) -> Result<Rational, Limit> {
        arena.worth(step, &self.worths[arena.graph.target(step) as usize], budget)
    }
}

impl<Worth: Ord> Plan<Worth> {
    /// Whether the player at `node` would rather have `worth`.
    pub(super) fn is_improved(&self, arena: &Arena, node: Node, worth: &Worth) -> bool {
        if arena.is_controllers(node) {
            *worth > self.worths[node as usize]
        } else {
            *worth < self.worths[node as usize]
        }
    }

    pub(super) fn choose(&mut self, node: Node, step: StepId, worth: Worth) {
        (self.choices[node as usize], self.worths[node as usize]) = (Some(step), worth);
    }
}
