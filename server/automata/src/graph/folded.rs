//! Sequences that are too long to spell out.

use crate::weight::Rational;

/// A sequence with repeated parts, such as `a (b c)^1000000 d`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Folded<T> {
    segments: Vec<Segment<T>>,
}

/// Some items, repeated.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Segment<T> {
    /// One round; never empty.
    pub items: Vec<T>,
    /// The number of rounds: a positive integer.
    pub times: Rational,
}

impl<T> Default for Folded<T> {
    fn default() -> Self {
        Self { segments: Vec::new() }
    }
}

impl<T> Folded<T> {
    /// Appends `items`, repeated `times` times: a whole number that is not negative.
    pub fn push(&mut self, items: Vec<T>, times: Rational) {
        if items.is_empty() || times.is_zero() {
            return;
        }
        match self.segments.last_mut() {
            Some(last) if last.times == Rational::ONE && times == Rational::ONE => last.items.extend(items),
            _ => self.segments.push(Segment { items, times }),
        }
    }

    /// The parts, in order. The empty sequence has none.
    pub fn segments(&self) -> &[Segment<T>] {
        &self.segments
    }

    /// The length when spelled out.
    pub fn length(&self) -> Rational {
        self.segments.iter().map(|segment| &segment.times * Rational::from(segment.items.len() as i64)).sum()
    }

    /// Replaces each item by any number of others.
    pub fn flat_map<U, I: IntoIterator<Item = U>>(&self, mut replace: impl FnMut(&T) -> I) -> Folded<U> {
        let mut result = Folded::default();
        for segment in &self.segments {
            result.push(segment.items.iter().flat_map(&mut replace).collect(), segment.times.clone());
        }
        result
    }

    /// The sequence spelled out, unless it is longer than `limit`.
    pub fn unfold(&self, limit: usize) -> Option<Vec<T>>
    where
        T: Clone,
    {
        let length = usize::try_from(self.length().to_i64()?).ok().filter(|&length| length <= limit)?;
        let mut items = Vec::with_capacity(length);
        for segment in &self.segments {
            for _ in 0..segment.times.to_i64()? {
                items.extend_from_slice(&segment.items);
            }
        }
        Some(items)
    }
}

impl<T> From<Vec<T>> for Folded<T> {
    fn from(items: Vec<T>) -> Self {
        let mut folded = Self::default();
        folded.push(items, Rational::ONE);
        folded
    }
}
