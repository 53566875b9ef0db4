//! The best total of a word that is too long to spell out, by powers of matrices over (best, +).

use std::collections::BTreeMap;

use num_traits::{One, Signed, Zero};
use wfa_automata::{Divergence, Measure, Model, Rational, Refinement, State, Word};

use crate::automaton::{Number, integer, number, spelled};
use crate::oracle::{Oracle, Runs};

/// For each two states, the best number of a path between them on one word.
type Matrix = BTreeMap<[Option<State>; 2], Number>;

impl Oracle<'_> {
    fn best_of(&self, entries: impl Iterator<Item = ([Option<State>; 2], Number)>) -> Matrix {
        let mut matrix = Matrix::new();
        for (ends, number) in entries {
            if matrix.get(&ends).is_none_or(|best| self.is_better(&number, best)) {
                matrix.insert(ends, number);
            }
        }
        matrix
    }

    fn matrix_of(&self, rows: impl Iterator<Item = (Option<State>, Runs)>) -> Matrix {
        let row = |(from, runs): (_, Runs)| {
            runs.totals
                .into_iter()
                .flat_map(move |(to, totals)| totals.into_iter().map(move |it| ([from, to], it.number)))
        };
        self.best_of(rows.flat_map(row))
    }

    fn product(&self, left: &Matrix, right: &Matrix) -> Matrix {
        self.best_of(left.iter().flat_map(|([from, between], first)| {
            let onward = right.iter().filter(move |(ends, _)| ends[0] == *between);
            onward.map(move |([_, to], second)| ([*from, *to], first + second))
        }))
    }

    /// The number that `word` is worth, which must be accepted. `None` under the measures in which a run's value is no
    /// function of a plain sum.
    pub(crate) fn number_of_long(&self, word: &Word, names: &Model) -> Option<Number> {
        let divisor = match self.automaton.measure {
            Measure::Sum | Measure::WordSum => Number::one(),
            Measure::Avg => number(&word.length()),
            _ => return None,
        };
        let mut reached = self.matrix_of([(None, self.start())].into_iter());
        for segment in word.segments() {
            let letters = String::from_iter(segment.items.iter().map(|&letter| names.letters().name(letter)));
            let states = (0..self.automaton.states).map(Some);
            let mut power = self.matrix_of(states.map(|state| (state, self.read(self.start_at(state), &letters))));
            let mut times = number(&segment.times);
            while !times.is_zero() {
                if !(&times / integer(2)).is_integer() {
                    reached = self.product(&reached, &power);
                }
                (power, times) = (self.product(&power, &power), (times / integer(2)).floor());
            }
        }
        let finals = self.useful.iter().filter(|step| step.target.is_none());
        let finals = self.best_of(finals.map(|step| ([step.source, None], step.weight.number.clone())));
        Some(self.product(&reached, &finals).remove(&[None, None]).expect("the word is rejected") / divisor)
    }

    /// Confirms that the levels differ, and that long words come to them.
    pub(crate) fn confirm_divergence(&self, divergence: &Divergence, names: &Model) {
        let [better, worse] = divergence.endings.each_ref().map(|ending| number(&ending.level));
        assert!(self.is_better(&better, &worse), "{divergence:?}");
        let (margin, huge) = ((&better - &worse).abs() / integer(4), Rational::from(10).pow(45));
        for (ending, level) in divergence.endings.iter().zip([better, worse]) {
            let total = |rounds: &Rational| {
                let word = divergence.word(ending, rounds, &(&huge * &huge));
                let letters =
                    if self.automaton.measure == Measure::Avg { number(&word.length()) } else { Number::one() };
                self.number_of_long(&word, names).unwrap() * letters
            };
            let is_near = |shown: Number| (shown - &level).abs() <= margin;
            if self.discount.is_none() {
                assert!(is_near((total(&(&huge + &huge)) - total(&huge)) / number(&huge)), "{divergence:?}");
                continue;
            }
            // The values only tend to the level, so several in a row must come near it.
            let [prefix, cycle, suffix] =
                [&divergence.prefix, &divergence.cycle, &ending.before].map(|it| spelled(it, names).unwrap());
            let (mut runs, mut near) = (self.read(self.start(), &prefix), 0);
            // Under λ = 9/10, a weight of 2⁶⁴ takes hundreds of rounds to fade.
            for _ in 0..2000 {
                let meaning = self.meaning_after(&self.read(runs.clone(), &suffix));
                near = if meaning.number().cloned().is_some_and(is_near) { near + 1 } else { 0 };
                if near == 4 {
                    break;
                }
                runs = self.read(self.best_only(runs), &cycle);
            }
            assert_eq!(near, 4, "{divergence:?}");
        }
    }

    /// Confirms the difference, and that its denominator has come from the discount's numerator.
    pub(crate) fn confirm_refinement(&self, refinement: &Refinement, names: &Model) {
        let (word, discount) = (spelled(&refinement.word, names).unwrap(), self.discount.clone().unwrap());
        let value =
            |ending| self.meaning(&(word.clone() + &spelled(ending, names).unwrap())).number().cloned().unwrap();
        let difference =
            (value(&refinement.endings[1]) - value(&refinement.endings[0])) / discount.pow(word.len() as i32);
        assert_eq!(difference, number(&refinement.difference));
        let without_factor =
            difference.denom().clone() / num_integer::gcd(difference.denom().clone(), discount.numer().clone());
        assert!(without_factor != *difference.denom(), "{refinement:?}");
    }

    /// The number that `word` is worth, following only the best run to each state. That is wrong under `ratio`.
    pub(crate) fn best_of_word(&self, word: &str) -> Option<Number> {
        let runs = word.chars().fold(self.start(), |runs, letter| self.read(self.best_only(runs), &letter.to_string()));
        self.meaning_after(&runs).number().cloned()
    }

    fn best_only(&self, mut runs: Runs) -> Runs {
        for totals in runs.totals.values_mut() {
            let best =
                totals.drain(..).reduce(|best, it| if self.is_better(&it.number, &best.number) { it } else { best });
            totals.extend(best);
        }
        runs
    }
}
