//! The recorded origins of each construction lead back to the runs of the original.

use std::collections::BTreeSet;
use std::sync::Arc;

use fastrand::Rng;

use super::derivation::Origins;
use super::{disambiguate, union};
use crate::budget::Budget;
use crate::graph::Letter;
use crate::model::{Edge, EdgeId, Model, ModelBuilder, Names};
use crate::normal::{Encoding, NormalForms};
use crate::weight::{Measure, Rational, Weight};

/// Four states, two letters and perhaps one ε-transition.
fn random_forms(seed: u64) -> NormalForms {
    let (mut random, mut builder) = (Rng::with_seed(seed), ModelBuilder::new(Measure::Mod(2.into())).unwrap());
    (builder.states, builder.letters) = (Names::numbered(4), Names::numbered(2));
    let mut edges = vec![Edge::initial(0), Edge::accepting(3), Edge::accepting(random.u32(..3))];
    edges.extend((0..8).map(|at| Edge::transition(at / 2, Some(random.u32(..2)), random.u32(..4))));
    edges.extend(random.bool().then(|| Edge::transition(1, None, 2)));
    for edge in edges {
        builder.add(edge, Weight::Number(Rational::ZERO)).unwrap();
    }
    NormalForms::new(Arc::new(builder.finish()))
}

/// The accepting runs on up to four letters, with their words.
fn runs(model: &Model) -> Vec<(Vec<Letter>, Vec<EdgeId>)> {
    let mut pending: Vec<_> = model.initial_edges().iter().map(|&id| (Vec::new(), vec![id])).collect();
    let mut found = Vec::new();
    while let Some((word, run)) = pending.pop() {
        match model.edge(run[run.len() - 1]).target() {
            _ if word.len() > 4 => {}
            None => found.push((word, run)),
            Some(state) => pending.extend(model.edges_from(state).iter().map(|&id| {
                (word.iter().copied().chain(model.edge(id).letter()).collect(), [&run[..], &[id]].concat())
            })),
        }
    }
    found
}

fn traced(run: &[EdgeId], origins: &Origins, parts: &[&Encoding]) -> Vec<(usize, EdgeId)> {
    run.iter().flat_map(|&edge| origins.edges(edge, parts)).collect()
}

#[test]
fn origins_lead_back_to_the_runs() {
    let (budget, mut compared) = (&Budget::unlimited(), 0);
    for seed in 0..200 {
        let (forms, other) = (random_forms(seed), random_forms(seed + 1000));
        let (normal, other) = (forms.normal(budget).unwrap(), other.normal(budget).unwrap());
        let of_part =
            |part, model| runs(model).into_iter().map(move |(_, run)| run.iter().map(|&id| (part, id)).collect());
        let own: BTreeSet<Vec<_>> = of_part(0, &normal.model).collect();

        let (both, origins) = union([normal, other], budget).unwrap();
        let all: BTreeSet<_> = own.iter().cloned().chain(of_part(1, &other.model)).collect();
        assert!(
            runs(&both).iter().all(|(_, run)| all.contains(&traced(run, &origins, &[normal, other]))),
            "seed {seed}"
        );
        let words = |model| BTreeSet::from_iter(runs(model).into_iter().map(|(word, _)| word));
        assert_eq!(words(&both), &words(&normal.model) | &words(&other.model), "seed {seed}");

        let (form, origins) = disambiguate(normal, budget).unwrap();
        assert!(
            runs(&form.model).iter().all(|(_, run)| own.contains(&traced(run, &origins, &[normal]))),
            "seed {seed}"
        );
        compared += runs(&form.model).len();
    }
    assert!(compared > 300, "{compared}");
}
