//! The free group over output symbols.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};

/// A reduced word over output symbols and their inverses. Weights and values have no inverses; delays may.
#[derive(PartialEq, Eq)]
pub struct Phrase(Codes);

/// A transducer has a phrase on every edge, and nearly all are short. So they take 16 bytes, and no allocation.
#[derive(PartialEq, Eq)]
enum Codes {
    /// The length, and the symbols. The unused places are 0.
    Short(Length, [u32; SHORT]),
    /// Used only for more than [`SHORT`] symbols, so that equal phrases have the same representation.
    #[allow(clippy::box_collection, reason = "a bare `Vec` would double the size of every phrase")]
    Long(Box<Vec<u32>>),
}

const SHORT: usize = 3;

/// The length of a short phrase. It takes 32 bits, so that a phrase is copied in whole machine words. The compiler uses
/// its spare values to mark a long phrase.
#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(u32)]
enum Length {
    Zero,
    One,
    Two,
    Three,
}

const LENGTHS: [Length; SHORT + 1] = [Length::Zero, Length::One, Length::Two, Length::Three];

/// The lowest bit marks an inverse.
const INVERSE: u32 = 1;

impl Phrase {
    /// The symbols, as numbers in [`Model::outputs`](crate::Model::outputs), each with whether it is inverted.
    #[inline]
    pub fn symbols(&self) -> impl ExactSizeIterator<Item = (u32, bool)> + '_ {
        self.codes().iter().map(|&code| (code >> 1, code & INVERSE != 0))
    }

    /// The number of symbols.
    #[inline]
    pub fn len(&self) -> usize {
        match &self.0 {
            Codes::Short(length, _) => *length as usize,
            Codes::Long(codes) => codes.len(),
        }
    }

    /// Whether this is the empty word.
    #[inline]
    pub fn is_empty(&self) -> bool {
        matches!(self.0, Codes::Short(Length::Zero, _))
    }

    #[inline]
    pub(crate) fn has_inverse(&self) -> bool {
        self.codes().iter().any(|code| code & INVERSE != 0)
    }

    pub(crate) fn append(&mut self, other: &Self) {
        if other.is_empty() {
            return;
        }
        let cancelled = self.cancelled_by(other);
        let (kept, added) = (self.len() - cancelled, &other.codes()[cancelled..]);
        match &mut self.0 {
            Codes::Long(codes) if kept + added.len() > SHORT => {
                codes.truncate(kept);
                codes.extend_from_slice(added);
            }
            _ => *self = Self::joined(self.codes()[..kept].iter().copied(), added),
        }
    }

    /// `self · other`.
    #[inline(always)]
    pub(crate) fn then(&self, other: &Self) -> Self {
        match (self.is_empty(), other.is_empty()) {
            (_, true) => self.clone(),
            (true, _) => other.clone(),
            _ => self.then_cancelling(other),
        }
    }

    fn then_cancelling(&self, other: &Self) -> Self {
        let cancelled = self.cancelled_by(other);
        Self::joined(self.codes()[..self.len() - cancelled].iter().copied(), &other.codes()[cancelled..])
    }

    /// `self⁻¹ · other`.
    #[inline]
    pub(crate) fn until(&self, other: &Self) -> Self {
        if self.is_empty() {
            return other.clone();
        }
        let shared = self.shared_with(other);
        Self::joined(self.codes()[shared..].iter().rev().map(|code| code ^ INVERSE), &other.codes()[shared..])
    }

    pub(crate) fn inverse(&self) -> Self {
        self.until(&Self::default())
    }

    #[inline]
    pub(crate) fn common_prefix(&self, other: &Self) -> Self {
        match self.shared_with(other) {
            0 => Self::default(),
            shared => Self::joined([].into_iter(), &self.codes()[..shared]),
        }
    }

    #[inline]
    fn codes(&self) -> &[u32] {
        match &self.0 {
            Codes::Short(length, codes) => &codes[..*length as usize],
            Codes::Long(codes) => codes,
        }
    }

    /// How many symbols both begin with.
    #[inline]
    fn shared_with(&self, other: &Self) -> usize {
        self.codes().iter().zip(other.codes()).take_while(|(left, right)| left == right).count()
    }

    /// How many of the last symbols vanish when `other` follows.
    fn cancelled_by(&self, other: &Self) -> usize {
        self.codes().iter().rev().zip(other.codes()).take_while(|&(left, right)| left ^ INVERSE == *right).count()
    }

    /// The phrase with the symbols of `front` and then those of `back`, which must not cancel each other.
    fn joined(front: impl ExactSizeIterator<Item = u32>, back: &[u32]) -> Self {
        let (length, all) = (front.len() + back.len(), front.chain(back.iter().copied()));
        if length > SHORT {
            return Self(Codes::Long(Box::new(all.collect())));
        }
        let mut codes = [0; SHORT];
        all.enumerate().for_each(|(index, code)| codes[index] = code);
        Self(Codes::Short(LENGTHS[length], codes))
    }
}

