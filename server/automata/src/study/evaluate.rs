//! The value of one word, from the graph of its runs.

use rustc_hash::FxHashMap;

use super::Study;
use crate::graph::{BEGIN, Digraph, END, FINISH, Graph, Node, START, Step, StepId, select, shortest_path};
use crate::paths::{Paths, Valuation};
use crate::{Budget, Evaluation, Letter, Limit, Reason};

const LISTED_RUNS: usize = 8;

impl Study {
    /// A word's value and its runs. A number that is no letter of the model rejects the word.
    pub fn evaluate(&self, word: &[Letter], budget: &Budget) -> Result<Evaluation, Reason> {
        let (skeleton, model) = (self.skeleton(budget)?, &*self.model);
        if word.iter().any(|&letter| letter as usize >= model.letters().len()) {
            return Ok(Evaluation::default());
        }
        let (graph, origins) = runs_on(&skeleton.graph, word, budget)?;
        let valuation = match Valuation::of(model, skeleton) {
            Valuation::Quotient(costs) => Valuation::Quotient(select(&costs, &origins)),
            other => other,
        };
        let numbers = select(&skeleton.numbers(model), &origins);
        let Some(best) = Paths::new(&graph, numbers, valuation, model.combine()).supremum(budget)? else {
            return Ok(Evaluation::default());
        };
        let mut paths = vec![best.path.expect("a word has finitely many runs")];
        let mut rival = None;
        if !model.measure().is_ordered() {
            let prepared = self.prepared(budget)?;
            rival = prepared.focus(0).aspect.rival_path(&graph, &origins, &paths[0], budget)?;
            paths.extend(rival.clone());
        }
        // Further runs: each leaves a listed one at some step.
        let mut listed = 0;
        while listed < paths.len() && paths.len() <= LISTED_RUNS {
            let path = paths[listed].clone();
            for (index, &taken) in path.iter().enumerate() {
                for step in graph.leaving(graph.step(taken).source) {
                    budget.spend(1)?;
                    let known = |other: &Vec<StepId>| other[index] == step && other[..index] == path[..index];
                    if step != taken && paths.len() <= LISTED_RUNS && !paths.iter().any(known) {
                        let rest = shortest_path(&graph, graph.target(step), END, |_| true, budget)?;
                        paths.push([&path[..index], &[step], &rest.expect("the graph is trim")].concat());
                    }
                }
            }
            listed += 1;
        }
        let mut evaluation = Evaluation { more_runs: paths.len() > LISTED_RUNS, ..Evaluation::default() };
        for path in paths.iter().take(LISTED_RUNS) {
            let edges = skeleton.edges_along(&select(&origins, path));
            let value = model.replay(&edges.clone().into(), budget)?.expect("the run accepts");
            evaluation.runs.push((edges, value));
        }
        let valued = 1 + usize::from(rival.is_some());
        evaluation.values = evaluation.runs[..valued].iter().map(|(_, value)| value.clone()).collect();
        Ok(evaluation)
    }
}

/// The trim, acyclic graph of the accepting paths on `word`, with each step's number in `graph`. Its steps are in
/// topological order.
fn runs_on(graph: &Graph, word: &[Letter], budget: &Budget) -> Result<(Graph, Vec<StepId>), Limit> {
    let (mut steps, mut origins) = (Vec::new(), Vec::new());
    let (mut layer, mut nodes) = (vec![(START, START)], END + 1);
    for &letter in [BEGIN].iter().chain(word).chain(&[FINISH]) {
        let mut numbers = FxHashMap::<Node, Node>::from_iter([(END, END)]);
        for (node, source) in std::mem::take(&mut layer) {
            budget.spend(1)?;
            for step in graph.reading(node, letter) {
                budget.spend(1)?;
                let target = *numbers.entry(graph.target(step)).or_insert_with(|| {
                    layer.push((graph.target(step), nodes));
                    nodes += 1;
                    nodes - 1
                });
                steps.push(Step { source, letter, target });
                origins.push(step);
            }
        }
    }
    let (runs, kept) = Graph::new(nodes as usize, steps).trimmed();
    Ok((runs, select(&origins, &kept)))
}
