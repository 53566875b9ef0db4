//! What every drawing of a model shows, whatever draws it.

use std::collections::BTreeMap;

use wfa_automata::{EdgeId, Model, State};

use crate::text::notation;

/// The text on a model's arrows.
pub struct EdgeLabels<'a> {
    model: &'a Model,
    is_weighted: bool,
}

impl<'a> EdgeLabels<'a> {
    /// Takes linear time.
    pub fn new(model: &'a Model) -> Self {
        let (neutral, mut all) = (model.measure().neutral(), 0..model.edges().len() as EdgeId);
        Self { model, is_weighted: all.any(|id| model.edge(id).is_transition() && model.weight(id) != neutral) }
    }

    /// `a | 1`, or `a` where no transition has a weight. For an entry, its weight unless that is neutral.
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

    /// The arrows from a state, or from outside: each target, or `None` for the outside, with the lines of its label.
    pub(super) fn arrows(&self, source: Option<State>) -> BTreeMap<Option<State>, Vec<String>> {
        let mut arrows = BTreeMap::<_, Vec<_>>::new();
        for &id in source.map_or(self.model.initial_edges(), |state| self.model.edges_from(state)) {
            arrows.entry(self.model.edge(id).target()).or_default().push(self.of(id));
        }
        arrows
    }
}

/// Control characters have no glyphs, and would end lines.
pub(super) fn visible(text: &str) -> impl Iterator<Item = char> + '_ {
    text.chars().map(|it| if it.is_control() { '\u{FFFD}' } else { it })
}
