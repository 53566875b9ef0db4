//! The operators that copy each edge: union, scale, shift, reverse and invert.
//!
//! Claim: the result has one run for each run of an operand: the same, with its number multiplied or raised,
//! backwards, or with its word and its output exchanged.
//!
//! Why: each edge is changed so by itself. A value is linear in the numbers or the rewards under every measure, and only
//! under `dsum` does it depend on their order.

use super::single_outputs::with_single_outputs;
use super::useful_part::{Built, Naming, SharedNames, UsefulPart, edges_of};
use crate::budget::{Budget, Limit};
use crate::graph::Buckets;
use crate::model::{Edge, EdgeId, Model, ModelBuilder, State};
use crate::weight::{Combine, Measure, Phrase, Rational, Weight};

/// The runs of all operands, which have one measure. `labels` tell apart their states where two share a name.
pub(crate) fn side_by_side(
    operands: &[&Model],
    labels: &[&str],
    combine: Combine,
    budget: &Budget,
) -> Result<Built, Limit> {
    let (shared, builder) = SharedNames::of(operands, combine);
    let found = UsefulPart::<(usize, State)>::search(budget, |state, leaving| {
        for part in state.map_or(0..operands.len(), |&(part, _)| part..part + 1) {
            for &id in edges_of(operands[part], state.map(|&(_, state)| state)) {
                let target = operands[part].edge(id).target().map(|target| (part, target));
                leaving.add(shared.letter((part, id)), target, [(part, id)])?;
            }
        }
        Ok(())
    })?;
    shared.finish(found, builder, labels, budget)
}

pub(crate) fn scale(model: &Model, factor: &Rational, combine: Combine, budget: &Budget) -> Result<Built, Limit> {
    let mut builder = ModelBuilder::like(model);
    builder.combine = combine;
    let weigh = |id| {
        let mut weight = model.weight(id);
        if let Weight::Number(number) | Weight::Ratio(number, _) | Weight::WordSum(_, number) = &mut weight {
            *number = &*number * factor;
        }
        weight
    };
    copy(model, builder, |state| edges_of(model, state), |id| model.edge(id), weigh, budget)
}

/// Adds `offset` to the value of every run. Where a value is a total, the initial entry gets it, which no measure
/// discounts. Where it is a quotient, each edge gets it as many times as the edge adds to the divisor.
pub(crate) fn shift(model: &Model, offset: &Rational, budget: &Budget) -> Result<Built, Limit> {
    let weigh = |id| {
        let (edge, mut weight) = (model.edge(id), model.weight(id));
        let gets_it = if *model.measure() == Measure::Avg { edge.letter().is_some() } else { edge.source().is_none() };
        match &mut weight {
            Weight::Ratio(reward, cost) => *reward += &(&*cost * offset),
            Weight::Number(number) | Weight::WordSum(_, number) if gets_it => *number += offset,
            _ => {}
        }
        weight
    };
    copy(model, ModelBuilder::like(model), |state| edges_of(model, state), |id| model.edge(id), weigh, budget)
}

/// Outputs are written backwards too.
pub(crate) fn reverse(model: &Model, budget: &Budget) -> Result<Built, Limit> {
    let bucket = |state: Option<State>| state.map_or(0, |state| state + 1);
    let mut entering =
        Buckets::<u32, EdgeId>::group(model.states().len() + 1, model.edges().iter().map(|it| bucket(it.target())));
    entering.retain(|id| model.duplicates().binary_search_by_key(&id, |&(repeat, _)| repeat).is_err());
    let turned = |id| match (model.edge(id).source(), model.edge(id).target()) {
        (Some(source), Some(target)) => Edge::transition(target, model.edge(id).letter(), source),
        (Some(state), None) => Edge::initial(state),
        (None, state) => Edge::accepting(state.expect("an edge has a state")),
    };
    let weigh = |id| {
        let mut weight = model.weight(id);
        if let Weight::Word(output) | Weight::WordSum(output, _) = &mut weight {
            *output = Vec::from_iter(output.symbols()).into_iter().rev().map(|(symbol, _)| symbol).collect();
        }
        weight
    };
    copy(model, ModelBuilder::like(model), |state| entering.get(bucket(state)), turned, weigh, budget)
}

/// The inverse. The sources of its edges are numbered as in [`with_single_outputs`].
pub(crate) fn invert(transducer: &Model, budget: &Budget) -> Result<Built, Limit> {
    let model = &*with_single_outputs(transducer, budget)?;
    let mut builder = ModelBuilder::like(model);
    std::mem::swap(&mut builder.letters, &mut builder.outputs);
    let exchanged = |id: EdgeId| match model.columns().outputs[id as usize].symbols().next() {
        Some((symbol, _)) => model.edge(id).reading(symbol),
        None => {
            let ends = model.edge(id).source().zip(model.edge(id).target());
            ends.map_or(model.edge(id), |(source, target)| Edge::transition(source, None, target))
        }
    };
    let weigh = |id| {
        let mut weight = model.weight(id);
        if let Weight::Word(output) | Weight::WordSum(output, _) = &mut weight {
            *output = Phrase::from_iter(model.edge(id).letter());
        }
        weight
    };
    copy(model, builder, |state| edges_of(model, state), exchanged, weigh, budget)
}

/// A copy of the useful part of `model`, in which each edge is `changed`. `edges_from` lists the edges that leave a
/// state after the change.
fn copy<'a>(
    model: &Model,
    mut builder: ModelBuilder,
    edges_from: impl Fn(Option<State>) -> &'a [EdgeId],
    changed: impl Fn(EdgeId) -> Edge,
    weigh: impl Fn(EdgeId) -> Weight,
    budget: &Budget,
) -> Result<Built, Limit> {
    let found = UsefulPart::<State>::search(budget, |state, leaving| {
        let mut edges = edges_from(state.copied()).iter().map(|&id| (id, changed(id)));
        edges.try_for_each(|(id, edge)| leaving.add(edge.letter(), edge.target(), [(0, id)]))
    })?;
    builder.states = found.names(Naming::Distinct, budget, |&state, name| name.push_str(model.states().name(state)))?;
    found.finish(builder, budget, |(_, id)| weigh(id))
}
