//! Small random gains and their paths, for the tests of the attempts; and simulation against those paths.
//!
//! The attempts stand in for each other, so a fault in one can hide from a test of the whole question.

use std::collections::BTreeMap;
use std::sync::Arc;

use fastrand::Rng;

use super::{Effort, Gains, Simulation};
use crate::budget::Budget;
use crate::graph::{Digraph, END, Letter, Node, StepId};
use crate::model::{Edge, ModelBuilder, Names};
use crate::normal::NormalForms;
use crate::weight::{Combine, Measure, Rational, Weight};

pub(crate) fn seeds() -> u64 {
    std::env::var("WFA_SEEDS").map_or(150, |count| count.parse().unwrap())
}

pub(crate) fn measures() -> [Measure; 3] {
    [Measure::Sum, Measure::Dsum(Rational::new(2, 3)), Measure::Ratio]
}

pub(crate) fn random_forms(measure: &Measure, random: &mut Rng) -> NormalForms {
    let (mut builder, states) = (ModelBuilder::new(measure.clone()).unwrap(), random.u32(2..=3));
    (builder.states, builder.letters) = (Names::numbered(states), Names::numbered(2));
    let mut edges = vec![Edge::initial(0), Edge::initial(1), Edge::accepting(0), Edge::accepting(random.u32(..states))];
    edges.push(Edge::transition(0, Some(0), 0));
    edges.extend((0..2 * states).map(|at| Edge::transition(at / 2, Some(random.u32(..2)), random.u32(..states))));
    for edge in edges {
        let weight = match random.i64(-2..=2).into() {
            reward if *measure == Measure::Ratio => Weight::Ratio(reward, random.i64(1..=2).into()),
            number => Weight::Number(number),
        };
        builder.add(edge, weight).unwrap();
    }
    NormalForms::new(Arc::new(builder.finish()))
}

/// Some gains, and a copy in which a few are greater or less.
pub(crate) fn random_near_copies(measure: &Measure, random: &mut Rng) -> [Gains; 2] {
    let first = Gains::new(random_forms(measure, random).normal(&Budget::unlimited()).unwrap(), Combine::Max);
    let mut second = first.clone();
    second.of.iter_mut().for_each(|gain| *gain += &random.choice([-1, 0, 0, 0, 0, 1]).unwrap().into());
    [first, second]
}

pub(crate) struct Path {
    pub(crate) steps: Vec<StepId>,
    pub(crate) word: Vec<Letter>,
    pub(crate) gain: Rational,
    pub(crate) cost: Rational,
}

/// The paths from some nodes to the end that read up to four letters.
pub(crate) fn paths(gains: &Gains, from: &[Node]) -> Vec<Path> {
    let (mut pending, mut found) = (Vec::from_iter(from.iter().map(|&node| (node, Vec::new()))), Vec::new());
    while let Some((node, steps)) = pending.pop() {
        let word = gains.graph.letters(&steps);
        if word.len() > 4 {
            continue;
        }
        pending.extend(gains.graph.leaving(node).map(|it| (gains.graph.target(it), [&steps[..], &[it]].concat())));
        if node == END {
            let gain = steps.iter().rev().fold(Rational::ZERO, |rest, &step| &gains.of[step] + gains.earlier(&rest));
            let cost = steps.iter().map(|&step| gains.cost(step).clone()).sum();
            found.push(Path { steps, word, gain, cost });
        }
    }
    found
}

/// The best gain of those paths, for each word and cost.
pub(crate) fn best_gains(gains: &Gains, from: &[Node]) -> BTreeMap<(Vec<Letter>, Rational), Rational> {
    let mut all = paths(gains, from);
    all.sort_by(|a, b| a.gain.cmp(&b.gain));
    let mut best = BTreeMap::new();
    best.extend(all.into_iter().map(|path| ((path.word, path.cost), path.gain)));
    best
}

#[test]
fn no_path_gains_more_than_the_simulation_allows() {
    let budget = &Budget::unlimited();
    for measure in measures() {
        let mut counts = [0; 2];
        for seed in 0..seeds() {
            let [challenger, defender] = random_near_copies(&measure, &mut Rng::with_seed(seed));
            let effort = Effort { uses_sets: seed % 2 == 0, rises: [0, 2, 16][seed as usize % 3] };
            let [mut simulation, mut by_itself] =
                [&defender, &challenger].map(|other| Simulation::new(&challenger, other, effort));
            let graph = &challenger.graph;
            let nodes = Vec::from_iter(graph.nodes().skip(2).filter(|&node| !graph.leaving(node).is_empty()));
            for &node in &nodes {
                let own_bound = by_itself.bound(node, &[node], budget).unwrap();
                assert!(own_bound.is_some_and(|bound| !bound.is_positive()), "{measure}, seed {seed}");
                for others in nodes.chunks(1).chain(nodes.windows(2)) {
                    let bound = simulation.bound(node, others, budget).unwrap();
                    counts[usize::from(bound.is_some())] += 1;
                    let Some(bound) = bound else { continue };
                    let answers = best_gains(&defender, others);
                    for (reading, gain) in best_gains(&challenger, &[node]) {
                        assert!(answers.get(&reading).is_some_and(|it| gain <= it + bound), "{measure}, seed {seed}");
                    }
                }
            }
        }
        assert!(counts.iter().all(|&count| count >= seeds()), "{measure}: {counts:?}");
    }
}