impl Clone for Phrase {
    #[inline(always)]
    fn clone(&self) -> Self {
        #[inline(never)]
        #[allow(clippy::box_collection, reason = "as for `Codes`")]
        fn copied(codes: &[u32]) -> Box<Vec<u32>> {
            Box::new(codes.to_vec())
        }
        Self(match &self.0 {
            Codes::Short(length, codes) => Codes::Short(*length, *codes),
            Codes::Long(codes) => Codes::Long(copied(codes)),
        })
    }
}

impl Default for Phrase {
    #[inline]
    fn default() -> Self {
        Self(Codes::Short(Length::Zero, [0; SHORT]))
    }
}

impl FromIterator<u32> for Phrase {
    /// The word that spells these output symbols.
    #[inline]
    fn from_iter<I: IntoIterator<Item = u32>>(symbols: I) -> Self {
        let (mut all, mut codes) = (symbols.into_iter().map(|symbol| symbol << 1), [0; SHORT]);
        for length in 0..SHORT {
            let Some(code) = all.next() else { return Self(Codes::Short(LENGTHS[length], codes)) };
            codes[length] = code;
        }
        Self(match all.next() {
            None => Codes::Short(LENGTHS[SHORT], codes),
            Some(next) => Codes::Long(Box::new(codes.into_iter().chain([next]).chain(all).collect())),
        })
    }
}

impl Hash for Phrase {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        match &self.0 {
            Codes::Short(length, codes) => {
                state.write_u64((*length as u64) << 32 | u64::from(codes[0]));
                state.write_u64(u64::from(codes[1]) << 32 | u64::from(codes[2]));
            }
            Codes::Long(codes) => codes.hash(state),
        }
    }
}

impl Ord for Phrase {
    fn cmp(&self, other: &Self) -> Ordering {
        self.codes().cmp(other.codes())
    }
}

impl PartialOrd for Phrase {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Debug for Phrase {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_tuple("Phrase").field(&self.codes()).finish()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn reduced(codes: impl Iterator<Item = u32>) -> Phrase {
        let mut stack = Vec::new();
        for code in codes {
            if stack.pop_if(|last| *last == code ^ INVERSE).is_none() {
                stack.push(code);
            }
        }
        Phrase::joined([].into_iter(), &stack)
    }

    #[test]
    fn products_are_those_of_cancelling_one_by_one() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..20_000 {
            let [left, right] = [(); 2].map(|()| reduced((0..random.usize(..9)).map(|_| random.u32(..4))));
            let after = |front: Vec<u32>| reduced(front.into_iter().chain(right.codes().iter().copied()));
            let (product, mut appended) = (after(left.codes().to_vec()), left.clone());
            appended.append(&right);
            assert_eq!([&left.then(&right), &appended], [&product; 2]);
            assert_eq!(left.until(&right), after(left.codes().iter().rev().map(|code| code ^ INVERSE).collect()));
            if !left.has_inverse() {
                assert_eq!(Phrase::from_iter(left.symbols().map(|(symbol, _)| symbol)), left);
            }
        }
    }
}
