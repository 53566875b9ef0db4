//! The words on which two versions of an automaton differ, and how to ask for them.

use std::sync::Arc;

use crate::budget::{Budget, Limit};
use crate::evidence::Difference;
use crate::graph::Letter;
use crate::method::{Method, Settled};
use crate::model::{Model, Word};
use crate::weight::{Phrase, Rational, Weight};

/// What [`Study::changes`](crate::Study::changes) is to list.
#[derive(Clone, Copy, Default)]
#[non_exhaustive]
pub struct ChangeQuery<'a> {
    /// The most words to list. With `None` the search stops at the first, and does not ask whether there are others.
    pub most: Option<usize>,
    /// The weights of an output may differ by this much for each letter of the word, and by as much once more.
    pub tolerance: Option<&'a Rational>,
    /// Whether to list only the words whose set of best outputs has changed.
    pub only_best: bool,
    /// What the labels mean, if some are neither letters nor outputs.
    pub interpretation: Option<&'a dyn Interpretation>,
}

/// The meaning of two automata in which some labels only decide which runs count, as foma's flags do.
///
/// Whether a run counts must follow from its sequence of input labels, by the same rule on both sides.
pub trait Interpretation {
    /// Whether a label is left out of words and outputs.
    fn is_silent(&self, label: &str) -> bool;

    /// An automaton without silent labels that has the runs on `word` which count, of the old side (0) or the new (1).
    fn along(&self, side: usize, word: &[String], budget: &Budget) -> Result<Arc<Model>, Limit>;
}

/// Some of the words on which an old and a new automaton differ. If none is listed, it is proved that there is none.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Changes {
    /// One word of each kind of change comes before the second of any, and short readable words before others.
    pub words: Vec<Change>,
    /// Whether other words have changed too, if that is known.
    pub has_others: Option<bool>,
    /// How the words were found, or that there are none.
    pub method: Method,
    /// A model whose letters and outputs are those of both sides, and name the numbers in `words`.
    pub names: Arc<Model>,
}

/// A word, and what the old and the new automaton make of it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Change {
    /// The word.
    pub word: Word,
    /// The values on the old and the new side, best first. A transducer has one for each output, with that output's best
    /// weight. An output that is listed for one side only is not written by the other.
    pub values: [Vec<Weight>; 2],
    /// Whether the word may have outputs that are not listed.
    pub has_more: bool,
}

/// What has happened to a word.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ChangeKind {
    /// Only the new side accepts it.
    Added,
    /// Only the old side accepts it.
    Removed,
    /// It has gained or lost an output.
    Outputs,
    /// Only numbers differ.
    Weights,
}

impl ChangeKind {
    /// A name for programs, such as `added`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Added => "added",
            Self::Removed => "removed",
            Self::Outputs => "outputs",
            Self::Weights => "weights",
        }
    }
}

impl Change {
    /// What has happened to the word, as far as the listed values show.
    pub fn kind(&self) -> ChangeKind {
        match &self.values {
            [old, _] if old.is_empty() => ChangeKind::Added,
            [_, new] if new.is_empty() => ChangeKind::Removed,
            _ if self.only_on(0).chain(self.only_on(1)).next().is_some() => ChangeKind::Outputs,
            _ => ChangeKind::Weights,
        }
    }

    /// The value that the old side (0) or the new (1) has with the output of `value`.
    pub fn counterpart(&self, side: usize, value: &Weight) -> Option<&Weight> {
        self.values[side].iter().find(|it| it.output() == value.output())
    }

    /// The values of the old side (0) or the new (1) whose outputs the other side lacks.
    pub fn only_on(&self, side: usize) -> impl Iterator<Item = &Weight> {
        self.values[side].iter().filter(move |value| self.counterpart(1 - side, value).is_none())
    }

    /// Each side's values with those first that the other side lacks, and then those that it weighs differently. A reader
    /// who is shown only the first values still sees a change.
    pub(crate) fn changed_first(&self) -> [Vec<Weight>; 2] {
        [0, 1].map(|side| {
            let mut values = self.values[side].clone();
            values.sort_by_key(|value| self.counterpart(1 - side, value).map(|other| other == value));
            values
        })
    }

    /// If only numbers differ, the least tolerance under which the listed values agree.
    pub fn least_tolerance(&self) -> Option<Rational> {
        let gap = |old: &Weight| Some((self.counterpart(1, old)?.number()? - old.number()?).abs());
        let widest = self.values[0].iter().filter_map(gap).max().filter(|_| self.kind() == ChangeKind::Weights)?;
        Some(widest / (self.word.length() + Rational::ONE))
    }
}

impl From<Changes> for Settled<Option<Difference>> {
    /// The first word, as a witness against equivalence.
    fn from(Changes { words, method, names, .. }: Changes) -> Self {
        let first = words.into_iter().next();
        Self::by(method, first.map(|change| Difference { values: change.changed_first(), word: change.word, names }))
    }
}

impl From<Difference> for Change {
    fn from(Difference { word, values, .. }: Difference) -> Self {
        let has_more = values.iter().any(|it| it.len() > 1);
        Self { word, values, has_more }
    }
}

/// A word and an output that one side has, and the other side may lack or weigh differently.
pub(crate) struct Candidate {
    pub(crate) word: Vec<Letter>,
    pub(crate) output: Phrase,
}
