//! The states that share a word with one state, and a few of their delays (the paper, Definition 3.1).
//!
//! This is for showing, so it looks only at the first two stages of the square, and says when that is not all.

use std::collections::BTreeMap;

use super::Subject;
use super::witnesses::replay_drift;
use crate::budget::Budget;
use crate::evidence::{DelaySample, Delays, Rival};
use crate::explore::{PairId, Square};
use crate::graph::{Digraph, Table, reachable, shortest_path};
use crate::model::State;
use crate::verdict::Reason;
use crate::weight::GroupKind;

const SAMPLES: usize = 3;
const MOST_PAIRS: usize = 50;

pub(crate) fn delays(subject: &Subject, state: State, budget: &Budget) -> Result<Delays, Reason> {
    let (groups, model) = (subject.groups(budget)?, subject.model());
    let normal = subject.forms.normal(budget)?;
    let graph = normal.graph();
    // A square of its own, so that it waits for no other question.
    let mut square = Square::new(graph);
    square.stage(0, budget)?;
    let (stage, own) = (square.stage(1, budget)?, normal.nodes(state));
    let mut wanted = BTreeMap::<PairId, State>::new();
    for step in stage.pairs.steps() {
        let [left, right] = stage.pairs.sides(step).map(|side| graph.target(side));
        if own.contains(&left) && wanted.len() < MOST_PAIRS {
            wanted.insert(stage.pairs.target(step), normal.state(right));
        }
    }
    // One more delay shows that there are further ones, and one more makes up for the state's delay against itself.
    let samples = groups.whole.sample_delays(stage, &Vec::from_iter(wanted.keys().copied()), SAMPLES + 2, budget)?;
    let (mut rivals, neutral) = (BTreeMap::<State, Rival>::new(), model.measure().neutral());
    for (&other, paths) in wanted.values().zip(samples) {
        let rival = rivals.entry(other).or_insert(Rival {
            state: other,
            samples: Vec::new(),
            more: false,
            drift: None,
            onward: Default::default(),
        });
        for paths in paths {
            let runs = paths.each_ref().map(|path| normal.edges_along(path));
            let delay = model.delay_between(&runs[0], &runs[1], budget)?;
            // Every run reaches its own state with the neutral delay against itself.
            if (other != state || delay != neutral) && rival.samples.iter().all(|sample| sample.delay != delay) {
                rival.samples.push(DelaySample { delay, word: graph.letters(&paths[0]).into(), runs });
            }
        }
        rival.more |= rival.samples.len() > SAMPLES;
        rival.samples.truncate(SAMPLES);
    }
    // A pair's delays are unbounded exactly when a loop that changes a delay leads to it.
    let mut unbounded = Table::filled(false, stage.pairs.node_count());
    for factor in &groups.factors {
        while factor.kind() == GroupKind::Infinitary
            && rivals.values().any(|rival| rival.more && rival.drift.is_none())
            && let Some((entry, lasso)) = factor.drift(stage, &|pair| !unbounded[pair], budget)?
        {
            let (drift, reached) = (replay_drift(normal, &lasso, budget)?, reachable(&stage.pairs, entry, |_| true));
            unbounded.iter_mut().zip(reached.iter()).for_each(|(unbounded, reached)| *unbounded |= reached);
            for (&pair, other) in wanted.iter().filter(|&(&pair, _)| reached[pair]) {
                let Some(rival) = rivals.get_mut(other).filter(|rival| rival.drift.is_none()) else { continue };
                let onward = shortest_path(&stage.pairs, entry, pair, |_| true, budget)?.expect("the pair is reached");
                rival.onward = stage.pairs.split(&onward).each_ref().map(|path| normal.edges_along(path));
                rival.drift = Some(drift.clone());
            }
        }
    }
    rivals.retain(|_, rival| !rival.samples.is_empty());
    // A state that has only ε-transitions is folded away in the ε-free form, so it is in no pair, and nothing is known
    // of its delays.
    let complete = stage.is_complete() && (1..MOST_PAIRS).contains(&wanted.len());
    Ok(Delays { rivals: rivals.into_values().collect(), complete })
}
