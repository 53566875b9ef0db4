//! The deterministic form: a finished subset construction, written as a model.
//!
//! Each subset is a state, and each common divisor a weight. `explore/subsets.rs` shows that this keeps the values (the
//! paper, Lemma 6.1), and `decide/determinizability.rs` tells when the construction ends. Under `dsum` the weights can
//! be fractions, although the paper defines only whole ones.

use std::sync::Arc;

use crate::budget::{Budget, Limit};
use crate::evidence::Construction;
use crate::explore::DeterministicGraph;
use crate::graph::{FIRST_INNER, Id, Ids};
use crate::model::{ModelBuilder, Names, State};
use crate::normal::{Normal, edge_of};
use crate::weight::{Measure, Rational, Weight};

/// Up to this many new states with this many members each, a construction says what each stands for.
const EXPLAINED_STATES: usize = 64;
const EXPLAINED_MEMBERS: usize = 16;

/// `combined` tells whether the construction dropped a run for a better one.
pub(crate) fn determinize(
    normal: &Normal,
    subsets: &dyn DeterministicGraph,
    combined: bool,
    budget: &Budget,
) -> Result<Construction, Limit> {
    let (steps, mut weights) = (subsets.steps(), subsets.weights(budget)?);
    match (normal.model.measure(), weights.numbers.first_mut()) {
        // The first step is the initial one, whose weight the graph has multiplied by λ.
        (Measure::Dsum(discount), Some(initial)) => *initial = &*initial / discount,
        (Measure::WordSum, None) => weights.numbers = vec![Rational::ZERO; steps.len()],
        _ => {}
    }
    // Each step becomes an edge with a place in the adjacency, and each subset gets a name.
    budget.ensure_room(16 * (steps.len() + subsets.node_count()))?;
    let (states, members) = describe(normal, subsets);
    let mut builder = ModelBuilder::like(&normal.model);
    builder.states = states;
    let model = builder.finish_with(steps.iter().map(|&step| edge_of(step)).collect(), weights);
    Ok(Construction { model: Arc::new(model), members, combined })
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
        let own = Vec::from_iter(states.clone().map(|state| model.states().name(state)));
        let is_too_long = own.len() > 1 && own.iter().map(|name| name.len()).sum::<usize>() > Names::LONGEST_JOINED;
        names.push_distinct(&if is_too_long { names.len().to_string() } else { own.join("+") });
        let residuals = subsets.residuals(subset).into_iter().map(|residual| in_measure(model.measure(), residual));
        members.push(states.zip(residuals).collect());
    }
    (names, members)
}

/// Adds the number 0 to a residual of a weighted transducer that was explored without numbers, because all of them are
/// 0.
fn in_measure(measure: &Measure, weight: Weight) -> Weight {
    match (measure, weight) {
        (Measure::WordSum, Weight::Word(output)) => Weight::WordSum(output, Rational::ZERO),
        (_, weight) => weight,
    }
}
