//! The best gains between nodes on one word, as a matrix over (max, +). Its powers evaluate words of any length.

use std::collections::{BTreeMap, BTreeSet};

use super::Gains;
use crate::budget::{Budget, Limit};
use crate::graph::{BEGIN, Digraph, END, FINISH, Folded, Letter, Node, START};
use crate::weight::{Rational, power};

/// The gain of a best path, and its cost.
pub(crate) type Score = (Rational, Rational);

/// Some rows of the matrix of a word.
#[derive(Clone)]
pub(crate) struct Matrix {
    entries: BTreeMap<[Node; 2], Score>,
    /// What the next gain is multiplied by: λ to the power of the word's length.
    pub(crate) unit: Rational,
}

impl Matrix {
    /// The given rows of the matrix of the empty word.
    pub(crate) fn identity(rows: impl IntoIterator<Item = Node>) -> Self {
        Self { entries: rows.into_iter().map(|node| ([node, node], Score::default())).collect(), unit: Rational::ONE }
    }

    /// The start's row, after the initial weights and `word`.
    pub(crate) fn after(gains: &Gains, word: &[Letter], budget: &Budget) -> Result<Self, Limit> {
        Self::identity([START]).read(gains, &[BEGIN], budget)?.read(gains, word, budget)
    }

    /// Each pair of nodes that a path joins, in order, with its best gain.
    pub(crate) fn gains(&self) -> impl Iterator<Item = ([Node; 2], &Rational)> {
        self.entries.iter().map(|(&ends, (gain, _))| (ends, gain))
    }

    /// The nodes in which paths end, in order.
    pub(crate) fn targets(&self) -> Vec<Node> {
        BTreeSet::from_iter(self.entries.keys().map(|&[_, target]| target)).into_iter().collect()
    }

    /// The same rows, for the word followed by `letters`.
    pub(crate) fn read(mut self, gains: &Gains, letters: &[Letter], budget: &Budget) -> Result<Self, Limit> {
        for &letter in letters {
            budget.spend_on(&self.unit)?;
            let mut next = Self { entries: BTreeMap::new(), unit: gains.earlier(&self.unit) };
            for (&[from, via], (gain, cost)) in &self.entries {
                budget.spend(1)?;
                for step in gains.graph.reading(via, letter) {
                    let score = (gain + &self.unit * &gains.of[step], cost + gains.cost(step));
                    next.offer([from, gains.graph.target(step)], score, budget)?;
                }
            }
            self = next;
        }
        Ok(self)
    }

    fn offer(&mut self, ends: [Node; 2], score: Score, budget: &Budget) -> Result<(), Limit> {
        budget.spend_on(&score.0)?;
        match self.entries.get_mut(&ends) {
            Some(best) if *best >= score => {}
            Some(best) => *best = score,
            None => _ = self.entries.insert(ends, score),
        }
        Ok(())
    }

    fn times(&self, other: &Self, budget: &Budget) -> Result<Self, Limit> {
        budget.spend_on(&self.unit)?;
        let mut product = Self { entries: BTreeMap::new(), unit: &self.unit * &other.unit };
        for (&[from, via], (gain, cost)) in &self.entries {
            for (&[_, to], onward) in other.entries.range([via, START]..).take_while(|(ends, _)| ends[0] == via) {
                product.offer([from, to], (gain + &self.unit * &onward.0, cost + &onward.1), budget)?;
            }
        }
        Ok(product)
    }

    /// The same rows, for the word followed by so many `rounds` of `letters`.
    fn repeat(self, gains: &Gains, letters: &[Letter], rounds: &Rational, budget: &Budget) -> Result<Self, Limit> {
        if *rounds == Rational::ONE {
            return self.read(gains, letters, budget);
        }
        let (mut round, mut rows, mut new_rows) = (Self::identity([]), BTreeSet::new(), self.targets());
        while !new_rows.is_empty() {
            rows.extend(new_rows.iter().copied());
            let part = Self::identity(new_rows).read(gains, letters, budget)?;
            new_rows = part.targets().into_iter().filter(|node| !rows.contains(node)).collect();
            round.entries.extend(part.entries);
            round.unit = part.unit;
        }
        // Squaring takes cubic time, so it pays only for many rounds.
        match rounds.to_i64().filter(|&rounds| rounds as usize <= 4 * rows.len()) {
            Some(rounds) => (0..rounds).try_fold(self, |matrix, _| matrix.times(&round, budget)),
            None => self.times(&power(round, rounds, |left, right| left.times(right, budget))?, budget),
        }
    }
}

/// The score of a best path on a word, if it is accepted.
pub(crate) fn best_score(gains: &Gains, word: &Folded<Letter>, budget: &Budget) -> Result<Option<Score>, Limit> {
    let mut reached = Matrix::after(gains, &[], budget)?;
    for segment in word.segments() {
        reached = reached.repeat(gains, &segment.items, &segment.times, budget)?;
    }
    Ok(reached.read(gains, &[FINISH], budget)?.entries.remove(&[START, END]))
}
