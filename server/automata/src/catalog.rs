//! Numbers for the things that a search finds, which may be a hundred million.
//!
//! A plain hash map of that size ignores the budget for seconds each time it grows, and again when it is freed.

use std::hash::{BuildHasher, Hash};

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

/// An index is split into `1 << SHARD_BITS` tables once it has so many keys. Until then, one takes less memory.
const LARGE: usize = 900_000;
const SHARD_BITS: u32 = 6;

/// Finds the number of a key that is stored elsewhere. It grows a shard at a time, and reads no key for that.
pub(crate) struct Index {
    /// Each number with half of its key's hash.
    shards: Vec<HashTable<(u32, u32)>>,
}

impl Default for Index {
    fn default() -> Self {
        Self { shards: vec![HashTable::new()] }
    }
}

impl Index {
    /// The known number that `has_key`, or else `new`, which is known from then on.
    #[inline]
    pub(crate) fn number(&mut self, key: impl Hash, new: u32, has_key: impl Fn(u32) -> bool) -> u32 {
        let half = FxBuildHasher.hash_one(key) as u32;
        if let Some(&(_, known)) = self.shard(half).find(widen(half), |&(other, known)| other == half && has_key(known))
        {
            return known;
        }
        if self.shards.len() == 1 && self.shards[0].len() == LARGE {
            let whole = std::mem::replace(&mut self.shards, vec![HashTable::new(); 1 << SHARD_BITS]);
            whole.into_iter().flatten().for_each(|(half, number)| self.insert(half, number));
        }
        self.insert(half, new);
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

/// A table takes bits from both ends of a hash.
#[inline]
fn widen(half: u32) -> u64 {
    u64::from(half) << 32 | u64::from(half)
}

/// Different entries, each a head and a list, numbered in the order of their arrival and stored end to end.
pub(crate) struct Catalog<Head, Item> {
    /// Each with the place where its list ends.
    heads: Vec<(Head, usize)>,
    items: Vec<Item>,
    index: Index,
}

impl<Head: Eq + Hash, Item: Clone + Eq + Hash> Catalog<Head, Item> {
    pub(crate) fn new() -> Self {
        Self { heads: Vec::new(), items: Vec::new(), index: Index::default() }
    }

    pub(crate) fn len(&self) -> u32 {
        self.heads.len() as u32
    }

    pub(crate) fn head(&self, number: u32) -> &Head {
        &self.heads[number as usize].0
    }

    pub(crate) fn list(&self, number: u32) -> &[Item] {
        list_of(&self.heads, &self.items, number)
    }

    pub(crate) fn number(&mut self, head: Head, list: &[Item]) -> u32 {
        let (new, Self { heads, items, index }) = (self.len(), self);
        let has_key = |known: u32| heads[known as usize].0 == head && list_of(heads, items, known) == list;
        let number = index.number((&head, list), new, has_key);
        if number == new {
            items.extend_from_slice(list);
            heads.push((head, items.len()));
        }
        number
    }

    /// Gives the next number to an entry with an empty list, which no other is taken for.
    pub(crate) fn set_aside(&mut self, head: Head) {
        self.heads.push((head, self.items.len()));
    }
}

fn list_of<'a, Head, Item>(heads: &[(Head, usize)], items: &'a [Item], number: u32) -> &'a [Item] {
    let start = number.checked_sub(1).map_or(0, |before| heads[before as usize].1);
    &items[start..heads[number as usize].1]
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
        let mut catalog = Catalog::new();
        for _ in 0..2 {
            assert!((0..LARGE as u32 + 1000).all(|number| catalog.number((), &[number]) == number));
        }
    }

    #[test]
    fn entries_with_one_hash_stay_apart() {
        let mut catalog = Catalog::new();
        catalog.set_aside(Colliding(0));
        let entries = [(0, vec![]), (0, vec![1]), (0, vec![2]), (1, vec![1]), (0, vec![1]), (0, vec![])];
        let numbers = entries
            .map(|(head, list)| catalog.number(Colliding(head), &Vec::from_iter(list.into_iter().map(Colliding))));
        assert_eq!(numbers, [1, 2, 3, 4, 2, 1]);
    }
}
