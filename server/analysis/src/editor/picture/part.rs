//! The part of an automaton that is drawn: all of a small one, and a neighbourhood in a large one.

use std::collections::BTreeSet;

use wfa_automata::{EdgeId, Model, State};

/// An automaton of up to so many states and edges is drawn whole.
const WHOLE: (usize, usize) = (60, 200);
/// So many are added around what must be shown of a larger one.
const AROUND: (usize, usize) = (16, 40);
const MOST_ROUNDS: usize = 4;

#[derive(Default)]
pub(super) struct Part {
    pub(super) states: BTreeSet<State>,
    pub(super) edges: BTreeSet<EdgeId>,
    /// The states that have further edges.
    pub(super) open: BTreeSet<State>,
}

impl Part {
    /// With the cursor's `states` and `edges`, and those that are `traced`.
    pub(super) fn around(
        model: &Model,
        states: &[State],
        edges: &[EdgeId],
        traced: impl Iterator<Item = EdgeId>,
    ) -> Self {
        let is_repeat = |id: &EdgeId| model.duplicates().binary_search_by_key(id, |&(repeat, _)| repeat).is_ok();
        let all = || (0..model.edges().len() as EdgeId).filter(|id| !is_repeat(id));
        if model.states().len() <= WHOLE.0 && model.edges().len() <= WHOLE.1 {
            return Self {
                states: (0..model.states().len() as State).collect(),
                edges: all().collect(),
                ..Self::default()
            };
        }
        let ends = |id: EdgeId| [model.edge(id).source(), model.edge(id).target()].into_iter().flatten();
        let mut part = Self { edges: traced.chain(edges.iter().copied()).collect(), ..Self::default() };
        if states.is_empty() && part.edges.is_empty() {
            part.edges.extend(all().next());
        }
        part.states = part.edges.iter().flat_map(|&id| ends(id)).chain(states.iter().copied()).collect();
        let (most_states, most_edges) = (part.states.len() + AROUND.0, part.edges.len() + AROUND.1);
        let at_cursor: BTreeSet<State> = edges.iter().flat_map(|&id| ends(id)).chain(states.iter().copied()).collect();
        let mut frontier = if at_cursor.is_empty() { part.states.clone() } else { at_cursor };
        for _ in 0..MOST_ROUNDS {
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
            // Whether a state is initial or final is always shown.
            if !model.edge(id).is_transition() && part.edges.len() < 2 * most_edges + most_states {
                part.edges.insert(id);
            } else if !part.edges.contains(&id) {
                part.open.extend(ends(id).filter(|state| part.states.contains(state)));
            }
        }
        part
    }
}
