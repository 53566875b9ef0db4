//! Disambiguation: guess a run, and track the earlier ones, so that only the first accepting run survives.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::Study;
use crate::catalog::Catalog;
use crate::graph::{Digraph, END, Graph, Node, START, Step};
use crate::skeleton::{edge_of, node_of};
use crate::{Budget, Construction, ModelBuilder, Obstacle, Reason, Verdict};

impl Study {
    /// An automaton with the same values and at most one accepting run on each word. Every functional automaton has
    /// one. For any other, this is the deterministic form.
    pub fn disambiguate(&self, budget: &Budget) -> Verdict<Arc<Construction>, Obstacle> {
        Verdict::attempt(|| {
            for aspect in 0..self.prepared(budget)?.aspect_count() {
                if self.two_values(aspect, budget)?.is_some() {
                    return Ok(match self.determinize(budget) {
                        // A drift rules out only a deterministic form, and it comes up only for weights that disagree.
                        Verdict::No(Obstacle::NotTwinned(_)) => Verdict::Unknown(Reason::Open(
                            "the weights are not functional, and there is no deterministic form",
                        )),
                        other => other,
                    });
                }
            }
            Ok(Verdict::Yes(Arc::new(self.first_runs(budget)?)))
        })
    }

    fn first_runs(&self, budget: &Budget) -> Result<Construction, Reason> {
        let (skeleton, model) = (self.skeleton(budget)?, &*self.model);
        let graph = &*skeleton.graph;
        let mut guesses = Catalog::new();
        for node in [START, END] {
            guesses.number(node, &[]);
        }
        let (mut steps, mut origins, mut source) = (Vec::new(), Vec::new(), START);
        while source < guesses.len() {
            let (node, earlier) = (*guesses.head(source), guesses.list(source).to_vec());
            for id in graph.leaving(node) {
                let Step { letter, target, .. } = graph.step(id);
                let rivals = earlier.iter().flat_map(|&rival| graph.reading(rival, letter));
                let mut rivals: Vec<Node> =
                    rivals.chain(graph.reading(node, letter).start..id).map(|it| graph.target(it)).collect();
                budget.spend((1 + earlier.len() + rivals.len()) as u64)?;
                rivals.sort_unstable();
                rivals.dedup();
                if rivals.binary_search(&target).is_err() {
                    steps.push(Step { source, letter, target: guesses.number(target, &rivals) });
                    origins.push(id);
                }
            }
            source += 1;
        }
        let (result, kept) = Graph::new(guesses.len() as usize, steps).trimmed();
        let (mut builder, mut copies) = (ModelBuilder::like(model), vec![1; model.states().len()]);
        let mut nodes = FxHashMap::from_iter([(START, START), (END, END)]);
        for (&step, &id) in result.steps().iter().zip(&kept) {
            budget.spend(1)?;
            let [source, target] = [step.source, step.target].map(|node| {
                *nodes.entry(node).or_insert_with(|| {
                    let state = skeleton.state(*guesses.head(node));
                    let mut name = model.states().name(state).to_owned();
                    while builder.states.find(&name).is_some() {
                        copies[state as usize] += 1;
                        name = format!("{}_{}", model.states().name(state), copies[state as usize]);
                    }
                    node_of(builder.states.push_new(&name))
                })
            });
            let weight = model.product_of(skeleton.edges(origins[id as usize]), budget)?;
            builder.add(edge_of(Step { source, target, ..step }), weight).expect("the model allowed this weight");
        }
        Ok(Construction { model: Arc::new(builder.finish()), members: Vec::new(), combined: false })
    }
}
