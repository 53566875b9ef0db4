//! The minimal form of a finished subset construction.
//!
//! Claim: the result has the same values, and no two of its states give the same weights to all suffixes up to a
//! constant. Under `ratio` that speaks of rewards and costs, so a smaller automaton may have the same ratios.
//!
//! Why: after pushing (`pushing.rs`), such states are equivalent in the unweighted sense. A step that is redirected to
//! an equivalent state makes up for the constant in its own weight.
//!
//! Method: refine partitions by the pushed weights. Each class then keeps one representative with its own weights, so
//! that the result still looks like what the user wrote. Outputs are written in pushed form only if their own would
//! need an inverse.
//!
//! The paper does not minimize.

use std::sync::Arc;

use super::derivation::{Derivation, inner_nodes};
use super::determinize::describe;
use super::pushing::Pushed;
use crate::budget::{Budget, Limit};
use crate::evidence::Construction;
use crate::explore::DeterministicGraph;
use crate::graph::{Class, Digraph, END, Id, Node, PartialMap, START, Step, StepId, Table, equivalent_nodes};
use crate::model::ModelBuilder;
use crate::normal::{Normal, state_of};
use crate::weight::{Rational, Weight};

/// `combined` tells whether the construction dropped a run for a better one.
pub(crate) fn minimize(
    normal: &Normal,
    subsets: &dyn DeterministicGraph,
    combined: bool,
    budget: &Budget,
) -> Result<Construction, Limit> {
    let (measure, count) = (normal.model.measure(), subsets.node_count());
    let pushed = Pushed::of(subsets, measure, budget)?;
    let representative = representatives(&pushed, budget)?;
    let (mut steps, keeps_outputs) = redirected_steps(&pushed, &representative, budget)?;
    drop(pushed);
    let mut nodes = inner_nodes(steps.iter().map(|&(step, _)| step), count);
    let (names, all_members) = describe(normal, subsets);
    let mut dropped_name = None;
    if !measure.values_the_empty_word() && replace_initial(&mut steps, &nodes).is_some() {
        dropped_name = Some(names.name(state_of(nodes.remove(0))));
    }

    let mut derivation = Derivation::default();
    steps.iter().try_for_each(|&(step, _)| derivation.add(step, []))?;
    derivation.renumber(count, &nodes);
    let (mut builder, mut members) = (ModelBuilder::like(&normal.model), Vec::new());
    for state in nodes.into_iter().map(state_of) {
        // The initial state has been dropped, so a state that got a prime only to differ from it can have the plain
        // name.
        let name = names.name(state);
        builder.states.push_new(dropped_name.filter(|&it| name.strip_suffix('\'') == Some(it)).unwrap_or(name));
        members.extend(all_members.get(state as usize).filter(|_| keeps_outputs).cloned());
    }
    let (model, _) = derivation.into_model(builder, |id, _| Ok(steps[id.index()].1.clone()), budget)?;
    Ok(Construction { model: Arc::new(model), members, combined })
}

/// For each node, the node that stands for its class. Under `ratio` that is a node with the least cost ahead, so that
/// redirecting a step to it never makes the step's cost smaller, and costs stay positive.
fn representatives(pushed: &Pushed, budget: &Budget) -> Result<Table<Node, Node>, Limit> {
    let graph = &pushed.graph;
    let class = equivalent_nodes(graph, &pushed.labels(budget)?, budget)?;
    let mut chosen = PartialMap::<Class, Node>::new(graph.node_count() + 1);
    for node in graph.nodes() {
        if chosen.get(class[node]).is_none_or(|best| pushed.cost_ahead(node) < pushed.cost_ahead(best)) {
            chosen.insert(class[node], node);
        }
    }
    Ok(class.iter().map(|&class| chosen.get(class).expect("each class has a node")).collect())
}

/// The steps of the representatives, by source, each redirected to the representative of its target. The flag tells
/// whether they could keep their own outputs, or had to take the pushed ones.
fn redirected_steps(
    pushed: &Pushed,
    representative: &Table<Node, Node>,
    budget: &Budget,
) -> Result<(Vec<(Step, Weight)>, bool), Limit> {
    let kept = || pushed.graph.steps().entries().filter(|(_, step)| representative[step.source] == step.source);
    let keeps_outputs =
        kept().all(|(id, step)| !pushed.redirected_output(id, representative[step.target]).has_inverse());
    let redirected = |(id, &step): (StepId, &Step)| {
        budget.spend(1)?;
        let target = representative[step.target];
        let output = if keeps_outputs { pushed.redirected_output(id, target) } else { pushed.pushed_output(id) };
        Ok((Step { target, ..step }, pushed.redirected(id, target, output)))
    };
    Ok((kept().map(redirected).collect::<Result<_, Limit>>()?, keeps_outputs))
}

/// Where the empty word has no value, it does not matter whether the initial node accepts. So if no step returns to the
/// initial node, another node can replace it, provided that both have the same transitions up to a constant. The
/// initial node is the first of `nodes`. Returns the node that has replaced it.
fn replace_initial(steps: &mut Vec<(Step, Weight)>, nodes: &[Node]) -> Option<Node> {
    let (&initial, others) = nodes.split_first()?;
    if steps.iter().any(|(step, _)| step.source != START && step.target == initial) {
        return None;
    }
    let parts = |weight: &Weight| match weight {
        Weight::Ratio(reward, cost) => [reward.clone(), cost.clone()],
        other => [other.number().cloned().unwrap_or_default(), Rational::ZERO],
    };
    let transitions = |node: Node| {
        let first = steps.partition_point(|(step, _)| step.source < node);
        steps[first..].iter().take_while(move |(step, _)| step.source == node && step.target != END)
    };
    let (shape, opening) = (|(step, _): &(Step, Weight)| (step.letter, step.target), parts(&steps[0].1));
    let (substitute, [number, cost]) = others.iter().find_map(|&node| {
        let mut openings = transitions(initial).zip(transitions(node)).map(|((_, own), (_, other))| {
            let (own, other) = (parts(own), parts(other));
            [0, 1].map(|part| &opening[part] + &own[part] - &other[part])
        });
        let new = openings.next().filter(|_| transitions(initial).map(shape).eq(transitions(node).map(shape)))?;
        (openings.all(|next| next == new) && !new[1].is_negative()).then_some((node, new))
    })?;
    steps.retain(|(step, _)| step.source != initial);
    let (entry, weight) = &mut steps[0];
    entry.target = substitute;
    *weight = if let Weight::Ratio(..) = weight { Weight::Ratio(number, cost) } else { Weight::Number(number) };
    Some(substitute)
}
