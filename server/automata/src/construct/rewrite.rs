//! Copies of a model, edge for edge. Except after trimming, each edge keeps its id, and so is its own origin.

use crate::evidence::Usefulness;
use crate::model::{EdgeId, Model, ModelBuilder, ModelError, State};
use crate::weight::{Measure, Weight};

/// The model without its useless states.
pub(crate) fn trimmed(model: &Model, usefulness: &[Usefulness]) -> Model {
    let mut builder = ModelBuilder::like(model);
    let useful = |(name, usefulness)| (usefulness == &Usefulness::Useful).then(|| builder.states.push_new(name));
    let numbers: Vec<Option<State>> = model.states().iter().zip(usefulness).map(useful).collect();
    let copy = builder.copy(model, |_, edge, weight| {
        let is_useful = edge.source().into_iter().chain(edge.target()).all(|state| numbers[state as usize].is_some());
        let number = |state: State| numbers[state as usize].expect("the state is useful");
        is_useful.then(|| (edge.renumbered(number, |letter| letter), weight))
    });
    copy.expect("the model allowed these weights")
}

/// The model with its letters and outputs numbered as in `names`, which has them all.
pub(crate) fn renumbered(model: &Model, names: &Model) -> Model {
    let (letters, outputs) = (model.letters().numbers_in(names.letters()), model.outputs().numbers_in(names.outputs()));
    let mut builder = ModelBuilder::like(names);
    (builder.states, builder.combine) = (model.states().clone(), model.combine());
    let copy = builder.copy(model, |_, edge, weight| {
        Some((edge.renumbered(|state| state, |letter| letters[letter as usize]), weight.renumbered(&outputs)))
    });
    copy.expect("the model allowed these weights")
}

/// The `sum` automaton of a weighted transducer's numbers.
pub(crate) fn without_outputs(model: &Model) -> Model {
    let mut builder = ModelBuilder::new(Measure::Sum).expect("`sum` has no parameter");
    (builder.states, builder.letters) = (model.states().clone(), model.letters().clone());
    builder.combine = model.combine();
    let copy = builder.copy(model, |_, edge, weight| Some((edge, Weight::Number(weight.number()?.clone()))));
    copy.expect("`sum` allows every number")
}

/// The model with another weight on one edge.
pub(crate) fn with_weight(model: &Model, changed: EdgeId, new: &Weight) -> Result<Model, ModelError> {
    let mut builder = ModelBuilder::like(model);
    builder.states = model.states().clone();
    builder.copy(model, |id, edge, weight| Some((edge, if id == changed { new.clone() } else { weight })))
}
