//! Shortest paths in a model as it is written, ε-transitions included.

use std::collections::VecDeque;
use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::{EdgeId, Model, State};
use crate::budget::{Budget, Limit};

impl Model {
    /// A path from `from` to `to` with the fewest edges, but at least one edge. The list is empty if there is no such
    /// path. As `from`, `None` means that the path begins with an initial entry, and as `to` that it ends with a final
    /// entry.
    pub(crate) fn shortest_path(
        &self,
        from: Option<State>,
        to: Option<State>,
        budget: &Budget,
    ) -> Result<Vec<EdgeId>, Limit> {
        let first = from.map_or(self.initial_edges(), |state| self.edges_from(state));
        let (mut entered_by, mut pending) = (FxHashMap::default(), VecDeque::from_iter(first.iter().copied()));
        while let Some(id) = pending.pop_front().filter(|_| !entered_by.contains_key(&to)) {
            budget.spend(1)?;
            let target = self.edge(id).target();
            if let Entry::Vacant(entry) = entered_by.entry(target) {
                entry.insert(id);
                pending.extend(target.into_iter().flat_map(|state| self.edges_from(state)));
            }
        }
        let earlier = |id: &EdgeId| Some(self.edge(*id).source()).filter(|&it| it != from).map(|it| entered_by[&it]);
        let mut path = Vec::from_iter(std::iter::successors(entered_by.get(&to).copied(), earlier));
        path.reverse();
        Ok(path)
    }
}
