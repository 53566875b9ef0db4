//! Concatenation and star.
//!
//! Claim: the result has one run for each sequence of runs of the operands, with all their weights in order.
//!
//! Why: a final entry and the next initial entry make a junction. Where the measure allows ε, that is an ε-transition.
//! Elsewhere its weight goes onto the edge after it. No letter is read in between, so under `dsum` both have the same
//! discount, and under `ratio` a transition's cost stays positive.
//!
//! Needs: for a star without ε, that every run on the empty word weighs nothing. Those are then left out, which changes
//! no value.

use super::useful_part::{Built, Leaving, Naming, SharedNames, Source, UsefulPart, edges_of, reading};
use crate::budget::{Budget, Limit};
use crate::model::{EdgeId, Model, ModelBuilder, State};
use crate::weight::Combine;

/// The concatenation. If two operands have a state of the same name, the `labels` go before the names.
pub(crate) fn concat(operands: &[&Model], labels: &[&str], combine: Combine, budget: &Budget) -> Result<Built, Limit> {
    let (shared, builder) = SharedNames::of(operands, combine);
    let has_epsilon = operands[0].measure().allows_epsilon();
    let found = UsefulPart::<(usize, State)>::search(budget, |state, leaving| {
        // Each item is an operand, its state or `None` for its initial entries, and the entries that were crossed to
        // get there.
        let mut pending = vec![(state.map_or(0, |it| it.0), state.map(|it| it.1), Vec::<Source>::new())];
        while let Some((part, state, crossed)) = pending.pop() {
            for &id in edges_of(operands[part], state) {
                let (target, sources) = (operands[part].edge(id).target(), [&crossed[..], &[(part, id)]].concat());
                budget.spend(sources.len() as u64)?;
                match target {
                    None if part + 1 < operands.len() => pending.push((part + 1, None, sources)),
                    Some(_) if state.is_none() && part > 0 && !has_epsilon => pending.push((part, target, sources)),
                    _ => leaving.add(shared.letter((part, id)), target.map(|target| (part, target)), sources)?,
                }
            }
        }
        Ok(())
    })?;
    shared.finish(found, builder, labels, budget)
}

/// The star. It has one new state, which is its only initial state and accepts. The key of that state is `None`.
pub(crate) fn star(model: &Model, budget: &Budget) -> Result<Built, Limit> {
    let has_epsilon = model.measure().allows_epsilon();
    let found = UsefulPart::<Option<State>>::search(budget, |state, leaving| match state {
        None => leaving.add(None, Some(None), []),
        Some(None) => end_or_begin(model, None, leaving),
        Some(Some(state)) => model.edges_from(*state).iter().try_for_each(|&id| match model.edge(id).target() {
            None if !has_epsilon => end_or_begin(model, Some(id), leaving),
            target => leaving.add(model.edge(id).letter(), Some(target), [(0, id)]),
        }),
    })?;
    let mut builder = ModelBuilder::like(model);
    builder.states = found.names(Naming::MayClash, budget, |state, name| {
        name.push_str(state.map_or("again", |state| model.states().name(state)));
    })?;
    found.finish(builder, budget, |(_, id)| model.weight(id))
}

/// Adds the edges that accept or begin another round. `last` is the final entry that ended the round before, if there
/// was one.
fn end_or_begin(model: &Model, last: Option<EdgeId>, leaving: &mut Leaving<'_, Option<State>>) -> Result<(), Limit> {
    let last = last.map(|id| (0, id));
    leaving.add(None, None, last)?;
    for &entry in model.initial_edges() {
        let (state, crossed) = (model.edge(entry).target(), last.into_iter().chain([(0, entry)]));
        if model.measure().allows_epsilon() {
            leaving.add(None, Some(state), crossed)?;
            continue;
        }
        for &id in edges_of(model, state).iter().filter(|&&id| model.edge(id).is_transition()) {
            leaving.add(model.edge(id).letter(), Some(model.edge(id).target()), crossed.clone().chain([(0, id)]))?;
        }
    }
    Ok(())
}

/// Whether a model without ε-transitions has a run on the empty word that weighs something.
pub(crate) fn has_weighted_empty_run(model: &Model) -> bool {
    model.initial_edges().iter().any(|&entry| {
        let endings = reading(model, edges_of(model, model.edge(entry).target()), None);
        endings.iter().any(|&id| model.weight(entry).followed_by(&model.weight(id)) != model.measure().neutral())
    })
}
