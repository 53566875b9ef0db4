//! Thresholds, and the range of values.

use std::collections::VecDeque;

use super::Study;
use crate::graph::Digraph;
use crate::paths::{Paths, Valuation};
use crate::{Bound, Bounds, Budget, Combine, Comparison, Example, Limit, Measure, Rational, Reason, Verdict, Word};

pub(super) const NO_ORDER: Reason = Reason::Invalid("the measure's values have no order");

/// A longer witness is replayed as one run, and not evaluated on all.
pub(super) const LONGEST_EVALUATED: usize = 2000;

impl Study {
    /// The range of the values of all accepting runs; `None` without any, or under a measure that has no order.
    pub fn bounds(&self, budget: &Budget) -> Result<Option<Bounds>, Reason> {
        self.valued(budget)?;
        if !self.model.measure().is_ordered() {
            return Ok(None);
        }
        let bound = |better| -> Result<_, Limit> {
            let supremum = self.paths(better).supremum(budget)?;
            Ok(supremum.map(|supremum| Bound { value: supremum.value, attained: supremum.path.is_some() }))
        };
        Ok(bound(Combine::Min)?.zip(bound(Combine::Max)?).map(|(inf, sup)| Bounds { inf, sup }))
    }

    /// Whether some accepted word's value compares in this way with `bound`.
    pub fn exists(&self, comparison: Comparison, bound: &Rational, budget: &Budget) -> Verdict<Example, ()> {
        match self.example(comparison, bound, budget) {
            Ok(example) => example.map_or(Verdict::No(()), Verdict::Yes),
            Err(reason) => Verdict::Unknown(reason),
        }
    }

    /// Whether every accepted word's value compares in this way with `bound`.
    pub fn forall(&self, comparison: Comparison, bound: &Rational, budget: &Budget) -> Verdict<(), Example> {
        Verdict::unless(self.example(comparison.negated(), bound, budget))
    }

    fn paths(&self, better: Combine) -> Paths<'_> {
        let skeleton = &self.trim().0;
        Paths::new(&skeleton.graph, skeleton.numbers(&self.model), Valuation::of(&self.model, skeleton), better)
    }

    fn example(&self, comparison: Comparison, bound: &Rational, budget: &Budget) -> Result<Option<Example>, Reason> {
        self.valued(budget)?;
        if !self.model.measure().is_ordered() {
            return Err(NO_ORDER);
        }
        let some_run =
            |comparison: Comparison| self.paths(comparison.direction()).beyond(bound, comparison.is_strict(), budget);
        let Some(path) = some_run(comparison)? else { return Ok(None) };
        let run = self.trim().0.run(&path);
        let value = self.model.replay(&run, budget)?.and_then(|value| value.number().cloned());
        let value = value.filter(|value| comparison.holds(value, bound)).expect("the witness replays");
        let word = self.model.word_of(&run);
        match self.value_of(&word, budget)? {
            Some(own) if comparison.holds(&own, bound) => {
                return Ok(Some(Example { word, run: (own == value).then_some(run), value: own, exact: true }));
            }
            Some(_) => {}
            None => {
                let exact = self.functional(budget).holds() == Some(true);
                if exact || comparison.direction() == self.model.combine() || some_run(comparison.negated())?.is_none()
                {
                    return Ok(Some(Example { word, value, exact, run: Some(run) }));
                }
            }
        }
        // A better run outvotes this one, so the question is no longer one about runs.
        let failure = match self.determinize(budget) {
            Verdict::Yes(form) => {
                let example = Self::new(form.model.clone()).example(comparison, bound, budget)?;
                let Some(example) = example else { return Ok(None) };
                let own = self.value_of(&example.word, budget)?;
                assert!(own.is_none_or(|own| own == example.value), "the deterministic form gives another value");
                return Ok(Some(Example { run: None, ..example }));
            }
            Verdict::Unknown(reason @ Reason::Budget(_)) => reason,
            _ => self.unsettled(),
        };
        let example = |letters: &[u32]| {
            let word = Word::from(letters.to_vec());
            let value = self.value_of(&word, budget)?.filter(|value| comparison.holds(value, bound));
            Ok(value.map(|value| Example { word, value, exact: true, run: None }))
        };
        self.first_word(budget, example)?.map(Some).ok_or(failure)
    }

    /// Why a question about the words of a non-functional automaton is left unknown.
    pub(super) fn unsettled(&self) -> Reason {
        if matches!(self.model.measure(), Measure::Dsum(_)) {
            Reason::Open("no procedure is known for a non-functional automaton, and no short word settles it")
        } else {
            Reason::Undecidable("no procedure exists for a non-functional automaton, and no short word settles it")
        }
    }

    /// `None` if the word is rejected or too long.
    fn value_of(&self, word: &Word, budget: &Budget) -> Result<Option<Rational>, Reason> {
        let Some(letters) = word.unfold(LONGEST_EVALUATED) else { return Ok(None) };
        Ok(self.evaluate(&letters, budget)?.values.first().and_then(|value| value.number().cloned()))
    }

    /// Tries words by length, for as long as an attempt may take.
    pub(super) fn first_word<T>(
        &self,
        budget: &Budget,
        test: impl Fn(&[u32]) -> Result<Option<T>, Reason>,
    ) -> Result<Option<T>, Reason> {
        let size = self.model.edges().len() + self.skeleton(budget)?.graph.node_count();
        let last = budget.spent().saturating_add(budget.patience(size));
        let mut words = VecDeque::from([Vec::new()]);
        while let Some(letters) = words.pop_front().filter(|_| budget.spent() < last) {
            budget.spend(size as u64)?;
            if let Some(found) = test(&letters)? {
                return Ok(Some(found));
            }
            words.extend((0..self.model.letters().len() as u32).map(|letter| [&letters[..], &[letter]].concat()));
        }
        Ok(None)
    }
}
