//! Interned names.

use std::fmt;
use std::hash::{BuildHasher, Hash, Hasher};
use std::sync::OnceLock;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use crate::budget::{Budget, Limit};
use crate::graph::{Gradual, growth};

/// Distinct names, numbered from 0 in the order of their arrival and stored in one buffer.
#[derive(Clone, Default)]
pub struct Names {
    text: String,
    ends: Vec<u32>,
    /// Built at the first look-up, because the states of a large construction are never looked up.
    index: OnceLock<HashTable<u32>>,
}

impl Names {
    /// A new state is named by its number if joining its parts' names would take more bytes than this. Otherwise nested
    /// products would double the length at each level.
    pub(crate) const LONGEST_JOINED: usize = 256;

    /// No names yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// The names `0`, `1`, … up to but not including `count`.
    pub fn numbered(count: u32) -> Self {
        let mut names = Self::new();
        names.ends.reserve(count as usize);
        names.text.reserve(count as usize * (1 + count.max(1).ilog10() as usize));
        for number in 0..count {
            names.text.push_str(itoa::Buffer::new().format(number));
            names.ends.push(names.text.len() as u32);
        }
        names
    }

    /// The number of `name`, which is added if it is new.
    pub fn intern(&mut self, name: &str) -> u32 {
        self.find(name).unwrap_or_else(|| self.push_new(name))
    }

    /// Adds a name that the caller knows to be new, without looking for it.
    pub fn push_new(&mut self, name: &str) -> u32 {
        let id = self.ends.len() as u32;
        if self.text.capacity() - self.text.len() < name.len() {
            self.text.reserve_exact(growth(self.text.len(), 1, name.len()));
        }
        self.text.push_str(name);
        self.ends.push_gradually(self.text.len() as u32);
        if let Some(index) = self.index.get_mut() {
            index.insert_unique(hash(name), id, |&id| hash(slice(&self.text, &self.ends, id)));
        }
        id
    }

    /// Counts the work of adding `name`, and fails if there is no room for it. The offsets into the buffer have 32
    /// bits, which limits its size too.
    pub(crate) fn ensure_room_for(&self, name: &str, budget: &Budget) -> Result<(), Limit> {
        if self.text.len() + name.len() > i32::MAX as usize {
            return Err(Limit::Memory);
        }
        budget.spend(1 + name.len() as u64 / 16)?;
        self.index.get().map_or(Ok(()), |index| budget.ensure_room_to_insert::<u32>(index.len(), index.capacity()))
    }

    /// Adds `name`, with as many primes as make it new.
    pub(crate) fn push_distinct(&mut self, name: &str) -> u32 {
        let mut name = name.to_owned();
        while self.find(&name).is_some() {
            name.push('\'');
        }
        self.push_new(&name)
    }

    /// The number of `name`, if it is there.
    pub fn find(&self, name: &str) -> Option<u32> {
        let index = self.index.get_or_init(|| {
            let mut index = HashTable::with_capacity(self.len());
            for (id, name) in (0..).zip(self.iter()) {
                index.insert_unique(hash(name), id, |&id| hash(self.name(id)));
            }
            index
        });
        index.find(hash(name), |&id| self.name(id) == name).copied()
    }

    /// The number of each name among `all`, which must have every one.
    pub(crate) fn numbers_in(&self, all: &Self) -> Vec<u32> {
        self.iter().map(|name| all.find(name).expect("every name is there")).collect()
    }

    /// The number of each name among `others`, if it is there.
    pub(crate) fn found_in(&self, others: &Self) -> Vec<Option<u32>> {
        self.iter().map(|name| others.find(name)).collect()
    }

    /// The name with this number. Panics if there is none.
    #[inline]
    pub fn name(&self, id: u32) -> &str {
        slice(&self.text, &self.ends, id)
    }

    /// How many names there are.
    #[inline]
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.ends.is_empty()
    }

    /// The names, in the order of their numbers.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = &str> {
        (0..self.ends.len() as u32).map(|id| self.name(id))
    }
}

#[inline]
fn slice<'a>(text: &'a str, ends: &[u32], id: u32) -> &'a str {
    let start = if id == 0 { 0 } else { ends[id as usize - 1] };
    &text[start as usize..ends[id as usize] as usize]
}

#[inline]
fn hash(name: &str) -> u64 {
    FxBuildHasher.hash_one(name.as_bytes())
}

impl PartialEq for Names {
    fn eq(&self, other: &Self) -> bool {
        self.text == other.text && self.ends == other.ends
    }
}

impl Eq for Names {}

impl Hash for Names {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (&self.text, &self.ends).hash(state);
    }
}

impl fmt::Debug for Names {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_list().entries(self.iter()).finish()
    }
}
