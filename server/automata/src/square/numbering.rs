//! A number for each pair of nodes that has been seen, in the order of arrival.

use hashbrown::HashTable;

use crate::graph::{Node, touch};
use crate::{Budget, Limit};

/// How many pairs enter a new index between two polls.
const INSTALMENT: usize = 4096;

pub(super) struct Numbering {
    pub(super) pairs: Vec<[Node; 2]>,
    sizes: [usize; 2],
    index: Index,
    /// How many pairs are missing from the index, while it is being replaced. They are the first ones.
    missing: usize,
}

enum Index {
    /// Unlike a catalog's index it stores no hashes, which would double its size.
    Sparse(HashTable<Node>),
    /// Each pair's number plus one.
    Dense(Vec<Node>),
}

#[inline]
fn cell([row, column]: [Node; 2], [_, columns]: [usize; 2]) -> usize {
    row as usize * columns + column as usize
}

#[inline]
fn hash(pair: [Node; 2], sizes: [usize; 2]) -> u64 {
    (cell(pair, sizes) as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(26)
}

impl Numbering {
    /// For graphs with these numbers of nodes.
    pub(super) fn new(sizes: [usize; 2]) -> Self {
        Self { pairs: Vec::new(), sizes, index: Index::Sparse(HashTable::new()), missing: 0 }
    }

    /// Replaces an index that is nearly full. Left to grow by itself, a large one would ignore the budget for many
    /// seconds. After an error, this must succeed before anything is numbered again.
    pub(super) fn make_room(&mut self, budget: &Budget) -> Result<(), Limit> {
        let Self { pairs, sizes, index, missing } = self;
        if let Index::Sparse(table) = index {
            let cells = sizes[0].saturating_mul(sizes[1]);
            // A plain table is quicker, and affordable once a sixteenth of it is in use.
            if pairs.len() * 16 >= cells {
                (*index, *missing) = (Index::Dense(vec![0; cells]), pairs.len());
            } else if pairs.len() + pairs.len() / 32 >= table.capacity() {
                let capacity = 2 * std::mem::take(table).capacity();
                (*table, *missing) = (HashTable::with_capacity(capacity), pairs.len());
            }
        }
        while *missing > 0 {
            budget.poll()?;
            let start = missing.saturating_sub(INSTALMENT);
            for (number, &pair) in (start as Node..).zip(&pairs[start..*missing]) {
                match index {
                    Index::Dense(cells) => cells[cell(pair, *sizes)] = number + 1,
                    Index::Sparse(table) => {
                        table.insert_unique(hash(pair, *sizes), number, |&known| hash(pairs[known as usize], *sizes));
                    }
                }
            }
            *missing = start;
        }
        Ok(())
    }

    /// Fetches the places of pairs that are about to be numbered.
    pub(super) fn touch(&self, pairs: impl Iterator<Item = [Node; 2]>) {
        if let Index::Dense(cells) = &self.index {
            touch(pairs.map(|pair| cells[cell(pair, self.sizes)]));
        }
    }

    #[inline]
    pub(super) fn number(&mut self, pair: [Node; 2]) -> Node {
        let Self { pairs, sizes, index, .. } = self;
        let next = pairs.len() as Node;
        match index {
            Index::Dense(cells) => match &mut cells[cell(pair, *sizes)] {
                known @ 1.. => return *known - 1,
                free => *free = next + 1,
            },
            Index::Sparse(table) => {
                if let Some(&known) = table.find(hash(pair, *sizes), |&known| pairs[known as usize] == pair) {
                    return known;
                }
                table.insert_unique(hash(pair, *sizes), next, |&known| hash(pairs[known as usize], *sizes));
            }
        }
        pairs.push(pair);
        next
    }
}
