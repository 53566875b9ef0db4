//! The best total of a word that is too long to spell out, by powers of matrices over (best, +).

use std::collections::BTreeMap;

use num_traits::{One, Zero};
use wfa_automata::{Measure, Model, State, Word};

use crate::automaton::{Number, integer, number};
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
}
