//! The unambiguous form of a functional automaton.
//!
//! Claim: the result has one accepting run for each accepted word: the first, in the order of the steps. It has that
//! run's weights, so a functional automaton keeps its values.
//!
//! Why: a node of the result is a node of the original, with the set of the nodes that earlier runs on the same word
//! have reached. A run that comes to a node in that set can only go on as an earlier run can, so it is cut off. The end
//! is one node, so just the first run gets there.
//!
//! Needs: a trim, ε-free automaton. The result can be exponentially larger.
//!
//! Paper: Lemma 2.3.

use std::sync::Arc;

use super::derivation::{Derivation, Origin, Origins, inner_nodes};
use crate::budget::{Budget, Limit};
use crate::evidence::Construction;
use crate::graph::{Digraph, END, Id, Ids, Interner, Node, START, Step};
use crate::model::{ModelBuilder, Names, State};
use crate::normal::Normal;

pub(crate) fn disambiguate(normal: &Normal, budget: &Budget) -> Result<(Construction, Origins), Limit> {
    let (graph, mut found) = (normal.graph(), Interner::<Node, Node, Node>::new());
    for node in [START, END] {
        found.intern(node, &[]);
    }
    let (mut derivation, mut source) = (Derivation::default(), START);
    while source < found.next_id() {
        let (node, earlier) = (*found.head(source), found.list(source).to_vec());
        for id in graph.leaving(node) {
            let Step { letter, target, .. } = graph.step(id);
            let of_earlier_runs = earlier.iter().flat_map(|&other| graph.reading(other, letter));
            let earlier_choices = Ids { end: id, ..graph.reading(node, letter) };
            let mut reached: Vec<Node> = of_earlier_runs.chain(earlier_choices).map(|it| graph.target(it)).collect();
            budget.spend((1 + earlier.len() + reached.len()) as u64)?;
            reached.sort_unstable();
            reached.dedup();
            if reached.binary_search(&target).is_err() {
                derivation.add(Step { source, letter, target: found.intern(target, &reached) }, [Origin::sole(id)])?;
            }
        }
        source = source.next();
    }
    let mut derivation = derivation.trimmed(found.len(), budget)?;
    let nodes = inner_nodes(derivation.steps().iter().copied(), found.len());
    derivation.renumber(found.len(), &nodes);
    let mut builder = ModelBuilder::like(&normal.model);
    let states = nodes.iter().map(|&node| normal.state(*found.head(node)));
    builder.states = names_of_copies(normal.model.states(), states, budget)?;
    let (model, origins) = derivation.into_model(builder, |_, from| normal.weight(from[0].step, budget), budget)?;
    Ok((Construction { model: Arc::new(model), members: Vec::new(), combined: false }, origins))
}

/// The copies of a state `p` are `p`, `p_2`, `p_3` and so on.
pub(super) fn names_of_copies(
    original: &Names,
    states: impl Iterator<Item = State>,
    budget: &Budget,
) -> Result<Names, Limit> {
    let (mut names, mut copies) = (Names::new(), vec![1; original.len()]);
    for state in states {
        names.ensure_room_for(original.name(state), budget)?;
        let mut name = original.name(state).to_owned();
        while names.find(&name).is_some() {
            copies[state as usize] += 1;
            name = format!("{}_{}", original.name(state), copies[state as usize]);
        }
        names.push_new(&name);
    }
    Ok(names)
}
