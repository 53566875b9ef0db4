//! The greatest total with which the controller can force a stop, by strategy iteration from below.
//!
//! It starts from a plan without cycles and changes a move only for a strictly better one, so every cycle that the
//! plan ever allows has a positive total. The environment's best answer is then a shortest path to a stop; where it has
//! none, the total grows without bound. No step depends on how large the weights are.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::arena::Arena;
use super::attractor::{Attractor, Plan};
use crate::buckets::Buckets;
use crate::graph::{Components, Digraph, END, Node, StepId};
use crate::{Budget, Limit, Rational};

/// What play is worth from a position. Under the plan, no move lowers the total so far plus this.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Worth {
    /// 0 if `amount` is the value. Otherwise the value has no bound, which was seen earlier in a higher tier, and
    /// `amount` is only what proves the tier's cycles positive.
    pub(super) tier: u32,
    pub(super) amount: Rational,
}

impl Plan<Worth> {
    pub(super) fn from_amounts(plan: Plan) -> Self {
        Self {
            choices: plan.choices,
            worths: plan.worths.into_iter().map(|amount| Worth { tier: 0, amount }).collect(),
        }
    }

    /// The worth of taking `step` and then following the plan.
    pub(super) fn worth(&self, arena: &Arena, step: StepId, budget: &Budget) -> Result<Worth, Limit> {
        let Worth { tier, amount } = &self.worths[arena.graph.target(step) as usize];
        Ok(Worth { tier: *tier, amount: arena.worth(step, amount, budget)? })
    }
}

/// Both players' best moves inside `attractor`.
pub(super) fn solve(arena: &Arena, attractor: &Attractor, exit: &Plan, budget: &Budget) -> Result<Plan<Worth>, Limit> {
    let (order, entering) = (sweep_order(arena, attractor, budget)?, arena.graph.entering());
    let mut plan = Plan::from_amounts(exit.clone());
    let mut tier = u32::MAX;
    while improve(arena, attractor, &order, &mut plan, budget)? {
        evaluate(arena, attractor, &entering, &mut plan, tier, budget)?;
        tier -= 1;
    }
    Ok(plan)
}

/// The attractor's positions, as far as possible each after those that it leads to. Then one sweep carries an
/// improvement all along a chain.
pub(super) fn sweep_order(arena: &Arena, attractor: &Attractor, budget: &Budget) -> Result<Vec<Node>, Limit> {
    let components = Components::find(&arena.graph, budget)?;
    let order = components.sinks_first().flat_map(|members| members.iter().rev().copied());
    Ok(order.filter(|&node| node != END && attractor.contains(node)).collect())
}

/// Gives each position its best move and that move's worth, and tells whether any worth rose.
fn improve(
    arena: &Arena,
    attractor: &Attractor,
    order: &[Node],
    plan: &mut Plan<Worth>,
    budget: &Budget,
) -> Result<bool, Limit> {
    let mut rose = false;
    for &node in order {
        if plan.worths[node as usize].tier > 0 {
            continue;
        }
        let before = plan.worths[node as usize].clone();
        let current = plan.choices[node as usize].expect("the exit plan covers the attractor");
        plan.worths[node as usize] = plan.worth(arena, current, budget)?;
        for step in arena.graph.leaving(node).filter(|&step| attractor.contains(arena.graph.target(step))) {
            let worth = plan.worth(arena, step, budget)?;
            if plan.is_improved(arena, node, &worth) {
                plan.choose(node, step, worth);
            }
        }
        rose |= plan.worths[node as usize] != before;
    }
    Ok(rose)
}

/// Raises the worths to those of the environment's best answer. Measured against the old worths no step that the plan
/// allows is negative, so Dijkstra's algorithm applies. Positions without a way to a stop get `tier`.
fn evaluate(
    arena: &Arena,
    attractor: &Attractor,
    entering: &Buckets,
    plan: &mut Plan<Worth>,
    tier: u32,
    budget: &Budget,
) -> Result<(), Limit> {
    let mut settled = vec![false; arena.graph.node_count()];
    budget.spend(settled.len() as u64 / 16)?;
    let mut queue = BinaryHeap::from([Reverse((Rational::ZERO, END))]);
    while let Some(Reverse((rise, node))) = queue.pop() {
        if std::mem::replace(&mut settled[node as usize], true) {
            continue;
        }
        plan.worths[node as usize].amount += &rise;
        for &step in entering.get(node) {
            let source = arena.graph.step(step).source;
            let is_allowed = !arena.is_controllers(source) || plan.choices[source as usize] == Some(step);
            let old = &plan.worths[source as usize];
            budget.spend(1)?;
            if is_allowed && attractor.contains(source) && old.tier == 0 && !settled[source as usize] {
                queue.push(Reverse((plan.worth(arena, step, budget)?.amount - &old.amount, source)));
            }
        }
    }
    for &node in attractor.order.iter().filter(|&&node| !settled[node as usize]) {
        let worth = &mut plan.worths[node as usize];
        worth.tier = worth.tier.max(tier);
    }
    Ok(())
}
