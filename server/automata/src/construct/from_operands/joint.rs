//! The operators whose operands read one word together: add and restrict.
//!
//! Claim: a sum has one run for each choice of a run of every operand on one word, worth the sum of their values. A
//! restriction has the first operand's runs on the words that the second accepts.
//!
//! Why: all operands take their letters, and their entries, at once. Between two letters they take their ε-transitions
//! in turn, from the first operand to the last, so that no choice of runs can be interleaved in two ways. Under `sum`,
//! `avg`, `dsum` and `mod` a value is linear in the weights, given the word's length.

use smallvec::SmallVec;

use super::useful_part::{Built, Naming, UsefulPart, edges_of, reading};
use crate::budget::{Budget, Limit};
use crate::graph::{BEGIN, Digraph, FINISH, Node, START};
use crate::model::{EdgeId, Model, ModelBuilder, State};
use crate::normal::Normal;
use crate::weight::Combine;

#[derive(Clone, PartialEq, Eq, Hash)]
struct Together {
    states: SmallVec<[State; 4]>,
    /// The first operand that may still take an ε-transition.
    turn: usize,
}

pub(crate) fn add(operands: &[&Model], combine: Combine, budget: &Budget) -> Result<Built, Limit> {
    let first = operands[0];
    let letters = Vec::from_iter(operands.iter().map(|other| first.letters().found_in(other.letters())));
    let found = UsefulPart::<Together>::search(budget, |together, leaving| {
        let edges = |part: usize| edges_of(operands[part], together.map(|it| it.states[part]));
        let unread = |part: usize, is_epsilon: bool| {
            let all = reading(operands[part], edges(part), None).iter().copied();
            all.filter(move |&id| operands[part].edge(id).is_epsilon() == is_epsilon)
        };
        let first_with_epsilon = (0..operands.len()).find(|&part| unread(part, true).next().is_some());
        if let Some(together) = together {
            for (part, id) in (together.turn..operands.len()).flat_map(|it| unread(it, true).map(move |id| (it, id))) {
                let mut states = together.states.clone();
                states[part] = operands[part].edge(id).target().expect("a transition has a target");
                // If no earlier operand has an ε-transition here, the turn forbids nothing, and leaving it at 0 saves a
                // state.
                let turn = if first_with_epsilon < Some(part) { part } else { 0 };
                leaving.add(None, Some(Together { states, turn }), [(part, id)])?;
            }
        }
        for &id in edges(0).iter().filter(|&&id| !first.edge(id).is_epsilon()) {
            let (letter, mut choices) = (first.edge(id).letter(), vec![vec![id]]);
            for part in 1..operands.len() {
                let alike: Vec<EdgeId> = match letter.map(|letter| letters[part][letter as usize]) {
                    None => unread(part, false).collect(),
                    Some(None) => Vec::new(),
                    Some(theirs) => reading(operands[part], edges(part), theirs).to_vec(),
                };
                budget.ensure_room_for(choices.len().saturating_mul(alike.len()), 64 + 4 * part)?;
                let longer =
                    choices.iter().flat_map(|choice| alike.iter().map(move |&id| [choice, &[id][..]].concat()));
                choices = longer.map(|it| budget.spend(it.len() as u64).map(|()| it)).collect::<Result<_, _>>()?;
            }
            for choice in choices {
                let states: Option<_> = operands.iter().zip(&choice).map(|(it, &id)| it.edge(id).target()).collect();
                leaving.add(
                    letter,
                    states.map(|states| Together { states, turn: 0 }),
                    choice.into_iter().enumerate(),
                )?;
            }
        }
        Ok(())
    })?;
    let mut builder = ModelBuilder::like(first);
    builder.combine = combine;
    builder.states = found.names(Naming::Joined, budget, |together, name| {
        for (part, (operand, &state)) in operands.iter().zip(&together.states).enumerate() {
            name.extend([if part == 0 { "" } else { "&" }, operand.states().name(state)]);
        }
    })?;
    found.finish(builder, budget, |(part, id)| operands[part].weight(id))
}

/// The runs of `model` on the words that `filter` accepts. The filter is taken in its ε-free form, since the model's
/// measure may not allow ε. It accepts the empty word only if its own measure gives that word a value.
pub(crate) fn restrict(model: &Model, filter: &Normal, budget: &Budget) -> Result<Built, Limit> {
    let (graph, letters) = (filter.graph(), model.letters().found_in(filter.model.letters()));
    let found = UsefulPart::<(State, Node)>::search(budget, |pair, leaving| {
        let node = pair.map_or(START, |&(_, node)| node);
        for &id in edges_of(model, pair.map(|&(state, _)| state)) {
            budget.spend(1)?;
            let edge = model.edge(id);
            let theirs = match edge.letter() {
                None if edge.is_epsilon() => {
                    leaving.add(None, edge.target().map(|target| (target, node)), [(0, id)])?;
                    continue;
                }
                None => Some(if pair.is_none() { BEGIN } else { FINISH }),
                Some(letter) => letters[letter as usize],
            };
            for step in theirs.into_iter().flat_map(|letter| graph.reading(node, letter)) {
                let sources = [(0, id)].into_iter().chain(filter.edges(step).iter().map(|&id| (1, id)));
                leaving.add(edge.letter(), edge.target().map(|target| (target, graph.target(step))), sources)?;
            }
        }
        Ok(())
    })?;
    let mut builder = ModelBuilder::like(model);
    builder.states = found.names(Naming::Joined, budget, |&(state, node), name| {
        name.extend([model.states().name(state), "&", filter.model.states().name(filter.state(node))]);
    })?;
    found.finish(builder, budget, |(part, id)| if part == 0 { model.weight(id) } else { model.measure().neutral() })
}
