//! Numbered items grouped by a small key, in two flat arrays.

/// For each key, the numbers of the items that have it.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Buckets {
    first: Vec<u32>,
    items: Vec<u32>,
}

impl Buckets {
    /// Groups the positions of `keys`, which are below `count`. Each bucket is in increasing order.
    pub(crate) fn group(count: usize, keys: impl Iterator<Item = u32> + Clone) -> Self {
        // Shifted by one, so that filling leaves each bucket's start in place.
        let mut first = vec![0_u32; count + 2];
        keys.clone().for_each(|key| first[key as usize + 2] += 1);
        for index in 2..first.len() {
            first[index] += first[index - 1];
        }
        let mut items = vec![0; first[count + 1] as usize];
        for (item, key) in (0..).zip(keys) {
            let next = &mut first[key as usize + 1];
            items[*next as usize] = item;
            *next += 1;
        }
        first.pop();
        Self { first, items }
    }

    #[inline]
    pub(crate) fn get(&self, key: u32) -> &[u32] {
        &self.items[self.first[key as usize] as usize..self.first[key as usize + 1] as usize]
    }

    pub(crate) fn iter_mut(&mut self) -> impl Iterator<Item = &mut [u32]> {
        let mut rest = self.items.as_mut_slice();
        self.first.windows(2).filter_map(move |ends| rest.split_off_mut(..(ends[1] - ends[0]) as usize))
    }

    pub(crate) fn retain(&mut self, keep: impl Fn(u32) -> bool) {
        let mut kept = Self { first: vec![0], items: Vec::with_capacity(self.items.len()) };
        for bucket in self.iter_mut() {
            kept.items.extend(bucket.iter().filter(|&&item| keep(item)));
            kept.first.push(kept.items.len() as u32);
        }
        *self = kept;
    }
}
