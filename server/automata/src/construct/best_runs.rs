//! The best runs of an automaton, as an automaton.
//!
//! Claim: its accepting runs are copies of best runs, with their own weights. It has every best run that the subsets
//! keep, or just one for each word.
//!
//! Why: a state of the result is a member of a weighted subset, and a step is kept only if it gives its target member
//! exactly its residual. So every run to a state is a best run to that member, and every accepting run is a best run on
//! its word. To keep just one, only one step may enter each state from each subset on each letter. A word fixes its
//! subsets, so going back from the end then leaves no choice.
//!
//! Needs: subsets of the automaton's own gains. If they have not ended, the result has only the words that they cover.

use rustc_hash::FxHashSet;

use super::derivation::{Derivation, Origin, Origins, inner_nodes};
use super::disambiguate::names_of_copies;
use crate::budget::{Budget, Limit};
use crate::explore::{BestSubsets, Gains};
use crate::graph::{Digraph, Id, Node, Step, Table};
use crate::model::{Model, ModelBuilder};
use crate::normal::Normal;

/// Which of a word's best runs to keep.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Keeping {
    All,
    One,
}

pub(crate) fn best_runs(
    normal: &Normal,
    gains: &Gains,
    subsets: &BestSubsets,
    keeping: Keeping,
    budget: &Budget,
) -> Result<(Model, Origins), Limit> {
    // The members of all subsets, one after another, become the nodes of the result. The first two are the start and
    // the end.
    let (mut originals, mut first) = (Table::<Node, Node>::default(), Table::<Node, usize>::default());
    for subset in subsets.subsets() {
        budget.ensure_room_for(subsets.members(subset).len(), size_of::<Node>())?;
        first.push(originals.len());
        originals.extend(subsets.members(subset).iter().map(|&(node, _)| node));
    }
    let (mut derivation, mut divisors) = (Derivation::default(), &subsets.divisors[..]);
    for leaving in subsets.steps.chunk_by(|a, b| a.source == b.source) {
        let own_divisors = divisors.split_off(..leaving.len()).expect("each step has a divisor");
        let (subset, mut entered) = (leaving[0].source, FxHashSet::default());
        for (source, (node, residual)) in (first[subset]..).map(Node::new).zip(subsets.members(subset)) {
            for id in gains.graph.leaving(*node) {
                budget.spend(1 + residual.extra_work())?;
                let Step { letter, target, .. } = gains.graph.step(id);
                let way = leaving.partition_point(|step| step.letter < letter);
                let Some(offset) = first.get(leaving[way].target) else { continue };
                let members = subsets.members(leaving[way].target);
                let Ok(place) = members.binary_search_by_key(&target, |&(node, _)| node) else { continue };
                let is_best = gains.later(residual) + &gains.of[id] == &own_divisors[way] + &members[place].1;
                if is_best && (keeping == Keeping::All || entered.insert((letter, target))) {
                    let target = Node::new(offset + place);
                    derivation.add(Step { source, letter, target }, [Origin::sole(id)])?;
                }
            }
        }
    }
    let mut derivation = derivation.trimmed(originals.len(), budget)?;
    let nodes = inner_nodes(derivation.steps().iter().copied(), originals.len());
    derivation.renumber(originals.len(), &nodes);
    let mut builder = ModelBuilder::like(&normal.model);
    let states = nodes.iter().map(|&node| normal.state(originals[node]));
    builder.states = names_of_copies(normal.model.states(), states, budget)?;
    derivation.into_model(builder, |_, from| normal.weight(from[0].step, budget), budget)
}
