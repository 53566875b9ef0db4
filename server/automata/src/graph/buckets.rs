//! Numbered items grouped by a small key, in two flat arrays.

use super::{Id, Table};

/// For each key, the ids of the items that have it.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Buckets<Key, Item> {
    first: Table<Key, u32>,
    items: Vec<Item>,
}

impl<Key: Id, Item: Id> Buckets<Key, Item> {
    /// Groups the positions of `keys`, which are below `count`. Each bucket is in increasing order.
    pub(crate) fn group(count: usize, keys: impl Iterator<Item = Key> + Clone) -> Self {
        // The counts are stored one place further on. Filling a bucket advances its entry to the bucket's end, which is
        // the start of the next bucket, so the table ends up right.
        let mut first = vec![0_u32; count + 2];
        keys.clone().for_each(|key| first[key.index() + 2] += 1);
        for index in 2..first.len() {
            first[index] += first[index - 1];
        }
        let mut items = vec![Item::new(0); first[count + 1] as usize];
        for (item, key) in keys.enumerate() {
            let next = &mut first[key.index() + 1];
            items[*next as usize] = Item::new(item);
            *next += 1;
        }
        first.pop();
        Self { first: first.into(), items }
    }

    #[inline]
    pub(crate) fn get(&self, key: Key) -> &[Item] {
        &self.items[self.first[key] as usize..self.first[key.next()] as usize]
    }

    pub(crate) fn iter_mut(&mut self) -> impl Iterator<Item = &mut [Item]> {
        let mut rest = self.items.as_mut_slice();
        self.first.windows(2).filter_map(move |ends| rest.split_off_mut(..(ends[1] - ends[0]) as usize))
    }

    pub(crate) fn retain(&mut self, keep: impl Fn(Item) -> bool) {
        let mut kept = Self { first: vec![0].into(), items: Vec::with_capacity(self.items.len()) };
        for bucket in self.iter_mut() {
            kept.items.extend(bucket.iter().filter(|&&item| keep(item)));
            kept.first.push(kept.items.len() as u32);
        }
        *self = kept;
    }
}
