//! The answer to an assertion, and its evidence.

use std::sync::Arc;

use wfa_automata::{
    Difference, Drift, EdgeId, Example, Extreme, Extremum, GameValue, Method, Model, Obstacle, Spoiler, Strategy,
    TwoRuns, Weight, Word,
};

use super::languages::Unaccepted;
use super::meaning::{Meaning, Obstruction};

/// The most letters in a witness that is traced or turned into an assertion.
const LONGEST_KEPT_WORD: usize = 1000;

/// The answer to an assertion, with the evidence for that answer.
pub(crate) struct Outcome {
    /// Whether the assertion holds, after any `not` in it has been applied.
    pub(crate) holds: bool,
    pub(crate) evidence: Evidence,
    /// The letters of the word that the assertion names, if it names one.
    pub(super) asked: Option<Vec<String>>,
    /// How the answer was reached. It is `None` where the answer is plain to see, as for the value of one word.
    pub(crate) method: Option<Method>,
    /// The model that the ids of letters, states and edges in `evidence` refer to.
    pub(crate) model: Arc<Model>,
    pub(crate) stand_ins: Vec<String>,
}

pub(crate) enum Evidence {
    /// The answer is a statement about all words, so no single word can serve as a witness.
    Proof,
    TwoRuns(TwoRuns),
    Drift(Drift),
    Obstruction(Obstruction),
    Clash(Vec<EdgeId>),
    Example(Example),
    /// The values of the word that the assertion names.
    Values(Vec<Weight>),
    /// The ends of the values that the line is about, the lower one first. There are none if no word has a value.
    Extrema(Vec<Extremum>),
    Game(Box<GameValue>),
    Difference(Difference),
    Unaccepted(Box<Unaccepted>),
    Strategy(Strategy),
    Spoiler(Spoiler),
}

impl Outcome {
    pub(super) fn new(holds: bool, evidence: Evidence, meaning: &Meaning) -> Self {
        let model = if let Evidence::Difference(difference) = &evidence { &difference.names } else { meaning.model() };
        Self {
            holds,
            method: None,
            asked: None,
            model: model.clone(),
            evidence,
            stand_ins: meaning.stand_ins().to_vec(),
        }
    }

    /// Returns the drifting loops in the evidence, if there are any.
    pub(crate) fn drift(&self) -> Option<&Drift> {
        match &self.evidence {
            Evidence::Drift(drift) => Some(drift),
            Evidence::Obstruction(Obstruction::Obstacle(Obstacle::NotTwinned(drift))) => Some(drift),
            _ => None,
        }
    }

    /// Returns the words at the last of the ends in the evidence, if there are any.
    pub(crate) fn extreme(&self) -> Option<&Extreme> {
        if let Evidence::Extrema(ends) = &self.evidence { ends.last()?.witness.as_ref() } else { None }
    }

    /// Returns the witness word, if the evidence is about a single word.
    pub(crate) fn word(&self) -> Option<&Word> {
        match &self.evidence {
            Evidence::TwoRuns(runs) => Some(&runs.word),
            Evidence::Obstruction(Obstruction::Obstacle(Obstacle::NotFunctional(runs))) => Some(&runs.word),
            Evidence::Example(example) => Some(&example.word),
            Evidence::Difference(difference) => Some(&difference.word),
            Evidence::Unaccepted(found) => Some(&found.word),
            Evidence::Extrema(_) => match self.extreme()? {
                Extreme::Word(example) => Some(&example.word),
                _ => None,
            },
            _ => None,
        }
    }

    /// Returns the letters of the word that the assertion names, or else of the witness word. Returns `None` if there is
    /// neither, or if the witness is longer than `LONGEST_KEPT_WORD`.
    pub(crate) fn letters(&self) -> Option<Vec<String>> {
        if self.asked.is_some() {
            return self.asked.clone();
        }
        let letters = self.word()?.unfold(LONGEST_KEPT_WORD)?;
        Some(letters.into_iter().map(|letter| self.model.letters().name(letter).into()).collect())
    }
}
