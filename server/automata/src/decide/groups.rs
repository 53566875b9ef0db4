//! A model's weights as elements of its measure's group. This is where the generic procedures get their types.

use std::sync::{Arc, LazyLock};

use super::functionality::two_values;
use super::ratio_functionality::two_ratios;
use super::twinning::{self, Lasso, Loops, Purpose};
use crate::budget::{Budget, Limit};
use crate::explore::{Dovetail, Factor, MeasureSubsets, PairId, PathPair, Stage, Subsets, Weights, sample_delays};
use crate::graph::{StepId, Table};
use crate::method::Settled;
use crate::normal::{Normal, NormalGraph};
use crate::weight::{
    Combine, DirectProduct, Group, GroupKind, Integers, Measure, MeasureGroup, Numbers, Outputs, Rational, Residues,
    clear_denominators,
};

pub(crate) struct Groups {
    /// The weights in the whole group, of which subsets and delays are made.
    pub(super) whole: Box<dyn AnyWeights>,
    /// The factors of the group. The first is the one that "functional" speaks of. Under `(word, sum)` that is the
    /// outputs, and the numbers follow unless all are 0.
    pub(crate) factors: Vec<Box<dyn AnyFactor>>,
}

impl Groups {
    pub(super) fn of(normal: &Normal) -> Self {
        let (model, combine) = (&normal.model, normal.model.combine());
        let scaled = |mut of: Table<StepId, Rational>, common, combine| {
            let growth =
                if let Measure::Dsum(discount) = model.measure() { Some(Rational::ONE / discount) } else { None };
            Weights { group: Numbers { scale: clear_denominators(&mut [&mut of]), growth, common, combine }, of }
        };
        let numbers = |common| scaled(normal.numbers(), common, Some(combine));
        let outputs = || Weights { group: Outputs, of: normal.outputs() };
        match model.measure() {
            Measure::Sum | Measure::Avg | Measure::Dsum(_) => {
                let numbers = numbers(combine);
                match Integers::instead_of(&numbers.group, &numbers.of) {
                    Some((group, of)) => Self::single(Weights { group, of: of.into() }, two_values),
                    None => Self::single(numbers, two_values),
                }
            }
            Measure::Word => Self::single(outputs(), two_values),
            Measure::Mod(modulus) => {
                Self::single(Weights { group: Residues(modulus.clone()), of: normal.numbers() }, two_values)
            }
            Measure::Ratio => {
                // Taking the least cost as the common divisor keeps every later cost positive.
                let (costs, rewards) = (scaled(normal.costs(), Combine::Min, None), numbers(Combine::Min));
                let of = costs.of.into_iter().zip(rewards.of).collect();
                Self::single(Weights { group: DirectProduct(costs.group, rewards.group), of }, two_ratios)
            }
            Measure::WordSum if !model.is_weighted() => Self::single(outputs(), two_values),
            Measure::WordSum => {
                let Weights { group, of: numbers } = numbers(combine);
                let of = numbers.ids().zip(numbers).map(|(step, number)| (normal.output(step), number)).collect();
                let whole = Arc::new(Weights { group: DirectProduct(Outputs, group), of });
                let (first, second) = (whole.clone(), whole.clone());
                let outputs = move || Weights { group: Outputs, of: first.of.iter().map(|it| it.0.clone()).collect() };
                let numbers = move || Weights {
                    group: second.group.1.clone(),
                    of: second.of.iter().map(|it| it.1.clone()).collect(),
                };
                let factors = vec![
                    TypedFactor::boxed(move || Factor::beside_numbers(Arc::new(outputs())), two_values),
                    TypedFactor::boxed(move || Factor::new(Arc::new(numbers())), two_values),
                ];
                Self { whole: Box::new(whole), factors }
            }
        }
    }

    fn single<G: MeasureGroup>(weights: Weights<G>, two_values: Functionality<G>) -> Self {
        let weights = Arc::new(weights);
        let whole = Box::new(weights.clone());
        Self { whole, factors: vec![TypedFactor::boxed(move || Factor::new(weights), two_values)] }
    }
}

/// [`Weights`], whatever their group.
pub(super) trait AnyWeights: Send + Sync {
    fn new_subsets(&self, graph: &NormalGraph) -> Box<dyn MeasureSubsets>;

    /// See [`sample_delays`].
    fn sample_delays(
        &self,
        stage: Stage<'_>,
        wanted: &[PairId],
        room: usize,
        budget: &Budget,
    ) -> Result<Vec<Vec<PathPair>>, Limit>;
}

impl<G: MeasureGroup> AnyWeights for Arc<Weights<G>> {
    fn new_subsets(&self, graph: &NormalGraph) -> Box<dyn MeasureSubsets> {
        Box::new(Subsets::new(graph.clone(), self.clone()))
    }

    fn sample_delays(
        &self,
        stage: Stage<'_>,
        wanted: &[PairId],
        room: usize,
        budget: &Budget,
    ) -> Result<Vec<Vec<PathPair>>, Limit> {
        sample_delays(stage, self, wanted, room, budget)
    }
}

/// A [`Factor`], whatever its group.
pub(crate) trait AnyFactor: Send + Sync {
    fn kind(&self) -> GroupKind;

    /// See [`two_values`].
    fn two_values(&self, dovetail: &mut Dovetail) -> Result<Settled<Option<PathPair>>, Limit>;

    /// See [`twinning::loops`].
    fn loops(&self, dovetail: &mut Dovetail, purpose: Purpose) -> Result<Settled<Loops<Lasso>>, Limit>;

    /// See [`twinning::drift`].
    fn drift(
        &self,
        stage: Stage<'_>,
        wanted: &dyn Fn(PairId) -> bool,
        budget: &Budget,
    ) -> Result<Option<(PairId, Lasso)>, Limit>;
}

type Functionality<G> = fn(&mut Dovetail, &Factor<G>) -> Result<Settled<Option<PathPair>>, Limit>;

type Later<T> = LazyLock<T, Box<dyn FnOnce() -> T + Send>>;

struct TypedFactor<G: Group> {
    /// Made only when it is first used, since a subset construction that ends soon never needs it.
    factor: Later<Factor<G>>,
    two_values: Functionality<G>,
}

impl<G: MeasureGroup> TypedFactor<G> {
    fn boxed(factor: impl FnOnce() -> Factor<G> + Send + 'static, two_values: Functionality<G>) -> Box<dyn AnyFactor> {
        Box::new(Self { factor: LazyLock::new(Box::new(factor)), two_values })
    }
}

impl<G: MeasureGroup> AnyFactor for TypedFactor<G> {
    fn kind(&self) -> GroupKind {
        self.factor.weights.group.kind()
    }

    fn two_values(&self, dovetail: &mut Dovetail) -> Result<Settled<Option<PathPair>>, Limit> {
        (self.two_values)(dovetail, &self.factor)
    }

    fn loops(&self, dovetail: &mut Dovetail, purpose: Purpose) -> Result<Settled<Loops<Lasso>>, Limit> {
        twinning::loops(dovetail, &self.factor, purpose)
    }

    fn drift(
        &self,
        stage: Stage<'_>,
        wanted: &dyn Fn(PairId) -> bool,
        budget: &Budget,
    ) -> Result<Option<(PairId, Lasso)>, Limit> {
        twinning::drift(stage, &self.factor.weights, wanted, budget)
    }
}
