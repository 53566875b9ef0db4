//! The arrows and labels of a model's drawing, which all drawing formats share.

use std::collections::BTreeMap;

use wfa_automata::{EdgeId, Model, State};

use crate::text::notation;

/// The text on a model's arrows.
pub struct EdgeLabels<'a> {
    model: &'a Model,
    is_weighted: bool,
}

impl<'a> EdgeLabels<'a> {
    /// Prepares the labels of `model`. This takes linear time, to find out whether any transition has a weight.
    pub fn new(model: &'a Model) -> Self {
        let (neutral, mut all) = (model.measure().neutral(), 0..model.edges().len() as EdgeId);
        Self { model, is_weighted: all.any(|id| model.edge(id).is_transition() && model.weight(id) != neutral) }
    }

    /// The label of the edge `id`. A transition is labelled `a | 1`, or just `a` if no transition of the model has a
    /// weight. An initial or final entry is labelled with its weight, or with nothing if the weight is neutral.
    pub fn of(&self, id: EdgeId) -> String {
        let (model, edge, weight) = (self.model, self.model.edge(id), self.model.weight(id));
        let letter = edge.letter().map_or("ε", |letter| model.letters().name(letter));
        match edge.is_transition() {
            true if self.is_weighted => format!("{letter} | {}", notation::weight(model, &weight)),
            true => letter.into(),
            false if weight == model.measure().neutral() => String::new(),
            false => notation::weight(model, &weight),
        }
    }

    /// The arrows that leave `source`: for each target, the lines of the arrow's label, one for each edge. `None` as
    /// the source gives the initial arrows, and `None` as a target is the final arrow.
    pub(super) fn arrows(&self, source: Option<State>) -> BTreeMap<Option<State>, Vec<String>> {
        let mut arrows = BTreeMap::<_, Vec<_>>::new();
        for &id in source.map_or(self.model.initial_edges(), |state| self.model.edges_from(state)) {
            arrows.entry(self.model.edge(id).target()).or_default().push(self.of(id));
        }
        arrows
    }
}

/// The characters of `text`, with U+FFFD in place of control characters, which have no glyphs and could end a line.
pub(super) fn visible(text: &str) -> impl Iterator<Item = char> + '_ {
    text.chars().map(|it| if it.is_control() { '\u{FFFD}' } else { it })
}
