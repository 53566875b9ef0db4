//! Pushing the weights of a deterministic automaton towards the start, into a canonical form.
//!
//! Claim: two nodes give the same weights to all suffixes, up to a constant, exactly when the same words with the same
//! pushed weights leave them.
//!
//! Why: each node has a *potential*: the number and the cost of its first shortest suffix, and the output that all its
//! suffixes begin with. These depend only on what the node gives to its suffixes, and they move with that constant. A
//! step's pushed weight is potential(source)⁻¹ · weight · potential(target), so along a path the constant cancels.
//!
//! Needs: a trim, deterministic graph. The paper does not minimize.

use rustc_hash::FxHashMap;

use crate::budget::{Budget, Limit};
use crate::explore::DeterministicGraph;
use crate::graph::{BEGIN, Digraph, END, FIRST_INNER, Graph, Node, Step, StepId, Table, distances_to};
use crate::weight::{Group, Measure, Outputs, Phrase, Rational, Weight};

/// The parts of a weight, for each step or each node. Those that the measure lacks are neutral.
struct Parts<Key> {
    numbers: Table<Key, Rational>,
    costs: Table<Key, Rational>,
    outputs: Table<Key, Phrase>,
}

/// A deterministic graph with its weights and its potentials.
pub(super) struct Pushed<'a> {
    pub(super) graph: Graph,
    measure: &'a Measure,
    discount: Rational,
    weights: Parts<StepId>,
    /// The numbers are in units of the step into the node.
    potentials: Parts<Node>,
}

impl<'a> Pushed<'a> {
    pub(super) fn of(subsets: &dyn DeterministicGraph, measure: &'a Measure, budget: &Budget) -> Result<Self, Limit> {
        let graph = Graph::new(subsets.node_count(), subsets.steps().to_vec().into());
        let mut weights = Parts { numbers: Table::default(), costs: Table::default(), outputs: Table::default() };
        for step in graph.steps().ids() {
            let (weight, work) = subsets.weight(step);
            budget.spend(1 + work)?;
            weights.numbers.push(weight.number().cloned().unwrap_or_default());
            weights.outputs.push(weight.output().cloned().unwrap_or_default());
            weights.costs.push(if let Weight::Ratio(_, cost) = weight { cost } else { Rational::ZERO });
        }
        let discount = if let Measure::Dsum(discount) = measure { discount.clone() } else { Rational::ONE };
        let suffixes = first_suffixes(&graph, budget)?;
        let mut numbers = Table::filled(Rational::ZERO, graph.node_count());
        let mut costs = numbers.clone();
        for &id in &suffixes {
            let Step { source, target, .. } = graph.step(id);
            budget.spend(1 + numbers[target].extra_work())?;
            numbers[source] = &discount * (&weights.numbers[id] + &numbers[target]);
            costs[source] = &weights.costs[id] + &costs[target];
        }
        let outputs = common_outputs(&graph, &weights.outputs, &suffixes, budget)?;
        Ok(Self { graph, measure, discount, weights, potentials: Parts { numbers, costs, outputs } })
    }

    /// A number for each step, equal for those with the same letter and the same pushed weight.
    pub(super) fn labels(&self, budget: &Budget) -> Result<Table<StepId, u32>, Limit> {
        let (Parts { numbers, costs, .. }, mut known) = (&self.potentials, FxHashMap::default());
        let label = |(id, &Step { source, letter, target })| {
            budget.spend(1 + numbers[target].extra_work())?;
            let mut number = &self.weights.numbers[id] + &numbers[target] - &numbers[source] / &self.discount;
            if let Measure::Mod(modulus) = self.measure {
                number = number.modulo(modulus);
            }
            let cost = &self.weights.costs[id] + &costs[target] - &costs[source];
            let next = known.len() as u32;
            Ok(*known.entry((letter, number, cost, self.pushed_output(id))).or_insert(next))
        };
        self.graph.steps().entries().map(label).collect()
    }

    pub(super) fn cost_ahead(&self, node: Node) -> &Rational {
        &self.potentials.costs[node]
    }

    pub(super) fn pushed_output(&self, id: StepId) -> Phrase {
        Outputs.divide(&self.potentials.outputs[self.graph.step(id).source], &self.output_ahead(id))
    }

    /// The output that a step needs in order to enter `node`, which is equivalent to its target. It may have inverses.
    pub(super) fn redirected_output(&self, id: StepId, node: Node) -> Phrase {
        Outputs.multiply(&self.output_ahead(id), &self.potentials.outputs[node].inverse())
    }

    /// The weight, with this output, that a model's edge needs in order to enter `node` in place of the step's target.
    pub(super) fn redirected(&self, id: StepId, node: Node, output: Phrase) -> Weight {
        let (step, Parts { numbers, costs, .. }) = (self.graph.step(id), &self.potentials);
        let number = &self.weights.numbers[id] + &numbers[step.target] - &numbers[node];
        let number = if step.letter == BEGIN { number / &self.discount } else { number };
        match self.measure {
            Measure::Ratio => Weight::Ratio(number, &self.weights.costs[id] + &costs[step.target] - &costs[node]),
            Measure::Word => Weight::Word(output),
            Measure::WordSum => Weight::WordSum(output, number),
            _ => Weight::Number(number),
        }
    }

    fn output_ahead(&self, id: StepId) -> Phrase {
        Outputs.multiply(&self.weights.outputs[id], &self.potentials.outputs[self.graph.target(id)])
    }
}

/// The first step of each node's first shortest suffix, nearest nodes first. Equivalent nodes have the same such word.
fn first_suffixes(graph: &Graph, budget: &Budget) -> Result<Vec<StepId>, Limit> {
    let distances = distances_to(graph, END, budget)?;
    let nearer = |node: Node| graph.leaving(node).find(|&step| distances[graph.target(step)] < distances[node]);
    let mut steps: Vec<StepId> = graph.nodes().filter(|&node| node >= FIRST_INNER).filter_map(nearer).collect();
    steps.sort_by_key(|&step| distances[graph.target(step)]);
    Ok(steps)
}

/// For each node, the output that all its suffixes begin with.
fn common_outputs(
    graph: &Graph,
    outputs: &Table<StepId, Phrase>,
    suffixes: &[StepId],
    budget: &Budget,
) -> Result<Table<Node, Phrase>, Limit> {
    let mut common = Table::filled(Phrase::default(), graph.node_count());
    let through = |common: &Table<Node, Phrase>, step: StepId| {
        let after = &common[graph.target(step)];
        budget.spend(1 + after.len() as u64).map(|()| Outputs.multiply(&outputs[step], after))
    };
    for &step in suffixes {
        common[graph.step(step).source] = through(&common, step)?;
    }
    let (entering, mut pending) = (graph.entering(), Vec::from_iter(outputs.ids()));
    while let Some(step) = pending.pop() {
        let source = graph.step(step).source;
        let shorter = common[source].common_prefix(&through(&common, step)?);
        if shorter != common[source] {
            common[source] = shorter;
            pending.extend(entering.get(source));
        }
    }
    Ok(common)
}
