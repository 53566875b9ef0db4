//! Each state's edges, sorted, without repeats.

use super::{Edge, EdgeId, State};
use crate::graph::Buckets;
use crate::weight::Weight;

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Adjacency {
    /// Bucket 0 holds the initial entries, and bucket `s + 1` the edges of state `s`.
    leaving: Buckets<u32, EdgeId>,
    pub(super) duplicates: Vec<(EdgeId, EdgeId)>,
}

impl Adjacency {
    pub(super) fn of(states: usize, all: &[Edge], weight: impl Fn(EdgeId) -> Weight) -> Self {
        let bucket = |edge: &Edge| edge.source().map_or(0, |state| state + 1);
        let mut leaving = Buckets::group(states + 1, all.iter().map(bucket));
        let key = |id: EdgeId| all[id as usize].sort_key();
        let mut duplicates = Vec::new();
        for edges in leaving.iter_mut().filter(|edges| edges.len() > 1) {
            if edges.is_sorted_by(|&a, &b| key(a) < key(b)) {
                continue;
            }
            // Both sorts are stable. The first state of a lexicon has edges from all over the list, and reading each is
            // a cache miss, so a long list has its keys read just once.
            if edges.len() > 64 {
                edges.sort_by_cached_key(|&id| key(id));
            } else {
                edges.sort_by_key(|&id| key(id));
            }
            for parallel in edges.chunk_by(|&a, &b| key(a) == key(b)).filter(|parallel| parallel.len() > 1) {
                let mut by_weight = parallel.to_vec();
                by_weight.sort_by_cached_key(|&id| weight(id));
                for equal in by_weight.chunk_by(|&a, &b| weight(a) == weight(b)) {
                    duplicates.extend(equal[1..].iter().map(|&repeat| (repeat, equal[0])));
                }
            }
        }
        duplicates.sort_unstable();
        if !duplicates.is_empty() {
            leaving.retain(|id| duplicates.binary_search_by_key(&id, |&(repeat, _)| repeat).is_err());
        }
        Self { leaving, duplicates }
    }

    #[inline]
    pub(super) fn leaving(&self, state: Option<State>) -> &[EdgeId] {
        self.leaving.get(state.map_or(0, |state| state + 1))
    }
}
