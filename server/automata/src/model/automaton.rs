//! An automaton as its author wrote it.

use super::adjacency::Adjacency;
use super::{Edge, EdgeId, Names, State};
use crate::weight::{Combine, Measure, Phrase, Rational, Weight};

/// A weighted automaton under one of the built-in measures. Ask questions about it through a [`Study`](crate::Study).
///
/// Two models are equal when they have the same names and the same edges in the same order.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Model {
    pub(super) measure: Measure,
    pub(super) combine: Combine,
    pub(super) states: Names,
    pub(super) letters: Names,
    pub(super) outputs: Names,
    pub(super) edges: Vec<Edge>,
    pub(super) weights: Columns,
    pub(super) adjacency: Adjacency,
}

/// The parts of each edge's weight. A column that the measure does not use is empty.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Columns {
    pub(crate) numbers: Vec<Rational>,
    pub(crate) costs: Vec<Rational>,
    pub(crate) outputs: Vec<Phrase>,
}

impl Columns {
    /// Empty columns with room for `count` weights of the same kind as `like`.
    pub(crate) fn with_room(like: &Weight, count: usize) -> Self {
        let room = |is_used: bool| if is_used { count } else { 0 };
        Self {
            numbers: Vec::with_capacity(room(like.number().is_some())),
            costs: Vec::with_capacity(room(matches!(like, Weight::Ratio(..)))),
            outputs: Vec::with_capacity(room(like.output().is_some())),
        }
    }

    /// Adds a weight's parts to their columns.
    #[inline(always)]
    pub(crate) fn push(&mut self, weight: Weight) {
        match weight {
            Weight::Number(number) => self.numbers.push(number),
            Weight::Ratio(reward, cost) => {
                self.numbers.push(reward);
                self.costs.push(cost);
            }
            Weight::Word(output) => self.outputs.push(output),
            Weight::WordSum(output, number) => {
                self.outputs.push(output);
                self.numbers.push(number);
            }
        }
    }
}

impl Model {
    /// How runs get their values.
    pub fn measure(&self) -> &Measure {
        &self.measure
    }

    /// Which run gives a word its value.
    pub fn combine(&self) -> Combine {
        self.combine
    }

    /// The states' names.
    pub fn states(&self) -> &Names {
        &self.states
    }

    /// The letters' names.
    pub fn letters(&self) -> &Names {
        &self.letters
    }

    /// The output symbols' names.
    pub fn outputs(&self) -> &Names {
        &self.outputs
    }

    /// Every edge that was added, repeats included, indexed by [`EdgeId`].
    pub fn edges(&self) -> &[Edge] {
        &self.edges
    }

    /// One edge. Panics if there is none with this number.
    #[inline]
    pub fn edge(&self, id: EdgeId) -> Edge {
        self.edges[id as usize]
    }

    /// One edge's weight. Under `mod` it is reduced. Panics if there is no edge with this number.
    #[inline]
    pub fn weight(&self, id: EdgeId) -> Weight {
        let (id, Columns { numbers, costs, outputs }) = (id as usize, &self.weights);
        match self.measure {
            Measure::Sum | Measure::Avg | Measure::Dsum(_) | Measure::Mod(_) => Weight::Number(numbers[id].clone()),
            Measure::Ratio => Weight::Ratio(numbers[id].clone(), costs[id].clone()),
            Measure::Word => Weight::Word(outputs[id].clone()),
            Measure::WordSum => Weight::WordSum(outputs[id].clone(), numbers[id].clone()),
        }
    }

    /// The [`number`](Weight::number) of one edge's weight, without a copy. `None` also if there is no such edge.
    #[inline]
    pub fn number(&self, id: EdgeId) -> Option<&Rational> {
        self.weights.numbers.get(id as usize)
    }

    /// The [`output`](Weight::output) of one edge's weight, without a copy. `None` also if there is no such edge.
    #[inline]
    pub fn output(&self, id: EdgeId) -> Option<&Phrase> {
        self.weights.outputs.get(id as usize)
    }

    /// Whether the [`number`](Weight::number) of some edge is not 0. Takes linear time.
    pub fn is_weighted(&self) -> bool {
        !self.weights.numbers.iter().all(Rational::is_zero)
    }

    /// The initial entries, without repeats, by state.
    pub fn initial_edges(&self) -> &[EdgeId] {
        self.adjacency.leaving(None)
    }

