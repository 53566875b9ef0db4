//! Answers that are numbers, and what comes with them.

use std::cmp::Ordering;
use std::sync::Arc;

use crate::evidence::Example;
use crate::graph::Letter;
use crate::method::Method;
use crate::model::{EdgeId, Model, Word};
use crate::weight::{Combine, Comparison, Extended, Rational};

/// Which words or plays a question is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Horizon {
    /// All accepted words. In a game the controller has to stop.
    Finite,
    /// The values that ever longer words come close to. In a game the controller never stops.
    LongRun,
}

/// What is known of a number that one side wants as great, or as small, as can be.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Bracket {
    /// `Max` if the number is a supremum, and `Min` if it is an infimum.
    pub direction: Combine,
    /// The evidence reaches this value, or comes arbitrarily close to it.
    pub reached: Extended,
    /// Nothing lies beyond this value.
    pub bound: Extended,
    /// If this is false, nothing has the value `bound` itself. If it is true and the number is exact, something has.
    pub attained: bool,
}

impl Bracket {
    pub(crate) fn exactly(direction: Combine, value: Extended, attained: bool) -> Self {
        Self { direction, reached: value.clone(), bound: value, attained }
    }

    /// The number, if it is known exactly.
    pub fn exact(&self) -> Option<&Extended> {
        (self.reached == self.bound).then_some(&self.bound)
    }

    /// The least and the greatest that the number can be.
    pub fn ends(&self) -> [&Extended; 2] {
        [(&self.reached).min(&self.bound), (&self.reached).max(&self.bound)]
    }

    /// Whether some value compares in this way with `threshold`, if that follows from what is known. It never does for a
    /// comparison of the other [`direction`](Comparison::direction).
    pub fn meets(&self, comparison: Comparison, threshold: &Rational) -> Option<bool> {
        let threshold = Extended::from(threshold.clone()).oriented(self.direction);
        let [reached, bound] = [&self.reached, &self.bound].map(|end| end.oriented(self.direction).cmp(&threshold));
        match (reached, bound) {
            _ if comparison.direction() != self.direction => None,
            (Ordering::Greater, _) => Some(true),
            (_, Ordering::Less) => Some(false),
            (_, Ordering::Equal) if comparison.is_strict() || !self.attained => Some(false),
            (Ordering::Equal, Ordering::Equal) => Some(true),
            _ => None,
        }
    }

    /// Whether `value` goes further than what has been reached.
    pub(crate) fn is_improved_by(&self, value: &Extended) -> bool {
        value.oriented(self.direction) > self.reached.oriented(self.direction)
    }
}

/// The supremum or the infimum of an automaton's values, or of the quotient of two automata's values.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Extremum {
    /// The number.
    pub value: Bracket,
    /// The evidence for [`reached`](Bracket::reached). There is none for the infinity that every value passes.
    pub witness: Option<Extreme>,
    /// For a quotient, the two automata's values on the witness's word, or what each round of its loop adds to them.
    pub terms: Option<[Rational; 2]>,
    /// For a quotient A / B in the long run with the finite [`bound`](Bracket::bound) c, a constant d for which
    /// A ≤ c·B + d on all words that both accept. For an infimum it is A ≥ c·B + d.
    pub offset: Option<Rational>,
    /// A model whose letters name those of the witness.
    pub names: Arc<Model>,
    /// How the number was found.
    pub method: Method,
}

/// The words at one end of a range.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Extreme {
    /// This word has the value. For a quotient, its run is one of the first automaton.
    Word(Example),
    /// With ever more rounds, these words come arbitrarily close to the value, or pass it.
    Lasso(Lasso),
}

/// The words `prefix`·`cycle`ⁿ·`suffix`, which are accepted for every n from 1 on.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Lasso {
    /// What leads to the loop.
    pub prefix: Word,
    /// One round.
    pub cycle: Word,
    /// What is accepted after the loop.
    pub suffix: Word,
    /// For each automaton of the question, a run on each of the three parts. The list is empty if the words were found in
    /// another way, such as on a deterministic form.
    pub runs: Vec<[Vec<EdgeId>; 3]>,
}

impl Lasso {
    /// The word with so many rounds, which are a whole number.
    pub fn word(&self, rounds: &Rational) -> Word {
        let mut word = Word::default();
        for (part, times) in self.parts().into_iter().zip([&Rational::ONE, rounds, &Rational::ONE]) {
            word.push(part, times.clone());
        }
        word
    }

    pub(crate) fn of(parts: [Vec<Letter>; 3], runs: Vec<[Vec<EdgeId>; 3]>) -> Self {
        let [prefix, cycle, suffix] = parts.map(Word::from);
        Self { prefix, cycle, suffix, runs }
    }

    pub(crate) fn parts(&self) -> [Vec<Letter>; 3] {
        [&self.prefix, &self.cycle, &self.suffix].map(|part| part.unfold(usize::MAX).expect("it is spelled out"))
    }
}

impl Extremum {
    pub(crate) fn new(value: Bracket, witness: Option<Extreme>, names: &Arc<Model>, method: Method) -> Self {
        Self { value, witness, terms: None, offset: None, names: names.clone(), method }
    }

    /// The same answer for an automaton of which the one that was asked is the deterministic form.
    pub(crate) fn found_on_form(mut self, names: &Arc<Model>) -> Self {
        match &mut self.witness {
            Some(Extreme::Word(example)) => example.run = None,
            Some(Extreme::Lasso(lasso)) => lasso.runs.clear(),
            None => {}
        }
        Self { names: names.clone(), method: Method::DeterministicForm, ..self }
    }
}
