//! An id for each pair of nodes that has been seen, in the order of arrival.

use hashbrown::HashTable;

use crate::budget::{Budget, Limit};
use crate::graph::{Id, Node, Table, id_type, prefetch};

id_type! {
    /// A pair of nodes that one word reaches.
    pub(crate) PairId
}

impl PairId {
    pub(crate) const START: Self = Self(0);
    pub(crate) const END: Self = Self(1);
}

/// How many pairs are moved into a new lookup table between two polls of the budget.
const INSTALMENT: usize = 4096;

pub(super) struct PairIndex {
    pub(super) pairs: Table<PairId, [Node; 2]>,
    sizes: [usize; 2],
    lookup: Lookup,
    /// How many pairs are missing from the lookup, while it is being replaced. They are the first ones.
    missing: usize,
}

enum Lookup {
    /// A hash table of ids. Unlike the interner's index it stores no hashes, as they would double its size.
    Sparse(HashTable<PairId>),
    /// Each pair's id plus one, or 0.
    Dense(Vec<u32>),
}

#[inline]
fn cell([row, column]: [Node; 2], [_, columns]: [usize; 2]) -> usize {
    row.index() * columns + column.index()
}

#[inline]
fn hash(pair: [Node; 2], sizes: [usize; 2]) -> u64 {
    (cell(pair, sizes) as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(26)
}

impl PairIndex {
    /// For graphs with these numbers of nodes.
    pub(super) fn new(sizes: [usize; 2]) -> Self {
        Self { pairs: Table::default(), sizes, lookup: Lookup::Sparse(HashTable::new()), missing: 0 }
    }

    /// Replaces the lookup table if it is nearly full. A large hash table that grew by itself would ignore the budget
    /// for many seconds. After an error, a call must succeed before any further pair is numbered.
    pub(super) fn make_room(&mut self, budget: &Budget) -> Result<(), Limit> {
        let Self { pairs, sizes, lookup, missing } = self;
        if let Lookup::Sparse(table) = lookup {
            let cells = sizes[0].saturating_mul(sizes[1]);
            // A plain table is quicker, and affordable once a sixteenth of it is in use.
            if pairs.len() * 16 >= cells {
                budget.ensure_room_for(cells, size_of::<u32>())?;
                (*lookup, *missing) = (Lookup::Dense(vec![0; cells]), pairs.len());
            } else if pairs.len() + pairs.len() / 32 >= table.capacity() {
                budget.ensure_room_to_insert::<PairId>(table.capacity(), table.capacity())?;
                let capacity = 2 * std::mem::take(table).capacity();
                (*table, *missing) = (HashTable::with_capacity(capacity), pairs.len());
            }
        }
        while *missing > 0 {
            budget.poll()?;
            let start = missing.saturating_sub(INSTALMENT);
            for id in (start..*missing).map(PairId::new) {
                let pair = pairs[id];
                match lookup {
                    Lookup::Dense(cells) => cells[cell(pair, *sizes)] = id.0 + 1,
                    Lookup::Sparse(table) => {
                        table.insert_unique(hash(pair, *sizes), id, |&known| hash(pairs[known], *sizes));
                    }
                }
            }
            *missing = start;
        }
        Ok(())
    }

    /// Fetches the places of pairs that are about to be numbered.
    pub(super) fn prefetch(&self, pairs: impl Iterator<Item = [Node; 2]>) {
        if let Lookup::Dense(cells) = &self.lookup {
            prefetch(pairs.map(|pair| cells[cell(pair, self.sizes)] as usize));
        }
    }

    #[inline(always)]
    pub(super) fn intern(&mut self, pair: [Node; 2]) -> PairId {
        let Self { pairs, sizes, lookup, .. } = self;
        let next = pairs.next_id();
        match lookup {
            Lookup::Dense(cells) => match &mut cells[cell(pair, *sizes)] {
                known @ 1.. => return PairId(*known - 1),
                free => *free = next.0 + 1,
            },
            Lookup::Sparse(table) => {
                if let Some(&known) = table.find(hash(pair, *sizes), |&known| pairs[known] == pair) {
                    return known;
                }
                table.insert_unique(hash(pair, *sizes), next, |&known| hash(pairs[known], *sizes));
            }
        }
        pairs.push(pair);
        next
    }
}
