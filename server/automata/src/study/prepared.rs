//! A model's weights as elements of its measure's group.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use crate::graph::{BEGIN, Node};
use crate::group::{Integers, Numbers, Outputs, Product, Residues, Weighs, Weights};
use crate::number::clear_denominators;
use crate::skeleton::{Skeleton, edge_of, node_of};
use crate::square::{Aspect, PathPair, Ratios, Stage, sample_delays};
use crate::subsets::{SubsetSearch, Subsets};
use crate::turns::Focus;
use crate::{Budget, Combine, Construction, Limit, Measure, Model, ModelBuilder, Names, Rational, Weight};

/// Up to this many new states, a construction says what each stands for.
const EXPLAINED_STATES: u32 = 64;

type Sampler = dyn Fn(Stage<'_>, &[Node], usize, &Budget) -> Result<Vec<Vec<PathPair>>, Limit> + Send + Sync;

pub(super) struct Prepared {
    pub(super) skeleton: Arc<Skeleton>,
    /// What "functional" speaks of; then, for `(word, sum)`, the numbers, unless all are 0.
    aspects: Vec<Arc<dyn Aspect + Send + Sync>>,
    has_one_delay: [AtomicBool; 2],
    pub(super) subsets: Box<dyn Fn() -> Box<dyn Construct> + Send + Sync>,
    pub(super) sample_delays: Box<Sampler>,
}

impl Prepared {
    pub(super) fn new(model: &Model, skeleton: Arc<Skeleton>) -> Self {
        let numeric = |mut of: Vec<Rational>, common, combine| {
            let growth =
                if let Measure::Dsum(discount) = model.measure() { Some(Rational::ONE / discount) } else { None };
            Weights { group: Numbers { scale: clear_denominators(&mut [&mut of]), growth, common, combine }, of }
        };
        let numbers = |common| numeric(skeleton.numbers(model), common, Some(model.combine()));
        let outputs = || Weights { group: Outputs, of: skeleton.outputs(model) };
        match model.measure() {
            Measure::Sum | Measure::Avg | Measure::Dsum(_) => {
                let numbers = numbers(model.combine());
                match Integers::instead_of(&numbers) {
                    Some(integers) => Self::plain(&skeleton, integers),
                    None => Self::plain(&skeleton, numbers),
                }
            }
            Measure::Word => Self::plain(&skeleton, outputs()),
            Measure::Mod(modulus) => {
                Self::plain(&skeleton, Weights { group: Residues(modulus.clone()), of: skeleton.numbers(model) })
            }
            Measure::Ratio => {
                // Putting out the least cost keeps every later cost positive.
                let (costs, rewards) = (numeric(skeleton.costs(model), Combine::Min, None), numbers(Combine::Min));
                let of = costs.of.into_iter().zip(rewards.of).collect();
                let both = Arc::new(Weights { group: Product(costs.group, rewards.group), of });
                Self::over(&skeleton, both.clone(), vec![Arc::new(Ratios(both))])
            }
            Measure::WordSum if model.columns().numbers.iter().all(Rational::is_zero) => {
                Self::plain(&skeleton, outputs())
            }
            Measure::WordSum => {
                let (outputs, numbers) = (outputs(), numbers(model.combine()));
                let of = outputs.of.iter().cloned().zip(numbers.of.iter().cloned()).collect();
                let both = Arc::new(Weights { group: Product(Outputs, numbers.group.clone()), of });
                Self::over(&skeleton, both, vec![Arc::new(outputs), Arc::new(numbers)])
            }
        }
    }

    fn plain<G: Weighs>(skeleton: &Arc<Skeleton>, weights: Weights<G>) -> Self {
        let weights = Arc::new(weights);
        Self::over(skeleton, weights.clone(), vec![weights])
    }

    fn over<G: Weighs>(
        skeleton: &Arc<Skeleton>,
        weights: Arc<Weights<G>>,
        aspects: Vec<Arc<dyn Aspect + Send + Sync>>,
    ) -> Self {
        let (graph, sampled) = (skeleton.graph.clone(), weights.clone());
        Self {
            skeleton: skeleton.clone(),
            aspects,
            has_one_delay: Default::default(),
            subsets: Box::new(move || Box::new(Subsets::new(graph.clone(), weights.clone()))),
            sample_delays: Box::new(move |stage, pairs, room, budget| {
                sample_delays(stage, &sampled, pairs, room, budget)
            }),
        }
    }

    pub(super) fn aspect_count(&self) -> usize {
        self.aspects.len()
    }

    pub(super) fn focus(&self, aspect: usize) -> Focus<'_> {
        Focus {
            aspect: &*self.aspects[aspect],
            ignores_differences: aspect + 1 < self.aspects.len(),
            has_one_delay: &self.has_one_delay[aspect],
        }
    }
}

/// A subset construction that can be written as a model.
pub(super) trait Construct: SubsetSearch + Send {
    /// The construction must have ended.
    fn build(&self, model: &Model, skeleton: &Skeleton, combined: bool, budget: &Budget)
    -> Result<Construction, Limit>;
}

impl<G: Weighs> Construct for Subsets<G> {
    fn build(
        &self,
        model: &Model,
        skeleton: &Skeleton,
        combined: bool,
        budget: &Budget,
    ) -> Result<Construction, Limit> {
        let (group, states) = (&self.weights.group, self.count() - node_of(0));
        let weight_of = |element| match (model.measure(), group.weight(element)) {
            (Measure::WordSum, Weight::Word(output)) => Weight::WordSum(output, Rational::ZERO),
            (_, weight) => weight,
        };
        let mut builder = ModelBuilder::like(model);
        let mut members = Vec::<Vec<_>>::new();
        if states <= EXPLAINED_STATES && (node_of(0)..self.count()).all(|subset| self.members(subset).count() <= 16) {
            for subset in node_of(0)..self.count() {
                let owing: Vec<_> =
                    self.members(subset).map(|(node, owed)| (skeleton.state(node), weight_of(owed))).collect();
                let mut name = owing.iter().map(|&(state, _)| model.states().name(state)).collect::<Vec<_>>().join("+");
                while builder.states.find(&name).is_some() {
                    name.push('\'');
                }
                builder.states.push_new(&name);
                members.push(owing);
            }
        } else {
            builder.states = Names::numbered(states);
        }
        for (&step, output) in self.steps.iter().zip(&self.outputs) {
            budget.spend(1 + group.extra_work(output))?;
            let weight = match (model.measure(), weight_of(output)) {
                (Measure::Dsum(discount), Weight::Number(number)) if step.letter == BEGIN => {
                    Weight::Number(number / discount)
                }
                (_, weight) => weight,
            };
            builder.add(edge_of(step), weight).expect("the common part leaves weights that the measure allows");
        }
        Ok(Construction { model: Arc::new(builder.finish()), members, combined })
    }
}
