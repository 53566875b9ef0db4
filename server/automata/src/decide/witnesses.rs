//! Witnesses in the user's edges. Each is replayed on the model before it is shown.

use super::twinning::Lasso;
use crate::budget::{Budget, Limit};
use crate::evidence::{Drift, TwoRuns};
use crate::explore::PathPair;
use crate::model::Run;
use crate::normal::Normal;

pub(super) fn replay_runs(normal: &Normal, paths: &PathPair, budget: &Budget) -> Result<TwoRuns, Limit> {
    let runs = paths.each_ref().map(|path| normal.edges_along(path));
    let [left, right] = runs.clone().map(Run::from);
    let word = normal.model.word_of(&left);
    assert!(left != right && word == normal.model.word_of(&right), "the witness is not two runs on one word");
    let value = |run| normal.model.replay(run, budget).map(|value| value.expect("the witness's runs accept"));
    Ok(TwoRuns { word, values: [value(&left)?, value(&right)?], runs })
}

pub(super) fn replay_drift(normal: &Normal, lasso: &Lasso, budget: &Budget) -> Result<Drift, Limit> {
    let model = &normal.model;
    let [prefix_runs, cycle_runs] =
        [&lasso.prefix, &lasso.cycle].map(|paths| paths.each_ref().map(|path| normal.edges_along(path)));
    let delay = |rounds| {
        let [left, right] = [0, 1].map(|side| [prefix_runs[side].clone(), cycle_runs[side].repeat(rounds)].concat());
        assert!(model.is_path(&left) && model.is_path(&right), "the witness's loops do not close");
        model.delay_between(&left, &right, budget)
    };
    let delays = [delay(0)?, delay(1)?, delay(2)?];
    assert!(delays[0] != delays[1], "the witness's loops leave the delay unchanged");
    Ok(Drift {
        states: lasso.cycle.each_ref().map(|cycle| normal.state(normal.graph().step(cycle[0]).source)),
        prefix: normal.graph().letters(&lasso.prefix[0]).into(),
        cycle: normal.graph().letters(&lasso.cycle[0]).into(),
        prefix_runs,
        cycle_runs,
        delays,
    })
}
