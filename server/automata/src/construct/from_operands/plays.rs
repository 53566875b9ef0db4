//! An automaton with only the plays of a strategy.
//!
//! Claim: the result has the operand's runs on the words that the strategy can play, and every such word begins an
//! accepted one.
//!
//! Why: it is the product with the strategy's positions. A strategy for the long run may stay away from all final
//! states, and trimming would then drop its plays. So where no final state can be reached any more, each round ends in a
//! state that accepts without a weight.
//!
//! Needs: no ε-transitions.

use super::useful_part::{Built, Naming, UsefulPart, edges_of, reading};
use crate::budget::{Budget, Limit};
use crate::evidence::Usefulness;
use crate::graph::Letter;
use crate::model::{Model, ModelBuilder, State};

/// A position of a strategy. Play starts in the first.
pub(crate) struct Stage {
    /// The letters that can be played, each with the next position.
    pub(crate) moves: Vec<(Letter, usize)>,
    pub(crate) ends_round: bool,
}

pub(crate) fn plays(
    model: &Model,
    usefulness: &[Usefulness],
    stages: &[Stage],
    budget: &Budget,
) -> Result<Built, Limit> {
    let search = |accepts_anyway: &dyn Fn(usize) -> bool| {
        UsefulPart::<(usize, State)>::search(budget, |key, leaving| {
            let edges = edges_of(model, key.map(|&(_, state)| state));
            let moves = key
                .into_iter()
                .flat_map(|&(stage, _)| &stages[stage].moves)
                .map(|&(letter, next)| (Some(letter), next));
            for (letter, next) in moves.chain([(None, 0)]) {
                for &id in reading(model, edges, letter) {
                    let target = model.edge(id).target();
                    if target.is_none_or(|state| usefulness[state as usize] == Usefulness::Useful) {
                        leaving.add(letter, target.map(|state| (next, state)), [(0, id)])?;
                    }
                }
            }
            match key {
                Some(&(stage, _)) if accepts_anyway(stage) => leaving.add(None, None, []),
                _ => Ok(()),
            }
        })
    };
    let (mut found, mut can_accept) = (search(&|_| false)?, vec![false; stages.len()]);
    found.states.iter().for_each(|&(stage, _)| can_accept[stage] = true);
    if can_accept.contains(&false) {
        found = search(&|stage| stages[stage].ends_round && !can_accept[stage])?;
    }
    let mut builder = ModelBuilder::like(model);
    builder.states =
        found.names(Naming::MayClash, budget, |&(_, state), name| name.push_str(model.states().name(state)))?;
    found.finish(builder, budget, |(_, id)| model.weight(id))
}
