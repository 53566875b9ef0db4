//! The game straight from its definition: all runs of a word, and all plays up to some length.

use std::collections::{BTreeSet, HashMap};

use wfa_automata::{Combine, EdgeId, Measure, Rational, State, Weight};

use crate::Game;

/// The state, total and cost of every run on the letters so far.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Runs {
    alive: BTreeSet<(Option<State>, Rational, Rational)>,
    letters: u32,
}

impl Runs {
    pub(crate) fn start(game: &Game) -> Self {
        let nowhere = Self { alive: [(None, Rational::ZERO, Rational::ZERO)].into(), letters: 0 };
        nowhere.follow(game, |id| game.model.edge(id).source().is_none())
    }

    pub(crate) fn read(&self, game: &Game, name: &str) -> Self {
        let reads = |id| game.model.edge(id).letter().is_some_and(|letter| game.model.letters().name(letter) == name);
        Self { letters: self.letters + 1, ..self.follow(game, reads) }
    }

    fn follow(&self, game: &Game, wanted: impl Fn(EdgeId) -> bool) -> Self {
        let model = &game.model;
        let factor =
            if let Measure::Dsum(discount) = model.measure() { discount.pow(self.letters) } else { Rational::ONE };
        let mut alive = BTreeSet::new();
        for (state, total, cost) in &self.alive {
            for (id, edge) in (0..).zip(model.edges()).filter(|&(id, edge)| edge.source() == *state && wanted(id)) {
                let weight = model.weight(id);
                let cost = if let Weight::Ratio(_, more) = &weight { cost + more } else { cost.clone() };
                alive.insert((edge.target(), total + &factor * weight.number().unwrap(), cost));
            }
        }
        Self { alive, letters: self.letters }
    }

    pub(crate) fn value(&self, game: &Game) -> Option<Rational> {
        let ended = self.follow(game, |id| game.model.edge(id).target().is_none());
        let values = ended.alive.into_iter().map(|(_, total, cost)| match game.model.measure() {
            Measure::Avg => total / Rational::from(i64::from(self.letters)),
            Measure::Ratio => total / cost,
            _ => total,
        });
        if game.model.combine() == Combine::Max { values.max() } else { values.min() }
    }

    pub(crate) fn is_won(&self, game: &Game) -> bool {
        self.value(game).is_some_and(|value| game.comparison.holds(&value, &game.bound))
    }

    /// Whether the letters so far begin some accepted word.
    pub(crate) fn can_accept(&self, game: &Game) -> bool {
        let mut states: BTreeSet<Option<State>> = self.alive.iter().map(|run| run.0).collect();
        for _ in 0..=game.model.states().len() {
            let leaving = game.model.edges().iter().filter(|edge| states.contains(&edge.source()));
            states.extend(leaving.map(|edge| edge.target()).collect::<Vec<_>>());
        }
        states.contains(&None)
    }
}

/// Whether the controller can force a win in at most `rounds` rounds.
pub(crate) fn wins_within(game: &Game, rounds: u32) -> bool {
    fn wins(game: &Game, runs: &Runs, rounds: u32, known: &mut HashMap<Runs, bool>) -> bool {
        if runs.letters == 2 * rounds || runs.alive.is_empty() {
            return false;
        }
        if let Some(&result) = known.get(runs) {
            return result;
        }
        let result = game.inputs.iter().map(|input| runs.read(game, input)).all(|asked| {
            let mut answers = game.outputs.iter().map(|output| asked.read(game, output));
            answers.any(|answered| answered.is_won(game) || wins(game, &answered, rounds, known))
        });
        known.insert(runs.clone(), result);
        result
    }
    wins(game, &Runs::start(game), rounds, &mut HashMap::new())
}
