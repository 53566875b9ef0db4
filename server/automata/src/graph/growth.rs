//! Lists that grow in steps which a memory limit can follow.
//!
//! A full `Vec` doubles. With a list of 3 GB that is one request for 3 GB more, and it comes between two polls of the
//! budget. So a large list grows by an eighth instead, and the caller's watch keeps that much in reserve.

/// A list of fewer bytes than this doubles as usual, which copies the least.
const LARGE: usize = 32 << 20;

/// How many items to reserve in a full list of `len` items of `bytes` bytes each, so that `more` items fit.
pub(crate) fn growth(len: usize, bytes: usize, more: usize) -> usize {
    more.max(if len * bytes < LARGE { len.max(4) } else { len / 8 })
}

/// Growth for any list that can become far larger than the automaton.
pub(crate) trait Gradual<T> {
    fn make_room(&mut self, more: usize);

    fn push_gradually(&mut self, item: T);
}

impl<T> Gradual<T> for Vec<T> {
    #[inline(always)]
    fn make_room(&mut self, more: usize) {
        #[cold]
        fn grow<T>(list: &mut Vec<T>, more: usize) {
            list.reserve_exact(growth(list.len(), size_of::<T>(), more));
        }
        if self.capacity() - self.len() < more {
            grow(self, more);
        }
    }

    #[inline(always)]
    fn push_gradually(&mut self, item: T) {
        self.make_room(1);
        self.push(item);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_large_list_grows_by_an_eighth() {
        let mut list = vec![0_u8; LARGE];
        list.push_gradually(1);
        assert_eq!(list.capacity(), LARGE + LARGE / 8);
    }
}
