//! The value of a discounted game, by exact strategy iteration. Endless plays count too: inside the attractor, the
//! controller can come as close to them as it likes.

use super::arena::Arena;
use super::attractor::{Attractor, Passage, Plan};
use super::total::sweep_order;
use crate::graph::{Digraph, END, Node, StepId};
use crate::{Budget, Limit, Rational};

/// Both players' best moves inside `attractor`.
pub(super) fn solve(arena: &Arena, attractor: &Attractor, exit: &Plan, budget: &Budget) -> Result<Plan, Limit> {
    let order = sweep_order(arena, attractor, budget)?;
    let mut plan = exit.clone();
    while raise(arena, attractor, &order, &mut plan, budget)? {
        evaluate(arena, &order, &mut plan, budget)?;
        while answer(arena, &order, &mut plan, budget)? {
            evaluate(arena, &order, &mut plan, budget)?;
        }
    }
    Ok(plan)
}

/// Lets both players choose again, and tells whether any worth changed. The environment had its best answer, so
/// worths only rise.
fn raise(
    arena: &Arena,
    attractor: &Attractor,
    order: &[Node],
    plan: &mut Plan,
    budget: &Budget,
) -> Result<bool, Limit> {
    sweep(arena, order, plan, budget, |_, step| attractor.contains(arena.graph.target(step)))
}

/// Lets the environment alone choose again, and tells whether any worth fell.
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
        let current = plan.worth(arena, chosen(plan, node), budget)?;
        let before = std::mem::replace(&mut plan.worths[node as usize], current);
        for step in arena.graph.leaving(node).filter(|&step| may_choose(node, step)) {
            let worth = plan.worth(arena, step, budget)?;
            if plan.is_improved(arena, node, &worth) {
                plan.choose(node, step, worth);
            }
        }
        changed |= plan.worths[node as usize] != before;
    }
    Ok(changed)
}

fn chosen(plan: &Plan, node: Node) -> StepId {
    plan.choices[node as usize].expect("the exit plan covers the attractor")
}

/// Sets each worth to that of the one play which the choices leave.
fn evaluate(arena: &Arena, order: &[Node], plan: &mut Plan, budget: &Budget) -> Result<(), Limit> {
    let discount = arena.discount.as_ref().expect("the game is discounted");
    let mut seen = vec![false; arena.graph.node_count()];
    seen[END as usize] = true;
    for &first in order {
        let (mut trail, mut node) = (Vec::new(), first);
        while !std::mem::replace(&mut seen[node as usize], true) {
            trail.push(node);
            node = arena.graph.target(chosen(plan, node));
        }
        if let Some(start) = trail.iter().position(|&visited| visited == node) {
            let (mut round, mut remaining) = (Rational::ZERO, Rational::ONE);
            for &member in trail[start..].iter().rev() {
                round = arena.worth(chosen(plan, member), &round, budget)?;
                budget.spend_on(&remaining)?;
                remaining = remaining * discount;
            }
            plan.worths[node as usize] = round / (Rational::ONE - remaining);
        }
        for &member in trail.iter().rev() {
            plan.worths[member as usize] = plan.worth(arena, chosen(plan, member), budget)?;
        }
    }
    Ok(())
}

/// Where the value is exactly the bound, the controller has to force, over optimal moves, a stop or a mistake of the
/// environment. Changes `plan`, among optimal moves, so that each player does what it can about that, and returns
/// the positions where the controller succeeds.
pub(super) fn break_tie(
    arena: &Arena,
    attractor: &Attractor,
    plan: &mut Plan,
    budget: &Budget,
) -> Result<Attractor, Limit> {
    let graph = &arena.graph;
    let mut passages = Vec::with_capacity(graph.steps().len());
    for (id, step) in (0..).zip(graph.steps()) {
        let is_inside = attractor.contains(step.source) && attractor.contains(step.target);
        passages.push(match is_inside && plan.worth(arena, id, budget)? == plan.worths[step.source as usize] {
            true => Passage::Open,
            false if is_inside && !arena.is_controllers(step.source) => Passage::Winning,
            false => Passage::Closed,
        });
    }
    let forced = Attractor::find(arena, |step| passages[step as usize], budget)?;
    for &node in &attractor.order {
        let serves = |&step: &StepId| match arena.is_controllers(node) {
            true => forced.approaches(arena, step),
            false => !forced.contains(graph.target(step)),
        };
        if let Some(step) = graph.leaving(node).filter(|&step| passages[step as usize] == Passage::Open).find(serves) {
            plan.choices[node as usize] = Some(step);
        }
    }
    Ok(forced)
}