    /// A state's edges, without repeats: transitions by letter and target, then ε-transitions, then final entries.
    #[inline]
    pub fn edges_from(&self, state: State) -> &[EdgeId] {
        self.adjacency.leaving(Some(state))
    }

    /// Each edge that repeats an earlier one, weight and all, followed by that earlier one. Repeats count once.
    pub fn duplicates(&self) -> &[(EdgeId, EdgeId)] {
        &self.adjacency.duplicates
    }

    /// The number of transitions, not counting repeats or entries.
    pub fn transition_count(&self) -> usize {
        let repeats = self.duplicates().iter().filter(|&&(id, _)| self.edge(id).is_transition());
        self.edges.iter().filter(|edge| edge.is_transition()).count() - repeats.count()
    }

    /// The places where the model as written leaves a choice: several initial entries, several transitions from one
    /// state on one letter, several final weights for one state, or a state's ε-transitions.
    pub fn clashes(&self) -> impl Iterator<Item = &[EdgeId]> {
        let alike = |&a: &EdgeId, &b: &EdgeId| {
            let (a, b) = (self.edge(a), self.edge(b));
            a.letter() == b.letter() && a.is_transition() == b.is_transition()
        };
        std::iter::once(self.initial_edges())
            .chain((0..self.states.len() as State).flat_map(move |state| self.edges_from(state).chunk_by(alike)))
            .filter(|edges| edges.len() > 1 || edges.iter().any(|&id| self.edge(id).is_epsilon()))
    }

    /// Whether the model as written has no [`clashes`](Self::clashes), useless states included.
    pub fn is_deterministic(&self) -> bool {
        self.clashes().next().is_none()
    }

    /// The same states and edges under the same numbers, but each ε-transition reads one new letter, which is how
    /// OpenFst's determinization treats ε. The new letter has the highest number. It is called `name`, with primes
    /// added while that name is taken.
    #[must_use]
    pub fn with_epsilon_as_letter(&self, name: &str) -> Self {
        let mut model = self.clone();
        let letter = model.letters.push_distinct(name);
        for edge in model.edges.iter_mut().filter(|edge| edge.is_epsilon()) {
            *edge = edge.reading(letter);
        }
        model.indexed()
    }

    /// The same model with another number on one edge. `None` unless its measure is `sum` or `(word, sum)`, and no
    /// other edge has that edge's source, letter and target. Panics if there is no edge with this number.
    pub fn with_number(&self, id: EdgeId, number: Rational) -> Option<Self> {
        let edge = self.edge(id);
        let repeats = self.duplicates().iter().map(|(repeat, _)| repeat);
        let mut others = self.adjacency.leaving(edge.source()).iter().chain(repeats).filter(|&&other| other != id);
        let is_free = matches!(self.measure, Measure::Sum | Measure::WordSum);
        (is_free && others.all(|&other| self.edge(other) != edge)).then(|| {
            let mut model = self.clone();
            model.weights.numbers[id as usize] = number;
            model
        })
    }

    /// Whether the two differ at most in names and weights.
    pub(crate) fn has_shape_of(&self, other: &Self) -> bool {
        self.measure == other.measure
            && self.states.len() == other.states.len()
            && self.edges == other.edges
            && self.duplicates() == other.duplicates()
    }

    /// The model with the adjacency that its edges give.
    pub(super) fn indexed(mut self) -> Self {
        self.adjacency = Adjacency::of(self.states.len(), &self.edges, |id| self.weight(id));
        self
    }

    /// An arbitrary but fixed order on models of one measure, which ignores the states' names.
    pub(crate) fn precedes(&self, other: &Self) -> bool {
        let edge = |edge: &Edge| (edge.source(), edge.sort_key());
        let order = (self.edges.len().cmp(&other.edges.len()))
            .then_with(|| self.edges.iter().map(edge).cmp(other.edges.iter().map(edge)))
            .then_with(|| self.weights.cmp(&other.weights))
            .then_with(|| self.letters.iter().cmp(other.letters.iter()))
            .then_with(|| self.outputs.iter().cmp(other.outputs.iter()))
            .then_with(|| (self.combine == Combine::Min).cmp(&(other.combine == Combine::Min)))
            .then_with(|| self.states.len().cmp(&other.states.len()));
        order.is_lt()
    }

    pub(crate) fn columns(&self) -> &Columns {
        &self.weights
    }
}
