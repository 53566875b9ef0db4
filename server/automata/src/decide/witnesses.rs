//! Witnesses in the user's edges. Each is replayed on the model before it is shown.

use super::twinning::Lasso;
use crate::budget::{Budget, Limit};
use crate::evidence::{Drift, Multiplier, TwoRuns};
use crate::explore::PathPair;
use crate::graph::{END, START, StepId, shortest_path};
use crate::model::{EdgeId, Model, Run};
use crate::normal::Normal;

pub(super) fn replay_runs(normal: &Normal, paths: &PathPair, budget: &Budget) -> Result<TwoRuns, Limit> {
    two_runs(&normal.model, paths.each_ref().map(|path| normal.edges_along(path)), budget)
}

pub(crate) fn two_runs(model: &Model, runs: [Vec<EdgeId>; 2], budget: &Budget) -> Result<TwoRuns, Limit> {
    let [left, right] = runs.clone().map(Run::from);
    let word = model.word_of(&left);
    assert!(left != right && word == model.word_of(&right), "the witness is not two runs on one word");
    let value = |run| model.replay(run, budget).map(|value| value.expect("the witness's runs accept"));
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
        divergence: None,
        refinement: None,
    })
}

/// The witness that the runs multiply. `rounds` are two loops at one node, or else a loop, a path and a loop.
pub(super) fn replay_multiplier(normal: &Normal, rounds: &[Vec<StepId>], budget: &Budget) -> Result<Multiplier, Limit> {
    let (graph, last) = (&**normal.graph(), &rounds[rounds.len() - 1]);
    let nodes = [&rounds[0], last].map(|round| graph.step(round[0]).source);
    let way = |from, to| Ok::<_, Limit>(shortest_path(graph, from, to, |_| true, budget)?.expect("the graph is trim"));
    let (prefix, suffix) = (way(START, nodes[0])?, way(nodes[1], END)?);
    // Two rounds must have two runs: one takes the second path in the second round, and the other takes it in the
    // first.
    let runs = [[&rounds[0], &rounds[1]], [&rounds[1], last]];
    replay_runs(normal, &runs.map(|[first, second]| [&prefix[..], first, second, &suffix].concat()), budget)?;
    Ok(Multiplier {
        states: nodes.map(|node| normal.state(node)),
        prefix: graph.letters(&prefix).into(),
        cycle: graph.letters(last).into(),
        suffix: graph.letters(&suffix).into(),
        paths: rounds.iter().map(|round| normal.edges_along(round)).collect(),
    })
}
