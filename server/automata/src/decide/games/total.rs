//! The greatest total with which the controller can force a stop, by strategy iteration from below.
//!
//! Claim: when no move improves the plan, its values are those of the game.
//!
//! Why: the iteration starts from a plan without cycles and changes a move only for a strictly better one, so every
//! cycle that the plan ever allows has a positive total. The environment's best answer is then a shortest path to a
//! stop. Where it has none, the total grows without bound, and the controller leaves for a stop once it has enough.
//! When nothing improves, no move of the controller gains against the values, so the environment can hold it to them.
//!
//! Needs: an arena without a discount, and its attractor. No step depends on how large the weights are.
//!
//! Paper: Theorem 5.2, which goes through mean-payoff games. Its reduction for `sum` subtracts ν on every edge, which
//! answers the question for `avg` instead.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::arena::Arena;
use super::attractor::{Attractor, Plan};
use crate::budget::{Budget, Limit};
use crate::graph::{Buckets, Components, Digraph, END, Node, StepId, Table};
use crate::weight::Rational;

/// The value of the play from a position. Under the plan, no move lowers the total so far plus this.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Value {
    /// 0 if `amount` is the value. Any other tier means that the value has no bound. The positions that are found
    /// unbounded in one round share a tier, and each later round has a lower tier. For them, `amount` only serves to
    /// prove that the cycles within a tier are positive.
    pub(super) tier: u32,
    pub(super) amount: Rational,
}

impl Plan<Value> {
    pub(super) fn from_amounts(plan: Plan) -> Self {
        Self {
            choices: plan.choices,
            values: plan.values.into_iter().map(|amount| Value { tier: 0, amount }).collect(),
        }
    }

    /// The value of taking `step` and then following the plan.
    pub(super) fn value(&self, arena: &Arena, step: StepId, budget: &Budget) -> Result<Value, Limit> {
        let Value { tier, amount } = &self.values[arena.graph.target(step)];
        Ok(Value { tier: *tier, amount: arena.value(step, amount, budget)? })
    }
}

/// Both players' best moves inside `attractor`.
pub(super) fn solve(arena: &Arena, attractor: &Attractor, exit: &Plan, budget: &Budget) -> Result<Plan<Value>, Limit> {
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

/// Gives each position its best move and that move's value, and tells whether any value rose.
fn improve(
    arena: &Arena,
    attractor: &Attractor,
    order: &[Node],
    plan: &mut Plan<Value>,
    budget: &Budget,
) -> Result<bool, Limit> {
    let mut rose = false;
    for &node in order {
        if plan.values[node].tier > 0 {
            continue;
        }
        let before = plan.values[node].clone();
        let current = plan.choices[node].expect("the exit plan covers the attractor");
        plan.values[node] = plan.value(arena, current, budget)?;
        for step in arena.graph.leaving(node).filter(|&step| attractor.contains(arena.graph.target(step))) {
            let value = plan.value(arena, step, budget)?;
            if plan.is_improved(arena, node, &value) {
                plan.choose(node, step, value);
            }
        }
        rose |= plan.values[node] != before;
    }
    Ok(rose)
}

/// Raises the values to those of the environment's best answer. Measured against the old values no step that the plan
/// allows is negative, so Dijkstra's algorithm applies. Positions without a way to a stop get `tier`.
fn evaluate(
    arena: &Arena,
    attractor: &Attractor,
    entering: &Buckets<Node, StepId>,
    plan: &mut Plan<Value>,
    tier: u32,
    budget: &Budget,
) -> Result<(), Limit> {
    let mut settled = Table::filled(false, arena.graph.node_count());
    budget.spend(settled.len() as u64 / 16)?;
    let mut queue = BinaryHeap::from([Reverse((Rational::ZERO, END))]);
    while let Some(Reverse((rise, node))) = queue.pop() {
        if std::mem::replace(&mut settled[node], true) {
            continue;
        }
        plan.values[node].amount += &rise;
        for &step in entering.get(node) {
            let source = arena.graph.step(step).source;
            let is_allowed = !arena.is_controllers(source) || plan.choices[source] == Some(step);
            let old = &plan.values[source];
            budget.spend(1)?;
            if is_allowed && attractor.contains(source) && old.tier == 0 && !settled[source] {
                queue.push(Reverse((plan.value(arena, step, budget)?.amount - &old.amount, source)));
            }
        }
    }
    for &node in attractor.order.iter().filter(|&&node| !settled[node]) {
        let value = &mut plan.values[node];
        value.tier = value.tier.max(tier);
    }
    Ok(())
}
