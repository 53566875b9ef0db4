//! Copies of a model, edge for edge. Where no edge comes or goes, each keeps its id, and so is its own origin.

use crate::evidence::Usefulness;
use crate::model::{Edge, EdgeId, Model, ModelBuilder, ModelError, State};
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

impl Model {
    /// The same edges under `(word, sum)`, as other tools take them: an acceptor writes what it reads, and a missing
    /// number is 0.
    /// `None` unless the measure is `sum` or `word`.
    pub fn as_weighted_transducer(&self) -> Option<Self> {
        let outputs = match self.measure() {
            Measure::Sum => self.letters(),
            Measure::Word => self.outputs(),
            _ => return None,
        };
        let mut builder = ModelBuilder::new(Measure::WordSum).ok()?;
        (builder.states, builder.letters) = (self.states().clone(), self.letters().clone());
        (builder.outputs, builder.combine) = (outputs.clone(), self.combine());
        let copy = builder.copy(self, |_, edge, weight| {
            let output = weight.output().cloned().unwrap_or_else(|| edge.letter().into_iter().collect());
            Some((edge, Weight::WordSum(output, weight.number().cloned().unwrap_or_default())))
        });
        Some(copy.expect("the model allowed these edges"))
    }
}

/// The model with another weight on one edge.
pub(crate) fn with_weight(model: &Model, changed: EdgeId, new: &Weight) -> Result<Model, ModelError> {
    let mut builder = ModelBuilder::like(model);
    builder.states = model.states().clone();
    builder.copy(model, |id, edge, weight| Some((edge, if id == changed { new.clone() } else { weight })))
}

/// The model without some edges, and for each edge that is left, its id before.
pub(crate) fn without_edges(model: &Model, is_dropped: impl Fn(EdgeId) -> bool) -> (Model, Vec<EdgeId>) {
    let mut builder = ModelBuilder::like(model);
    builder.states = model.states().clone();
    let rest = builder.copy(model, |id, edge, weight| (!is_dropped(id)).then_some((edge, weight)));
    let origins = (0..model.edges().len() as EdgeId).filter(|&id| !is_dropped(id)).collect();
    (rest.expect("the model allowed these weights"), origins)
}

/// The model with a new state and a letter after each of some transitions, which are in order. `name` names the letters.
pub(crate) fn with_letters_after(model: &Model, marks: &[(EdgeId, u32)], name: &dyn Fn(u32) -> String) -> Model {
    let mut builder = ModelBuilder::like(model);
    builder.states = model.states().clone();
    let is_repeat = |id| model.duplicates().binary_search_by_key(&id, |&(repeat, _)| repeat).is_ok();
    for (id, &edge) in (0..).zip(model.edges()).filter(|&(id, _)| !is_repeat(id)) {
        let mark = marks.binary_search_by_key(&id, |&(marked, _)| marked).ok().map(|index| marks[index].1);
        let added = match (mark, edge.source(), edge.target()) {
            (Some(mark), Some(source), Some(target)) => {
                let mut between = builder.states.len().to_string();
                while builder.states.find(&between).is_some() {
                    between.push('\'');
                }
                let (between, letter) = (builder.states.push_new(&between), builder.letters.intern(&name(mark)));
                let first = builder.add(Edge::transition(source, edge.letter(), between), model.weight(id));
                first.and_then(|_| {
                    builder.add(Edge::transition(between, Some(letter), target), model.measure().neutral())
                })
            }
            _ => builder.add(edge, model.weight(id)),
        };
        added.expect("a transducer allows these weights");
    }
    builder.finish()
}
