//! Ambiguity, functionality and twinning, with their witnesses replayed on the model.

use super::{Study, remembered};
use crate::square::{Lasso, PathPair};
use crate::turns::Loops;
use crate::{Budget, Drift, Measure, Reason, Run, TwoRuns, Verdict};

impl Study {
    /// Whether every word has at most one accepting run.
    pub fn unambiguous(&self, budget: &Budget) -> Verdict<(), TwoRuns> {
        let search = || {
            let paths = self.in_turns(budget, |_, turns| turns.two_runs())?;
            paths.map(|paths| self.replay_both(&paths, budget)).transpose()
        };
        remembered(&self.unambiguous, || Verdict::unless(search()))
    }

    /// Whether every word has at most one value; under `(word, sum)`, one output.
    pub fn functional(&self, budget: &Budget) -> Verdict<(), TwoRuns> {
        remembered(&self.functional, || Verdict::unless(self.two_values(0, budget)))
    }

    /// Whether no two loops on one word change a delay.
    pub fn twinned(&self, budget: &Budget) -> Verdict<(), Drift> {
        let search = || -> Result<_, Reason> {
            for aspect in 0..self.prepared(budget)?.aspect_count() {
                if let Loops::Drifting(lasso) = self.loops(aspect, false, budget)? {
                    return self.replay_drift(&lasso, budget).map(Some);
                }
            }
            Ok(None)
        };
        remembered(&self.twinned, || Verdict::unless(search()))
    }

    /// Two loops on one word that change the delay of the numbers, whatever the outputs do. Under `word` there are
    /// none. Under a measure without outputs this is the witness of [`twinned`](Self::twinned).
    pub fn weight_drift(&self, budget: &Budget) -> Result<Option<Drift>, Reason> {
        let aspects = self.prepared(budget)?.aspect_count();
        match (self.model.measure(), self.twinned.get()) {
            (Measure::Word, _) | (_, Some(Verdict::Yes(()))) => Ok(None),
            (Measure::WordSum, _) if aspects == 1 => Ok(None),
            (Measure::WordSum, _) => match self.loops(1, false, budget)? {
                Loops::Drifting(lasso) => self.replay_drift(&lasso, budget).map(Some),
                _ => Ok(None),
            },
            _ => match self.twinned(budget) {
                Verdict::Unknown(reason) => Err(reason),
                known => Ok(known.no()),
            },
        }
    }

    pub(super) fn loops(&self, aspect: usize, any_end: bool, budget: &Budget) -> Result<Loops, Reason> {
        self.in_turns(budget, |prepared, turns| turns.loops(prepared.focus(aspect), any_end))
    }

    pub(super) fn two_values(&self, aspect: usize, budget: &Budget) -> Result<Option<TwoRuns>, Reason> {
        let paths = self.in_turns(budget, |prepared, turns| turns.two_values(prepared.focus(aspect)))?;
        let witness = paths.map(|paths| self.replay_both(&paths, budget)).transpose()?;
        assert!(witness.as_ref().is_none_or(|witness| witness.values[0] != witness.values[1]), "the values agree");
        Ok(witness)
    }

    fn replay_both(&self, paths: &PathPair, budget: &Budget) -> Result<TwoRuns, Reason> {
        let skeleton = self.skeleton(budget)?;
        let runs = paths.each_ref().map(|path| skeleton.edges_along(path));
        let [left, right] = runs.clone().map(Run::from);
        let word = self.model.word_of(&left);
        assert!(left != right && word == self.model.word_of(&right), "the witness is not two runs on one word");
        let value = |run| self.model.replay(run, budget).map(|value| value.expect("the witness's runs accept"));
        Ok(TwoRuns { word, values: [value(&left)?, value(&right)?], runs })
    }

    pub(super) fn replay_drift(&self, lasso: &Lasso, budget: &Budget) -> Result<Drift, Reason> {
        let (skeleton, model) = (self.skeleton(budget)?, &self.model);
        let [prefix_runs, cycle_runs] =
            [&lasso.prefix, &lasso.cycle].map(|paths| paths.each_ref().map(|path| skeleton.edges_along(path)));
        let delay = |rounds| {
            let [left, right] =
                [0, 1].map(|side| [prefix_runs[side].clone(), cycle_runs[side].repeat(rounds)].concat());
            assert!(model.is_path(&left) && model.is_path(&right), "the witness's loops do not close");
            model.delay_between(&left, &right, budget)
        };
        let delays = [delay(0)?, delay(1)?, delay(2)?];
        assert!(delays[0] != delays[1], "the witness's loops leave the delay unchanged");
        Ok(Drift {
            states: lasso.cycle.each_ref().map(|cycle| skeleton.state(skeleton.graph.step(cycle[0]).source)),
            prefix: skeleton.graph.letters(&lasso.prefix[0]).into(),
            cycle: skeleton.graph.letters(&lasso.cycle[0]).into(),
            prefix_runs,
            cycle_runs,
            delays,
        })
    }
}
