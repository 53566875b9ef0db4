//! The free group over output symbols.

use smallvec::SmallVec;

/// A reduced word over output symbols and their inverses. Weights and values have no inverses; delays may.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Phrase(SmallVec<[u32; 4]>);

/// The lowest bit marks an inverse.
const INVERSE: u32 = 1;

impl Phrase {
    /// The symbols, as numbers in [`Model::outputs`](crate::Model::outputs), each with whether it is inverted.
    pub fn symbols(&self) -> impl ExactSizeIterator<Item = (u32, bool)> + '_ {
        self.0.iter().map(|&code| (code >> 1, code & INVERSE != 0))
    }

    /// The number of symbols.
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Whether this is the empty word.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(crate) fn has_inverse(&self) -> bool {
        self.0.iter().any(|code| code & INVERSE != 0)
    }

    pub(crate) fn append(&mut self, other: &Self) {
        other.0.iter().for_each(|&code| self.push(code));
    }

    pub(crate) fn inverse(&self) -> Self {
        Self(self.0.iter().rev().map(|code| code ^ INVERSE).collect())
    }

    pub(crate) fn common_prefix(&self, other: &Self) -> Self {
        let length = self.0.iter().zip(&other.0).take_while(|(left, right)| left == right).count();
        Self(SmallVec::from_slice(&self.0[..length]))
    }

    fn push(&mut self, code: u32) {
        if self.0.last() == Some(&(code ^ INVERSE)) {
            self.0.pop();
        } else {
            self.0.push(code);
        }
    }
}

impl FromIterator<u32> for Phrase {
    /// The word that spells these output symbols.
    fn from_iter<I: IntoIterator<Item = u32>>(symbols: I) -> Self {
        Self(symbols.into_iter().map(|symbol| symbol << 1).collect())
    }
}
