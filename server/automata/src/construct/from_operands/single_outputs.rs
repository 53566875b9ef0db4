//! A transducer that writes at most one symbol on each transition, and none on its entries.
//!
//! A longer output becomes a chain of edges through new states. The first edge of a chain keeps the number of the edge
//! that it replaces, and the others come after all of the original's. So a run is traced back by dropping those.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use crate::budget::{Budget, Limit};
use crate::graph::Gradual;
use crate::model::{Edge, EdgeId, Model, ModelBuilder, State};
use crate::weight::{Phrase, Weight};

pub(super) fn with_single_outputs<'a>(model: &'a Model, budget: &Budget) -> Result<Cow<'a, Model>, Limit> {
    let outputs = &model.columns().outputs;
    let fits = |id: EdgeId| outputs[id as usize].len() <= usize::from(model.edge(id).is_transition());
    let all = 0..model.edges().len() as EdgeId;
    if all.clone().all(fits) {
        return Ok(Cow::Borrowed(model));
    }
    let mut builder = ModelBuilder::like(model);
    builder.states = model.states().clone();
    let (mut firsts, mut others) = (FxHashMap::<EdgeId, (Edge, Weight)>::default(), Vec::new());
    let repeated = FxHashMap::from_iter(model.duplicates().iter().copied());
    for id in all {
        budget.spend(1 + outputs[id as usize].len() as u64)?;
        let (edge, weight) = match fits(id) {
            true => (model.edge(id), model.weight(id)),
            // A repeated edge shares the chain of the edge that it repeats. With a chain of its own it would be a
            // further run.
            false => {
                // Each symbol gets an edge, and a state that is named after one at the end of the chain.
                let ends = model.edge(id).source().into_iter().chain(model.edge(id).target());
                let name = ends.map(|state| model.states().name(state).len()).sum::<usize>();
                budget.ensure_room_for(outputs[id as usize].len() + 2, name + 4 * size_of::<(Edge, Weight)>())?;
                let first = firsts.entry(*repeated.get(&id).unwrap_or(&id)).or_insert_with(|| {
                    let mut edges = chain(model, id, &mut builder).into_iter();
                    let first = edges.next().expect("a chain has two edges or more");
                    edges.for_each(|edge| others.push_gradually(edge));
                    first
                });
                first.clone()
            }
        };
        builder.add(edge, weight).expect("the model allowed these weights");
    }
    builder.ensure_room_for(model.edges().len() + others.len(), budget)?;
    builder.reserve(others.len());
    for (edge, weight) in others {
        builder.add(edge, weight).expect("a transducer allows ε-transitions");
    }
    Ok(Cow::Owned(builder.finish()))
}

/// The chain that replaces one edge. Its first edge reads the letter and has the number. The new states are called
/// `p~7` after a state `p` at one end.
fn chain(model: &Model, id: EdgeId, builder: &mut ModelBuilder) -> Vec<(Edge, Weight)> {
    let (edge, output) = (model.edge(id), &model.columns().outputs[id as usize]);
    let symbols = output.symbols().map(|(symbol, _)| Some(symbol));
    let entry = |end: Option<State>| end.is_none().then_some(None);
    let written = Vec::from_iter(entry(edge.source()).into_iter().chain(symbols).chain(entry(edge.target())));
    let near = model.states().name(edge.source().or(edge.target()).expect("an edge has a state"));
    let (mut source, mut edges) = (edge.source(), Vec::new());
    for (place, &symbol) in written.iter().enumerate() {
        let number = builder.states.len() - model.states().len() + 1;
        let target = match place + 1 < written.len() {
            true => Some(builder.states.push_distinct(&format!("{near}~{number}"))),
            false => edge.target(),
        };
        let link = match (source, target) {
            (Some(source), Some(target)) => Edge::transition(source, edge.letter().filter(|_| place == 0), target),
            (Some(state), None) => Edge::accepting(state),
            (None, state) => Edge::initial(state.expect("an initial entry has a target")),
        };
        let mut weight = if place == 0 { model.weight(id) } else { model.measure().neutral() };
        if let Weight::Word(output) | Weight::WordSum(output, _) = &mut weight {
            *output = Phrase::from_iter(symbol);
        }
        edges.push((link, weight));
        source = target;
    }
    edges
}
