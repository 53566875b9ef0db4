//! Sequences that are too long to spell out.

use crate::{EdgeId, Letter, Limit, Rational};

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

/// The letters that an automaton reads.
pub type Word = Folded<Letter>;

/// The edges of a run. An accepting run starts with an initial edge and ends with a final one.
pub type Run = Folded<EdgeId>;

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

/// `base` multiplied by itself `times` times, which is at least once, by repeated squaring.
pub(crate) fn power<T: Clone>(
    mut base: T,
    times: &Rational,
    mut multiply: impl FnMut(&T, &T) -> Result<T, Limit>,
) -> Result<T, Limit> {
    let two = Rational::from(2);
    let mut result = base.clone();
    let mut left = times - Rational::ONE;
    while left.is_positive() {
        if !left.modulo(&two).is_zero() {
            result = multiply(&result, &base)?;
        }
        left = (left / &two).floor();
        if left.is_positive() {
            base = multiply(&base, &base)?;
        }
    }
    Ok(result)
}
