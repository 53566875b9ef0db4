//! Putting a model together, and refusing what its measure does not allow.

use super::automaton::Columns;
use super::{Edge, EdgeId, Model, Names};
use crate::budget::{Budget, Limit};
use crate::weight::{Combine, Measure, Rational, Weight};

/// Why a model cannot be built.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ModelError {
    /// λ is not strictly between 0 and 1.
    #[error("the discount factor must be greater than 0 and less than 1")]
    Discount,
    /// The modulus is not a positive integer.
    #[error("the modulus must be a positive integer")]
    Modulus,
    /// The weight is of another measure's kind, or has an inverted symbol.
    #[error("the weight does not fit the measure")]
    WeightKind,
    /// A `mod` weight is a fraction.
    #[error("a weight under `mod` must be an integer")]
    Fraction,
    /// A `ratio` transition's cost is not positive, or an entry's cost is negative.
    #[error("a cost must be positive on a transition, and not negative on `initial` and `final`")]
    Cost,
    /// An ε-transition under a measure that counts steps.
    #[error("a transition must read a letter under a measure that counts steps")]
    Epsilon,
    /// A state, letter or output symbol is not in the builder's names.
    #[error("a state, letter or output symbol has no name")]
    Unnamed,
}

/// Collects names and edges. Intern the names that an edge uses, then add the edge.
#[derive(Clone, Debug)]
pub struct ModelBuilder {
    /// The states' names.
    pub states: Names,
    /// The letters' names.
    pub letters: Names,
    /// The output symbols' names.
    pub outputs: Names,
    /// Which run gives a word its value.
    pub combine: Combine,
    measure: Measure,
    edges: Vec<Edge>,
    weights: Columns,
}

impl ModelBuilder {
    /// An empty model under `measure`.
    pub fn new(measure: Measure) -> Result<Self, ModelError> {
        match &measure {
            Measure::Dsum(discount) if !discount.is_positive() || *discount >= Rational::ONE => {
                Err(ModelError::Discount)
            }
            Measure::Mod(modulus) if !modulus.is_positive() || !modulus.is_integer() => Err(ModelError::Modulus),
            _ => Ok(Self::unchecked(measure)),
        }
    }

    /// No states or edges yet, but the measure, the combination, the letters and the outputs of `model`.
    pub fn like(model: &Model) -> Self {
        Self {
            letters: model.letters.clone(),
            outputs: model.outputs.clone(),
            combine: model.combine,
            ..Self::unchecked(model.measure.clone())
        }
    }

    fn unchecked(measure: Measure) -> Self {
        Self {
            states: Names::new(),
            letters: Names::new(),
            outputs: Names::new(),
            combine: Combine::default(),
            measure,
            edges: Vec::new(),
            weights: Columns::default(),
        }
    }

    /// The measure that weights must fit.
    pub fn measure(&self) -> &Measure {
        &self.measure
    }

    /// Adds an edge. A refused edge gets no number.
    #[inline(always)]
    pub fn add(&mut self, edge: Edge, weight: Weight) -> Result<EdgeId, ModelError> {
        let named = |id: Option<u32>, names: &Names| id.is_none_or(|id| (id as usize) < names.len());
        let mut symbols = weight.output().into_iter().flat_map(|output| output.symbols());
        if !(named(edge.source(), &self.states)
            && named(edge.target(), &self.states)
            && edge.source().or(edge.target()).is_some()
            && named(edge.letter(), &self.letters)
            && symbols.all(|(symbol, _)| named(Some(symbol), &self.outputs)))
        {
            return Err(ModelError::Unnamed);
        }
        drop(symbols);
        if edge.is_epsilon() && !self.measure.allows_epsilon() {
            return Err(ModelError::Epsilon);
        }
        let weights = &mut self.weights;
        match (&self.measure, weight) {
            (Measure::Sum | Measure::Avg | Measure::Dsum(_), Weight::Number(number)) => weights.numbers.push(number),
            (Measure::Mod(_), Weight::Number(number)) if !number.is_integer() => return Err(ModelError::Fraction),
            (Measure::Mod(modulus), Weight::Number(number)) => weights.numbers.push(number.modulo(modulus)),
            (Measure::Ratio, Weight::Ratio(reward, cost)) => {
                if cost.is_negative() || (cost.is_zero() && edge.is_transition()) {
                    return Err(ModelError::Cost);
                }
                weights.numbers.push(reward);
                weights.costs.push(cost);
            }
            (Measure::Word, Weight::Word(output)) if !output.has_inverse() => weights.outputs.push(output),
            (Measure::WordSum, Weight::WordSum(output, number)) if !output.has_inverse() => {
                weights.outputs.push(output);
                weights.numbers.push(number);
            }
            _ => return Err(ModelError::WeightKind),
        }
        self.edges.push(edge);
        Ok(self.edges.len() as EdgeId - 1)
    }

    /// Makes room for so many more edges.
    pub fn reserve(&mut self, edges: usize) {
        self.edges.reserve(edges);
        if self.measure != Measure::Word {
            self.weights.numbers.reserve(edges);
        }
        if self.measure.has_outputs() {
            self.weights.outputs.reserve(edges);
        }
    }

    /// Fails unless a model with the states so far and this many `edges` fits in memory, with its adjacency.
    pub(crate) fn ensure_room_for(&self, edges: usize, budget: &Budget) -> Result<(), Limit> {
        let columns = if matches!(self.measure, Measure::Ratio | Measure::WordSum) { 2 } else { 1 };
        let each = size_of::<Edge>() + size_of::<EdgeId>() + columns * size_of::<Rational>();
        budget.ensure_room(edges * each + self.states.len() * size_of::<EdgeId>())
    }

    /// The finished model.
    pub fn finish(self) -> Model {
        let Self { states, letters, outputs, combine, measure, edges, weights } = self;
        Model { measure, combine, states, letters, outputs, edges, weights, adjacency: Default::default() }.indexed()
    }

    /// The finished model, with these edges and their weights, which the caller knows to fit the measure.
    pub(crate) fn finish_with(self, edges: Vec<Edge>, weights: Columns) -> Model {
        Self { edges, weights, ..self }.finish()
    }

    /// The finished model, with a copy of each edge of `model` that `change` keeps.
    pub(crate) fn copy(
        mut self,
        model: &Model,
        change: impl Fn(EdgeId, Edge, Weight) -> Option<(Edge, Weight)>,
    ) -> Result<Model, ModelError> {
        for (edge, weight) in (0..).zip(model.edges()).filter_map(|(id, &edge)| change(id, edge, model.weight(id))) {
            self.add(edge, weight)?;
        }
        Ok(self.finish())
    }
}
