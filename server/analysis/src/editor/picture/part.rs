//! The part of an automaton that is drawn. A small automaton is drawn whole. Of a large automaton, only the evidence is
//! drawn, or the neighbourhood of the cursor if there is no evidence.

use std::collections::BTreeSet;

use wfa_automata::{EdgeId, Model, State};

/// The most states and edges of an automaton that is drawn whole.
const WHOLE: (usize, usize) = (60, 200);
/// Replaces `WHOLE` when there is evidence to show, which would be hard to find in a larger picture.
const WHOLE_WITH_EVIDENCE: (usize, usize) = (25, 60);
/// The most states and edges that are added around the cursor when there is no evidence.
const AROUND: (usize, usize) = (12, 20);
const MOST_ROUNDS: usize = 4;

#[derive(Default)]
pub(super) struct Part {
    pub(super) states: BTreeSet<State>,
    pub(super) edges: BTreeSet<EdgeId>,
    /// The drawn states that have edges which are not drawn.
    pub(super) open: BTreeSet<State>,
}

impl Part {
    /// Chooses the part to draw. It includes the `states` and `edges` at the cursor, and the edges of `evidence`.
    pub(super) fn around(model: &Model, states: &[State], edges: &[EdgeId], evidence: &[EdgeId]) -> Self {
        let all = || (0..model.edges().len() as EdgeId).filter(|&id| !is_repeat(model, id));
        let whole = if evidence.is_empty() { WHOLE } else { WHOLE_WITH_EVIDENCE };
        if model.states().len() <= whole.0 && model.edges().len() <= whole.1 {
            return Self {
                states: (0..model.states().len() as State).collect(),
                edges: all().collect(),
                ..Self::default()
            };
        }
        let ends = |id: EdgeId| [model.edge(id).source(), model.edge(id).target()].into_iter().flatten();
        let mut part = Self { edges: evidence.iter().chain(edges).copied().collect(), ..Self::default() };
        if states.is_empty() && part.edges.is_empty() {
            part.edges.extend(all().next());
        }
        part.states = part.edges.iter().flat_map(|&id| ends(id)).chain(states.iter().copied()).collect();
        let (most_states, most_edges) = (part.states.len() + AROUND.0, part.edges.len() + AROUND.1);
        let mut frontier = part.states.clone();
        for _ in 0..if evidence.is_empty() { MOST_ROUNDS } else { 0 } {
            let mut next = BTreeSet::new();
            for id in all().filter(|&id| ends(id).any(|state| frontier.contains(&state))) {
                let new = ends(id).find(|state| !part.states.contains(state));
                if part.edges.len() < most_edges && (new.is_none() || part.states.len() < most_states) {
                    part.edges.insert(id);
                    part.states.extend(new);
                    next.extend(new);
                }
            }
            frontier = next;
        }
        for id in all().filter(|&id| ends(id).any(|state| part.states.contains(&state))) {
            // Initial and final edges are added beyond `most_edges`, so that a drawn state shows whether it is
            // initial or final.
            if !model.edge(id).is_transition() && part.edges.len() < 2 * most_edges + most_states {
                part.edges.insert(id);
            } else if !part.edges.contains(&id) {
                part.open.extend(ends(id).filter(|state| part.states.contains(state)));
            }
        }
        part
    }
}

/// Whether the edge `id` is a duplicate of an earlier edge.
pub(super) fn is_repeat(model: &Model, id: EdgeId) -> bool {
    model.duplicates().binary_search_by_key(&id, |&(repeat, _)| repeat).is_ok()
}
