//! The rivals of one state.

use std::collections::BTreeMap;

use super::Study;
use crate::graph::{Digraph, Node, reachable};
use crate::group::GroupKind;
use crate::square::Square;
use crate::{Budget, DelaySample, Delays, Reason, Rival, State};

const SAMPLES: usize = 3;
const MOST_PAIRS: usize = 50;

impl Study {
    /// The states that the words which reach `state` also reach, with their delays. It waits for no other question.
    pub fn delays(&self, state: State, budget: &Budget) -> Result<Delays, Reason> {
        let (prepared, model) = (self.prepared(budget)?, &self.model);
        let (skeleton, graph) = (&prepared.skeleton, &prepared.skeleton.graph);
        // A hover must be prompt, so only two turns of the square are looked at.
        let mut square = Square::new(graph);
        square.stage(0, budget)?;
        let (stage, own) = (square.stage(1, budget)?, skeleton.nodes(state));
        let mut wanted = BTreeMap::<Node, State>::new();
        for step in 0..stage.pairs.step_count() {
            let [left, right] = stage.pairs.sides(step).map(|side| graph.target(side));
            if own.contains(&left) && wanted.len() < MOST_PAIRS {
                wanted.insert(stage.pairs.target(step), skeleton.state(right));
            }
        }
        let samples = (prepared.sample_delays)(stage, &Vec::from_iter(wanted.keys().copied()), SAMPLES + 1, budget)?;
        let mut rivals = BTreeMap::<State, Rival>::new();
        for (&other, paths) in wanted.values().zip(samples) {
            let rival =
                rivals.entry(other).or_insert(Rival { state: other, samples: Vec::new(), more: false, drift: None });
            for paths in paths {
                let runs = paths.each_ref().map(|path| skeleton.edges_along(path));
                let delay = model.delay_between(&runs[0], &runs[1], budget)?;
                if rival.samples.iter().all(|sample| sample.delay != delay) {
                    rival.samples.push(DelaySample { delay, word: graph.letters(&paths[0]).into(), runs });
                }
            }
            rival.more |= rival.samples.len() > SAMPLES;
            rival.samples.truncate(SAMPLES);
        }
        // A pair's delays are unbounded exactly when a loop that changes a delay leads to it.
        let mut unbounded = vec![false; stage.pairs.node_count()];
        for aspect in (0..prepared.aspect_count()).map(|aspect| prepared.focus(aspect).aspect) {
            while aspect.kind() == GroupKind::Infinitary
                && rivals.values().any(|rival| rival.more && rival.drift.is_none())
                && let Some((entry, lasso)) = aspect.drift(stage, &|pair| !unbounded[pair as usize], budget)?
            {
                let (drift, reached) = (self.replay_drift(&lasso, budget)?, reachable(&stage.pairs, entry, |_| true));
                unbounded.iter_mut().zip(&reached).for_each(|(unbounded, reached)| *unbounded |= reached);
                for (_, other) in wanted.iter().filter(|&(&pair, _)| reached[pair as usize]) {
                    rivals.entry(*other).and_modify(|rival| _ = rival.drift.get_or_insert_with(|| drift.clone()));
                }
            }
        }
        let neutral = model.measure().neutral();
        rivals.retain(|&other, rival| other != state || rival.samples.iter().any(|sample| sample.delay != neutral));
        // A state with only ε-transitions is passed through, and is in no pair.
        let complete = stage.is_complete() && (1..MOST_PAIRS).contains(&wanted.len());
        Ok(Delays { rivals: rivals.into_values().collect(), complete })
    }
}
