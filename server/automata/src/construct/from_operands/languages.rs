//! The operators that look only at which words are accepted: the words of one tape, and except.
//!
//! Claim: a tape's automaton accepts the words that the operand's runs read, or write, each with the value 0. An
//! exception has the first operand's runs on the words that the second rejects.
//!
//! Why: the first is a copy with other labels. The second is a product with the filter's subset construction, which has
//! exactly one run on every word, so that no run of the operand is lost or doubled.

use super::single_outputs::with_single_outputs;
use super::useful_part::{Built, Naming, UsefulPart, edges_of};
use crate::budget::{Budget, Limit};
use crate::explore::{NodeSets, SetId};
use crate::graph::{BEGIN, Digraph, END, FINISH, Node, START};
use crate::model::{Model, ModelBuilder, Names, State};
use crate::normal::Valued;
use crate::weight::Measure;

/// The words that an automaton accepts. The empty word is among them only if the measure gives it a value.
pub(crate) fn input(valued: &Valued, budget: &Budget) -> Result<Built, Limit> {
    let (graph, model) = (valued.graph(), &valued.model);
    let found = UsefulPart::<Node>::search(budget, |node, leaving| {
        graph.leaving(node.copied().unwrap_or(START)).try_for_each(|id| {
            let (step, sources) = (graph.step(id), valued.edges(id).iter().map(|&edge| (0, edge)));
            leaving.add(step.reads(), Some(step.target).filter(|&target| target != END), sources)
        })
    })?;
    let names =
        found.names(Naming::MayClash, budget, |&node, name| name.push_str(model.states().name(valued.state(node))))?;
    unweighted(found, names, model.letters(), budget)
}

/// The words that a transducer writes. The sources of its edges are numbered as in [`with_single_outputs`].
pub(crate) fn output(transducer: &Model, budget: &Budget) -> Result<Built, Limit> {
    let model = &*with_single_outputs(transducer, budget)?;
    let found = UsefulPart::<State>::search(budget, |state, leaving| {
        edges_of(model, state.copied()).iter().try_for_each(|&id| {
            let symbol = model.columns().outputs[id as usize].symbols().next().map(|(symbol, _)| symbol);
            leaving.add(symbol, model.edge(id).target(), [(0, id)])
        })
    })?;
    let names = found.names(Naming::Distinct, budget, |&state, name| name.push_str(model.states().name(state)))?;
    unweighted(found, names, model.outputs(), budget)
}

fn unweighted<Key: Clone + Eq + std::hash::Hash>(
    found: UsefulPart<Key>,
    states: Names,
    letters: &Names,
    budget: &Budget,
) -> Result<Built, Limit> {
    let mut builder = ModelBuilder::new(Measure::Sum).expect("`sum` has no parameter");
    (builder.states, builder.letters) = (states, letters.clone());
    found.finish(builder, budget, |_| Measure::Sum.neutral())
}

/// The runs of `model` on the words that `filter` rejects. A state is named after the model's, with the number of the
/// filter's subset. That number is 0 once the filter has no run left.
pub(crate) fn except(model: &Model, filter: &Valued, budget: &Budget) -> Result<Built, Limit> {
    let (letters, mut sets) = (model.letters().found_in(filter.model.letters()), NodeSets::new(filter.graph()));
    let found = UsefulPart::<(State, SetId)>::search(budget, |pair, leaving| {
        let set = pair.map_or(NodeSets::FIRST, |&(_, set)| set);
        for &id in edges_of(model, pair.map(|&(state, _)| state)) {
            let edge = model.edge(id);
            let next = match edge.letter() {
                None if edge.is_epsilon() => set,
                None => sets.after(set, Some(if pair.is_none() { BEGIN } else { FINISH }), budget)?,
                Some(letter) => sets.after(set, letters[letter as usize], budget)?,
            };
            if edge.target().is_some() || next == NodeSets::EMPTY {
                leaving.add(edge.letter(), edge.target().map(|target| (target, next)), [(0, id)])?;
            }
        }
        Ok(())
    })?;
    let mut builder = ModelBuilder::like(model);
    builder.states = found.names(Naming::Joined, budget, |&(state, set), name| {
        name.extend([model.states().name(state), "&", itoa::Buffer::new().format(set)]);
    })?;
    found.finish(builder, budget, |(_, id)| model.weight(id))
}
