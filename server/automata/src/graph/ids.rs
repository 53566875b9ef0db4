//! Ids that cannot be mixed up, and the tables that they index.

use std::hash::Hash;
use std::marker::PhantomData;
use std::ops::{Deref, DerefMut, Index, IndexMut, Range};

use super::Gradual;

/// A number from 0, in 32 bits, for one kind of thing.
pub(crate) trait Id: Copy + Ord + Hash {
    fn new(index: usize) -> Self;

    fn index(self) -> usize;

    #[inline(always)]
    fn next(self) -> Self {
        Self::new(self.index() + 1)
    }
}

/// Declares a type of [`Id`].
macro_rules! id_type {
    ($(#[$doc:meta])* $visibility:vis $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
        $visibility struct $name(u32);

        impl $crate::graph::Id for $name {
            #[inline(always)]
            fn new(index: usize) -> Self {
                Self(index as u32)
            }

            #[inline(always)]
            fn index(self) -> usize {
                self.0 as usize
            }
        }
    };
}
pub(crate) use id_type;

/// The public ids of states, letters and edges are plain numbers.
impl Id for u32 {
    #[inline(always)]
    fn new(index: usize) -> Self {
        index as Self
    }

    #[inline(always)]
    fn index(self) -> usize {
        self as usize
    }
}

/// Consecutive ids, from `start` up to but not including `end`.
#[derive(Clone)]
pub(crate) struct Ids<I> {
    pub(crate) start: I,
    pub(crate) end: I,
}

impl<I: Id> Ids<I> {
    #[inline(always)]
    pub(crate) fn of(indices: Range<usize>) -> Self {
        Self { start: I::new(indices.start), end: I::new(indices.end) }
    }

    #[inline(always)]
    pub(crate) fn only(id: I) -> Self {
        Self { start: id, end: id.next() }
    }

    #[inline(always)]
    pub(crate) fn is_empty(&self) -> bool {
        self.start >= self.end
    }

    #[inline(always)]
    pub(crate) fn indices(&self) -> Range<usize> {
        self.start.index()..self.end.index()
    }
}

impl<I: Id> Iterator for Ids<I> {
    type Item = I;

    #[inline(always)]
    fn next(&mut self) -> Option<I> {
        if self.start >= self.end {
            return None;
        }
        let id = self.start;
        self.start = id.next();
        Some(id)
    }

    #[inline(always)]
    fn size_hint(&self) -> (usize, Option<usize>) {
        self.indices().size_hint()
    }
}

impl<I: Id> DoubleEndedIterator for Ids<I> {
    #[inline(always)]
    fn next_back(&mut self) -> Option<I> {
        self.end = I::new(self.indices().next_back()?);
        Some(self.end)
    }
}

impl<I: Id> ExactSizeIterator for Ids<I> {
    #[inline(always)]
    fn len(&self) -> usize {
        self.end.index().saturating_sub(self.start.index())
    }
}

/// A value for each id of one type. Only that type indexes it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Table<I, T>(Vec<T>, PhantomData<I>);

impl<I: Id, T> Table<I, T> {
    pub(crate) fn filled(value: T, count: usize) -> Self
    where
        T: Clone,
    {
        vec![value; count].into()
    }

    /// The id that the next value will get.
    #[inline(always)]
    pub(crate) fn next_id(&self) -> I {
        I::new(self.0.len())
    }

    #[inline(always)]
    pub(crate) fn push(&mut self, value: T) -> I {
        let id = self.next_id();
        self.0.push_gradually(value);
        id
    }

    #[inline(always)]
    pub(crate) fn get(&self, id: I) -> Option<&T> {
        self.0.get(id.index())
    }

    #[inline(always)]
    pub(crate) fn ids(&self) -> Ids<I> {
        Ids::of(0..self.0.len())
    }

    pub(crate) fn entries(&self) -> impl Iterator<Item = (I, &T)> {
        self.ids().zip(&self.0)
    }

    /// The table for new ids, given the former id of each.
    pub(crate) fn select<New>(&self, former: &Table<New, I>) -> Table<New, T>
    where
        T: Clone,
    {
        self.along(former).into()
    }

    /// The values of these ids.
    pub(crate) fn along(&self, ids: &[I]) -> Vec<T>
    where
        T: Clone,
    {
        ids.iter().map(|&id| self[id].clone()).collect()
    }

    pub(crate) fn shrink_to_fit(&mut self) {
        self.0.shrink_to_fit();
    }
}

impl<I, T> Default for Table<I, T> {
    fn default() -> Self {
        Vec::new().into()
    }
}

impl<I, T> From<Vec<T>> for Table<I, T> {
    fn from(values: Vec<T>) -> Self {
        Self(values, PhantomData)
    }
}

impl<I, T> FromIterator<T> for Table<I, T> {
    fn from_iter<Values: IntoIterator<Item = T>>(values: Values) -> Self {
        Vec::from_iter(values).into()
    }
}

impl<I, T> Extend<T> for Table<I, T> {
    #[inline]
    fn extend<Values: IntoIterator<Item = T>>(&mut self, values: Values) {
        let values = values.into_iter();
        self.0.make_room(values.size_hint().0);
        self.0.extend(values);
    }
}

impl<I, T> IntoIterator for Table<I, T> {
    type Item = T;
    type IntoIter = std::vec::IntoIter<T>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.into_iter()
    }
}

impl<I, T> Deref for Table<I, T> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        &self.0
    }
}

impl<I, T> DerefMut for Table<I, T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.0
    }
}

impl<I: Id, T> Index<I> for Table<I, T> {
    type Output = T;

    #[inline(always)]
    fn index(&self, id: I) -> &T {
        &self.0[id.index()]
    }
}

impl<I: Id, T> IndexMut<I> for Table<I, T> {
    #[inline(always)]
    fn index_mut(&mut self, id: I) -> &mut T {
        &mut self.0[id.index()]
    }
}

/// An optional id for each key, in four bytes. Zero stands for none, so pages that are never written take no memory.
pub(crate) struct PartialMap<Key, Value>(Table<Key, u32>, PhantomData<Value>);

impl<Key: Id, Value: Id> PartialMap<Key, Value> {
    pub(crate) fn new(keys: usize) -> Self {
        Self(Table::filled(0, keys), PhantomData)
    }

    #[inline(always)]
    pub(crate) fn get(&self, key: Key) -> Option<Value> {
        (self.0[key] as usize).checked_sub(1).map(Value::new)
    }

    #[inline(always)]
    pub(crate) fn insert(&mut self, key: Key, value: Value) {
        self.0[key] = value.index() as u32 + 1;
    }

    #[inline(always)]
    pub(crate) fn remove(&mut self, key: Key) {
        self.0[key] = 0;
    }

    /// Reads an entry without branching on it, for [`prefetch`](super::prefetch).
    #[inline(always)]
    pub(crate) fn raw(&self, key: Key) -> usize {
        self.0[key] as usize
    }
}
