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

use crate::budget::{Budget, Limit};
use crate::explore::DeterministicGraph;
use crate::graph::{
    BEGIN, Buckets, Digraph, END, FIRST_INNER, Graph, Id, Interner, Node, Step, StepId, Table, distances_to,
};
use crate::model::Columns;
use crate::weight::{Group, Measure, Outputs, Phrase, Rational, Weight, clear_denominators};

/// The numbers, the costs or the outputs of the steps, with each node's potential. Both tables are empty if every step
/// has the neutral element.
struct Part<T> {
    weights: Table<StepId, T>,
    potentials: Table<Node, T>,
    neutral: T,
}

impl<T: Default + Eq> Part<T> {
    fn of(column: Vec<T>) -> Self {
        let neutral = T::default();
        let weights = if column.iter().all(|weight| *weight == neutral) { Vec::new() } else { column };
        Self { weights: weights.into(), potentials: Table::default(), neutral }
    }

    #[inline]
    fn is_neutral(&self) -> bool {
        self.weights.is_empty()
    }

    #[inline]
    fn weight(&self, step: StepId) -> &T {
        self.weights.get(step).unwrap_or(&self.neutral)
    }

    #[inline]
    fn potential(&self, node: Node) -> &T {
        self.potentials.get(node).unwrap_or(&self.neutral)
    }
}

impl Part<Rational> {
    /// A step's weight, plus the potential of its `target`, less that of `node`.
    #[inline]
    fn shifted(&self, step: StepId, target: Node, node: Node) -> Rational {
        self.weight(step) + self.potential(target) - self.potential(node)
    }
}

/// A deterministic graph with its weights and its potentials.
pub(super) struct Pushed<'a> {
    pub(super) graph: Graph,
    measure: &'a Measure,
    discount: Rational,
    /// What the numbers were multiplied by, to make them whole.
    scale: Rational,
    /// Under a discount, a node's potential is in the units of the step that enters the node.
    numbers: Part<Rational>,
    costs: Part<Rational>,
    outputs: Part<Phrase>,
}

impl<'a> Pushed<'a> {
    pub(super) fn of(subsets: &dyn DeterministicGraph, measure: &'a Measure, budget: &Budget) -> Result<Self, Limit> {
        // Minimizing holds a few copies of each weight, and a potential and a class for each node.
        budget.ensure_room(96 * subsets.steps().len() + 64 * subsets.node_count())?;
        let graph = Graph::new(subsets.node_count(), subsets.steps().to_vec().into());
        let Columns { numbers, costs, outputs } = subsets.weights(budget)?;
        let (mut numbers, mut costs, mut outputs) = (Part::of(numbers), Part::of(costs), Part::of(outputs));
        // Under `mod` the numbers are whole already, so the scale is 1 and the modulus stays right.
        let scale = clear_denominators(&mut [&mut numbers.weights]);
        let discount = if let Measure::Dsum(discount) = measure { discount.clone() } else { Rational::ONE };
        let suffixes = first_suffixes(&graph, budget)?;
        for part in [&mut numbers, &mut costs].into_iter().filter(|part| !part.is_neutral()) {
            part.potentials = Table::filled(Rational::ZERO, graph.node_count());
            for &id in &suffixes {
                let Step { source, target, .. } = graph.step(id);
                budget.spend(1 + part.potentials[target].extra_work())?;
                part.potentials[source] = &discount * (&part.weights[id] + &part.potentials[target]);
            }
        }
        if !outputs.is_neutral() {
            outputs.potentials = common_outputs(&graph, &outputs.weights, &suffixes, budget)?;
        }
        Ok(Self { graph, measure, discount, scale, numbers, costs, outputs })
    }

    /// A number for each step, equal for those with the same letter and the same pushed weight.
    pub(super) fn labels(&self, budget: &Budget) -> Result<Table<StepId, u32>, Limit> {
        let (numbers, mut known) = (&self.numbers, Interner::<u32, _, ()>::new());
        // Pushing leaves most steps neutral. Those have an interner of their own, whose keys are just letters, and get
        // the even labels.
        let mut neutral = Interner::<u32, _, ()>::new();
        let label = |(id, &Step { source, letter, target })| {
            budget.spend(1 + numbers.potential(target).extra_work())?;
            let mut number =
                numbers.weight(id) + numbers.potential(target) - numbers.potential(source) / &self.discount;
            if let Measure::Mod(modulus) = self.measure {
                number = number.modulo(modulus);
            }
            let (cost, output) = (self.costs.shifted(id, target, source), self.pushed_output(id));
            Ok(match number.is_zero() && cost.is_zero() && output.is_empty() {
                true => 2 * neutral.intern(letter, &[]),
                false => 2 * known.intern((letter, number, cost, output), &[]) + 1,
            })
        };
        self.graph.steps().entries().map(label).collect()
    }

    pub(super) fn cost_ahead(&self, node: Node) -> &Rational {
        self.costs.potential(node)
    }

    pub(super) fn pushed_output(&self, id: StepId) -> Phrase {
        Outputs.divide(self.outputs.potential(self.graph.step(id).source), &self.output_ahead(id))
    }

    /// The output that a step needs in order to enter `node`, which is equivalent to its target. It may have inverses.
    pub(super) fn redirected_output(&self, id: StepId, node: Node) -> Phrase {
        if node == self.graph.target(id) {
            return self.outputs.weight(id).clone();
        }
        Outputs.multiply(&self.output_ahead(id), &self.outputs.potential(node).inverse())
    }

    /// The weight that a step needs as an edge of the model, if it enters the equivalent `node` in place of its target
    /// and writes `output`.
    pub(super) fn redirected(&self, id: StepId, node: Node, output: Phrase) -> Weight {
        let Step { letter, target, .. } = self.graph.step(id);
        let number = self.numbers.shifted(id, target, node) / &self.scale;
        let number = if letter == BEGIN { number / &self.discount } else { number };
        match self.measure {
            Measure::Ratio => Weight::Ratio(number, self.costs.shifted(id, target, node)),
            Measure::Word => Weight::Word(output),
            Measure::WordSum => Weight::WordSum(output, number),
            _ => Weight::Number(number),
        }
    }

    #[inline]
    fn output_ahead(&self, id: StepId) -> Phrase {
        Outputs.multiply(self.outputs.weight(id), self.outputs.potential(self.graph.target(id)))
    }
}

/// The first step of each node's first shortest suffix, nearest nodes first. Equivalent nodes have the same such word.
fn first_suffixes(graph: &Graph, budget: &Budget) -> Result<Vec<StepId>, Limit> {
    let distances = distances_to(graph, END, budget)?;
    let nearer = |node: Node| graph.leaving(node).find(|&step| distances[graph.target(step)] < distances[node]);
    let steps: Vec<StepId> = graph.nodes().filter(|&node| node >= FIRST_INNER).filter_map(nearer).collect();
    let lengths = Vec::from_iter(steps.iter().map(|&step| distances[graph.target(step)]));
    let count = lengths.iter().max().map_or(0, |longest| longest + 1);
    let by_length = Buckets::<u32, u32>::group(count.index(), lengths.into_iter());
    Ok((0..count).flat_map(|length| by_length.get(length)).map(|&index| steps[index as usize]).collect())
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
        if common[source].is_empty() {
            continue;
        }
        let shorter = common[source].common_prefix(&through(&common, step)?);
        if shorter != common[source] {
            common[source] = shorter;
            pending.extend(entering.get(source));
        }
    }
    Ok(common)
}
