//! The value v of a discounted game, by exact strategy iteration.
//!
//! Claim: the controller can force a stop above ν exactly when v > ν. It can force one at ν = v exactly when it can
//! force, over optimal moves, a stop or a move of the environment that is not optimal.
//!
//! Why: endless plays count towards v. Inside the attractor the controller can leave one after n steps, at a loss that
//! is bounded by a constant times λⁿ, so any lead over ν suffices. Without a lead it can afford no loss, and only a
//! mistake of the environment gives it one.
//!
//! Needs: an arena with a discount, and its attractor.
//!
//! Paper: Theorem 5.2. The case ν = v is ours.

use super::arena::Arena;
use super::attractor::{Access, Attractor, Plan};
use super::total::sweep_order;
use crate::budget::{Budget, Limit};
use crate::graph::{Digraph, Node, StepId, Table};
use crate::paths::policy_values;

/// Both players' best moves inside `attractor`.
pub(super) fn solve(arena: &Arena, attractor: &Attractor, exit: &Plan, budget: &Budget) -> Result<Plan, Limit> {
    let order = sweep_order(arena, attractor, budget)?;
    let mut plan = exit.clone();
    while raise(arena, attractor, &order, &mut plan, budget)? {
        evaluate(arena, &mut plan, budget)?;
        while answer(arena, &order, &mut plan, budget)? {
            evaluate(arena, &mut plan, budget)?;
        }
    }
    Ok(plan)
}

/// Lets both players choose again, and tells whether any value changed. The environment's moves were its best answer to
/// the old plan, so values can only rise.
fn raise(
    arena: &Arena,
    attractor: &Attractor,
    order: &[Node],
    plan: &mut Plan,
    budget: &Budget,
) -> Result<bool, Limit> {
    sweep(arena, order, plan, budget, |_, step| attractor.contains(arena.graph.target(step)))
}

/// Lets the environment alone choose again, and tells whether any value fell.
fn answer(arena: &Arena, order: &[Node], plan: &mut Plan, budget: &Budget) -> Result<bool, Limit> {
    sweep(arena, order, plan, budget, |node, _| !arena.is_controllers(node))
}

fn sweep(
    arena: &Arena,
    order: &[Node],
    plan: &mut Plan,
    budget: &Budget,
    may_choose: impl Fn(Node, StepId) -> bool,
) -> Result<bool, Limit> {
    let mut changed = false;
    for &node in order {
        let current = plan.value(arena, chosen(plan, node), budget)?;
        let before = std::mem::replace(&mut plan.values[node], current);
        for step in arena.graph.leaving(node).filter(|&step| may_choose(node, step)) {
            let value = plan.value(arena, step, budget)?;
            if plan.is_improved(arena, node, &value) {
                plan.choose(node, step, value);
            }
        }
        changed |= plan.values[node] != before;
    }
    Ok(changed)
}

fn chosen(plan: &Plan, node: Node) -> StepId {
    plan.choices[node].expect("the exit plan covers the attractor")
}

/// Sets each value to that of the one play which the choices leave.
fn evaluate(arena: &Arena, plan: &mut Plan, budget: &Budget) -> Result<(), Limit> {
    let discount = arena.discount.as_ref().expect("the game is discounted");
    plan.values = policy_values(&arena.graph, &arena.gains, discount, &plan.choices, budget)?;
    Ok(())
}

/// For a game whose value is exactly the bound. The controller must then force, by optimal moves, a stop or a move of
/// the environment that is not optimal. This changes `plan`, among optimal moves, so that the controller does so
/// wherever it can and the environment prevents it elsewhere. Returns the positions where the controller succeeds.
pub(super) fn break_tie(
    arena: &Arena,
    attractor: &Attractor,
    plan: &mut Plan,
    budget: &Budget,
) -> Result<Attractor, Limit> {
    let graph = &arena.graph;
    let mut accesses = Table::default();
    for (id, step) in graph.steps().entries() {
        let is_inside = attractor.contains(step.source) && attractor.contains(step.target);
        accesses.push(match is_inside && plan.value(arena, id, budget)? == plan.values[step.source] {
            true => Access::Open,
            false if is_inside && !arena.is_controllers(step.source) => Access::Winning,
            false => Access::Closed,
        });
    }
    let forced = Attractor::find(arena, |step| accesses[step], budget)?;
    for &node in &attractor.order {
        let serves = |&step: &StepId| match arena.is_controllers(node) {
            true => forced.approaches(arena, step),
            false => !forced.contains(graph.target(step)),
        };
        if let Some(step) = graph.leaving(node).filter(|&step| accesses[step] == Access::Open).find(serves) {
            plan.choices[node] = Some(step);
        }
    }
    Ok(forced)
}
