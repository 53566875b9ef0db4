//! The deterministic form: a finished subset construction, written as a model.
//!
//! Each subset is a state, and each common divisor a weight. `explore/subsets.rs` shows that this keeps the values (the
//! paper, Lemma 6.1), and `decide/determinizability.rs` tells when the construction ends. Under `dsum` the weights can
//! be fractions, although the paper defines only whole ones.

use std::sync::Arc;

use super::derivation::{Derivation, Origin, Origins, Tracing};
use crate::budget::{Budget, Limit};
use crate::evidence::Construction;
use crate::explore::{DeterministicGraph, SubsetId};
use crate::graph::{BEGIN, FIRST_INNER, Id, Ids, Letter, Node, StepId};
use crate::model::{ModelBuilder, Names, State};
use crate::normal::Normal;
use crate::weight::{Measure, Rational, Weight};

/// Up to this many new states with this many members each, a construction says what each stands for.
const EXPLAINED_STATES: usize = 64;
const EXPLAINED_MEMBERS: usize = 16;

/// `combined` tells whether the construction dropped a run for a better one.
pub(crate) fn determinize(
    normal: &Normal,
    subsets: &dyn DeterministicGraph,
    combined: bool,
    tracing: Tracing,
    budget: &Budget,
) -> Result<(Construction, Origins), Limit> {
    let (measure, steps) = (normal.model.measure(), subsets.steps());
    let derivation =
        Derivation::of(steps.to_vec(), |step| origins(normal, subsets, [step.source], step.letter), tracing)?;
    let (states, members) = describe(normal, subsets);
    let mut builder = ModelBuilder::like(&normal.model);
    builder.states = states;
    let weight = |id: StepId, _: &[Origin]| {
        let (weight, work) = subsets.weight(id);
        if work > 0 {
            budget.spend(work)?;
        }
        Ok(match (measure, weight) {
            // The graph's initial weights are multiplied by λ.
            (Measure::Dsum(discount), Weight::Number(number)) if steps[id.index()].letter == BEGIN => {
                Weight::Number(number / discount)
            }
            (_, weight) => in_measure(measure, weight),
        })
    };
    let (model, origins) = derivation.into_model(builder, weight, budget)?;
    Ok((Construction { model: Arc::new(model), members, combined }, origins))
}

/// The steps on `letter` of all members of the subsets that these nodes stand for.
pub(super) fn origins(
    normal: &Normal,
    subsets: &dyn DeterministicGraph,
    sources: impl IntoIterator<Item = Node>,
    letter: Letter,
) -> impl Iterator<Item = Origin> {
    let members = sources.into_iter().flat_map(|source| subsets.nodes(SubsetId::of(source)));
    members.flat_map(move |node| normal.graph().reading(node, letter)).map(Origin::sole)
}

/// A name for each new state and, if there are few, its [`Construction::members`].
pub(super) fn describe(normal: &Normal, subsets: &dyn DeterministicGraph) -> (Names, Vec<Vec<(State, Weight)>>) {
    let (model, states) = (&normal.model, Ids::of(FIRST_INNER.index()..subsets.node_count()));
    if states.len() > EXPLAINED_STATES || states.clone().any(|subset| subsets.nodes(subset).len() > EXPLAINED_MEMBERS) {
        return (Names::numbered(states.len() as u32), Vec::new());
    }
    let (mut names, mut members) = (Names::new(), Vec::new());
    for subset in states {
        let states = subsets.nodes(subset).into_iter().map(|node| normal.state(node));
        names.push_distinct(&Vec::from_iter(states.clone().map(|state| model.states().name(state))).join("+"));
        let residuals = subsets.residuals(subset).into_iter().map(|residual| in_measure(model.measure(), residual));
        members.push(states.zip(residuals).collect());
    }
    (names, members)
}

/// A weighted transducer whose numbers are all 0 is explored without them.
fn in_measure(measure: &Measure, weight: Weight) -> Weight {
    match (measure, weight) {
        (Measure::WordSum, Weight::Word(output)) => Weight::WordSum(output, Rational::ZERO),
        (_, weight) => weight,
    }
}
