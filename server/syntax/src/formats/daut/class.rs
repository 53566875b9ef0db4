//! Classes of labels, such as `[a-d]`, `[^a]` and `[a|x-a|z]`.
//!
//! Ranges and `^` run over the context's alphabet, in the order of bytes. On two tapes they run over the pairs of
//! letters, sorted by input and then by output. A pair may have ε on one side, but not on both.

use std::ops::Bound::{Included, Unbounded};

use super::alphabet::characters_between;
use super::context::{Labels, Tape};
use super::scanner::Letter;
use crate::text::code::Code;
use crate::text::problem::Problem;
use crate::text::span::Span;

/// The most labels that one class may run over.
pub(super) const LARGEST: usize = 1_000_000;

/// An input letter and an output letter. If the context has only one tape, the output is ε.
pub(super) type Pair = [Letter; 2];

pub(super) struct Class {
    pub(super) is_negated: bool,
    /// The first and the last pair of each range. A single label is a range whose first and last pair are equal.
    pub(super) ranges: Vec<[Pair; 2]>,
    pub(super) span: Span,
}

#[derive(Default)]
pub(super) struct Members {
    /// The pairs in the class, sorted and without duplicates.
    pub(super) pairs: Vec<Pair>,
    /// How many pairs were examined to find the members.
    pub(super) work: usize,
    /// Whether pairs with ε on one side were left out, which later versions of Vcsn would include.
    pub(super) depends_on_version: bool,
}

impl Class {
    pub(super) fn members(&self, tapes: &[Tape]) -> Result<Members, Box<Problem>> {
        self.require_alphabet(tapes)?;
        let mut members = Members::default();
        for [first, last] in &self.ranges {
            if first > last {
                return Err(Problem::error(Code::Syntax, self.span, "A range in this class runs backwards.").into());
            }
            let inner = pairs_from(tapes, first).skip_while(|pair| pair == first).take_while(|pair| pair < last);
            members.pairs.extend([first.clone(), last.clone()].into_iter().chain(inner).take(LARGEST + 1));
            self.limit(members.pairs.len())?;
        }
        members.work = members.pairs.len();
        members.pairs.sort_unstable();
        members.pairs.dedup();
        if self.is_negated {
            let mut all = Vec::from_iter(pairs_from(tapes, &Pair::default()).take(LARGEST + 1));
            self.limit(all.len())?;
            members.work += all.len();
            all.retain(|pair| members.pairs.binary_search(pair).is_err());
            members.pairs = all;
        }
        let is_in_doubt = |pair: &Pair| {
            tapes.len() == 2 && tapes.iter().zip(pair).any(|(tape, it)| tape.labels == Labels::Letters && it.is_empty())
        };
        members.depends_on_version = members.pairs.iter().any(is_in_doubt);
        members.pairs.retain(|pair| !is_in_doubt(pair));
        Ok(members)
    }

    /// The [`Members::work`] that finding the members would take, computed without storing any member.
    pub(super) fn work(&self, tapes: &[Tape]) -> usize {
        let between = |[first, last]: &[Pair; 2]| {
            2 + pairs_from(tapes, first)
                .skip_while(|pair| pair == first)
                .take_while(|pair| pair < last)
                .take(LARGEST)
                .count()
        };
        let mut work = 0;
        for range in &self.ranges {
            work += between(range);
            if work > LARGEST {
                return LARGEST;
            }
        }
        work + if self.is_negated { pair_count(tapes).min(LARGEST) } else { 0 }
    }

    /// Refuses a class whose members depend on letters that the context does not list. Over an open alphabet, Vcsn
    /// expands a range or `^` to only the letters that it has met so far, which is seldom what the author meant.
    fn require_alphabet(&self, tapes: &[Tape]) -> Result<(), Box<Problem>> {
        let has_no_gap = |[first, last]: &[Pair; 2]| {
            let is_known = |letter: Letter| tapes[0].alphabet.letters.contains(&letter);
            let between = || characters_between(&first[0], &last[0]);
            first >= last || (tapes.len() == 1 && between().is_some_and(|mut letters| letters.all(is_known)))
        };
        // Checking a range for gaps takes time in its length, so a class with very many ranges is not checked, and does
        // not count as plain.
        let is_plain = || {
            let long_ranges = self.ranges.iter().filter(|[first, last]| first != last).count();
            !self.is_negated && long_ranges <= 100 && self.ranges.iter().all(has_no_gap)
        };
        if tapes.iter().all(|tape| tape.alphabet.is_as_listed) || is_plain() {
            return Ok(());
        }
        let message = "A range or `^` runs over the alphabet, and the context does not list all of it. Vcsn would take \
                       only the letters that it has met so far. List them, as in `context = lal_char(a-z), zmin`.";
        Err(Problem::error(Code::AmbiguousInput, self.span, message).into())
    }

    fn limit(&self, count: usize) -> Result<(), Box<Problem>> {
        if count <= LARGEST {
            return Ok(());
        }
        Err(Problem::error(Code::Limit, self.span, format!("This class runs over more than {LARGEST} labels.")).into())
    }
}

/// The number of all pairs over the tapes' alphabets. A pair of ε and ε does not count.
fn pair_count(tapes: &[Tape]) -> usize {
    let has_epsilon = [0, 1].map(|index| tapes.get(index).is_none_or(|tape| tape.labels != Labels::Words));
    let [inputs, outputs] = [0, 1]
        .map(|index| tapes.get(index).map_or(0, |tape| tape.alphabet.letters.len()) + usize::from(has_epsilon[index]));
    inputs.saturating_mul(outputs) - usize::from(has_epsilon == [true; 2])
}

/// All pairs over the tapes' alphabets from `first` onwards, in sorted order.
fn pairs_from<'a>(tapes: &'a [Tape], first: &'a Pair) -> impl Iterator<Item = Pair> + 'a {
    let letters_from = move |index: usize, least: &[u8]| {
        let tape = tapes.get(index);
        let has_epsilon = least.is_empty() && tape.is_none_or(|tape| tape.labels != Labels::Words);
        let letters = tape.map(|tape| tape.alphabet.letters.range::<[u8], _>((Included(least), Unbounded)));
        has_epsilon.then(Letter::default).into_iter().chain(letters.into_iter().flatten().cloned())
    };
    let pairs = letters_from(0, &first[0]).flat_map(move |input| {
        let least: &[u8] = if input == first[0] { &first[1] } else { &[] };
        letters_from(1, least).map(move |output| [input.clone(), output])
    });
    pairs.filter(|pair| pair.iter().any(|letter| !letter.is_empty()))
}
