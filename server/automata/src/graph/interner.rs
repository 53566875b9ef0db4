//! Ids for the things that a search finds, which may be a hundred million.
//!
//! A plain hash map of that size ignores the budget for seconds each time it grows, and again when it is freed.

use std::hash::{BuildHasher, Hash};

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use super::{Gradual, Id, Table};

/// An index is split into `1 << SHARD_BITS` tables once it has this many keys. A smaller index is one table, which
/// takes less memory.
const LARGE: usize = 900_000;
const SHARD_BITS: u32 = 6;

/// A hash table from keys to their numbers, which leaves storing the keys to the caller. It grows one shard at a time,
/// and needs to read no key for that.
pub(crate) struct HashIndex {
    /// Each entry is 32 bits of a key's hash, and the key's number.
    shards: Vec<HashTable<(u32, u32)>>,
}

impl Default for HashIndex {
    fn default() -> Self {
        Self { shards: vec![HashTable::new()] }
    }
}

impl HashIndex {
    /// The number of `key`. If the index has no number for which `has_key` is true, `new` is added and returned.
    #[inline]
    pub(crate) fn intern<I: Id>(&mut self, key: impl Hash, new: I, has_key: impl Fn(I) -> bool) -> I {
        let half = FxBuildHasher.hash_one(key) as u32;
        if let Some(&(_, known)) =
            self.shard(half).find(widen(half), |&(other, known)| other == half && has_key(I::new(known as usize)))
        {
            return I::new(known as usize);
        }
        if self.shards.len() == 1 && self.shards[0].len() == LARGE {
            let whole = std::mem::replace(&mut self.shards, vec![HashTable::new(); 1 << SHARD_BITS]);
            whole.into_iter().flatten().for_each(|(half, number)| self.insert(half, number));
        }
        self.insert(half, new.index() as u32);
        new
    }

    #[inline]
    fn insert(&mut self, half: u32, number: u32) {
        self.shard(half).insert_unique(widen(half), (half, number), |&(half, _)| widen(half));
    }

    #[inline]
    fn shard(&mut self, half: u32) -> &mut HashTable<(u32, u32)> {
        let (mixed, last) = (half.wrapping_mul(0x9e37_79b9) >> (32 - SHARD_BITS), self.shards.len() - 1);
        &mut self.shards[mixed as usize & last]
    }
}

/// Repeats the 32 bits, because a hash table uses both the highest and the lowest bits of a hash.
#[inline]
fn widen(half: u32) -> u64 {
    u64::from(half) << 32 | u64::from(half)
}

/// Different entries, each a head and a list, numbered in the order of their arrival and stored end to end.
pub(crate) struct Interner<I, Head, Item> {
    /// Each entry's head, and the place in `items` where its list ends.
    heads: Table<I, (Head, usize)>,
    items: Vec<Item>,
    index: HashIndex,
}

impl<I: Id, Head: Eq + Hash, Item: Clone + Eq + Hash> Interner<I, Head, Item> {
    pub(crate) fn new() -> Self {
        Self { heads: Table::default(), items: Vec::new(), index: HashIndex::default() }
    }

    pub(crate) fn len(&self) -> usize {
        self.heads.len()
    }

    /// The id that the next new entry will get.
    pub(crate) fn next_id(&self) -> I {
        self.heads.next_id()
    }

    pub(crate) fn head(&self, id: I) -> &Head {
        &self.heads[id].0
    }

    pub(crate) fn list(&self, id: I) -> &[Item] {
        list_of(&self.heads, &self.items, id.index())
    }

    /// The id of an entry, which is added if it is new.
    pub(crate) fn intern(&mut self, head: Head, list: &[Item]) -> I {
        let (new, Self { heads, items, index }) = (self.next_id(), self);
        let has_key = |known: I| heads[known].0 == head && list_of(heads, items, known.index()) == list;
        let id = index.intern((&head, list), new, has_key);
        if id == new {
            items.make_room(list.len());
            items.extend_from_slice(list);
            heads.push((head, items.len()));
        }
        id
    }

    /// Uses up the next id for an entry with an empty list. The entry is not indexed, so [`intern`](Self::intern) never
    /// returns it.
    pub(crate) fn reserve(&mut self, head: Head) {
        self.heads.push((head, self.items.len()));
    }
}

fn list_of<'a, Head, Item>(heads: &[(Head, usize)], items: &'a [Item], index: usize) -> &'a [Item] {
    let start = index.checked_sub(1).map_or(0, |before| heads[before].1);
    &items[start..heads[index].1]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[derive(Clone, PartialEq, Eq)]
    struct Colliding(u8);

    impl Hash for Colliding {
        fn hash<H: std::hash::Hasher>(&self, _: &mut H) {}
    }

    #[test]
    fn numbers_outlast_the_split() {
        let mut interner = Interner::<u32, _, _>::new();
        for _ in 0..2 {
            assert!((0..LARGE as u32 + 1000).all(|number| interner.intern((), &[number]) == number));
        }
    }

    #[test]
    fn entries_with_one_hash_stay_apart() {
        let mut interner = Interner::<u32, _, _>::new();
        interner.reserve(Colliding(0));
        let entries = [(0, vec![]), (0, vec![1]), (0, vec![2]), (1, vec![1]), (0, vec![1]), (0, vec![])];
        let numbers = entries
            .map(|(head, list)| interner.intern(Colliding(head), &Vec::from_iter(list.into_iter().map(Colliding))));
        assert_eq!(numbers, [1, 2, 3, 4, 2, 1]);
    }
}
