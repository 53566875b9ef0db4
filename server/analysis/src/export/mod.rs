//! One automaton, detached from its text, so that it can be put into a form, evaluated, compared or written in some
//! format.

mod best;
mod changes;
mod forms;
mod lookup;
mod parts;
mod queries;
mod refusal;
mod writing;

use std::sync::Arc;

pub use changes::Compared;
pub use forms::Form;
pub use lookup::{Evaluated, Lookup, WordValue};
pub use refusal::Refusal;
use wfa_automata::Model;
use wfa_syntax::{Automaton, Declarations, Dialect, Problem, Style, Unexpanded};
pub use writing::{Output, Target};

use crate::source::Pedigree;
use crate::verdicts::Machine;

/// An automaton with everything that is needed to write it, but without the text that it was read from.
pub struct Export {
    pub name: String,
    /// The model that will be written. Flags and wildcards are ordinary letters in it until
    /// [`prepared`](Self::prepared) converts them for an output format.
    pub model: Arc<Model>,
    declarations: Arc<Declarations>,
    dialect: Option<Arc<Dialect>>,
    /// The data for expanding the model's flags or wildcards. It is `None` if there are none, or once the model that
    /// was read has been replaced.
    unexpanded: Option<Unexpanded>,
    line_ending: &'static str,
    style: Style,
    /// For each state of a constructed form, a description of the original states that it stands for, if it stands for
    /// several.
    legend: Vec<Option<String>>,
    has_combined_runs: bool,
    /// The problems that [`losses`](Self::losses) returns. Their spans are meaningless.
    losses: Vec<Problem>,
    /// The definition that `model` was built from, unless the model was written or has been replaced.
    pedigree: Option<Arc<Pedigree>>,
}

impl Export {
    /// Creates the export of `automaton`. Returns `None` if the automaton has no model, because it has errors or is a
    /// definition.
    pub fn new(name: &str, automaton: &Automaton, line_ending: &'static str) -> Option<Self> {
        Some(Self {
            name: name.into(),
            model: automaton.model.clone()?,
            declarations: automaton.declarations.clone(),
            dialect: automaton.dialect().cloned(),
            unexpanded: automaton.unexpanded(),
            line_ending,
            style: Style::default(),
            legend: Vec::new(),
            has_combined_runs: false,
            losses: Vec::new(),
            pedigree: None,
        })
    }

    /// Sets the style of the export's numbers and messages, for example to the result of
    /// [`Document::style`](wfa_syntax::Document::style).
    #[must_use]
    pub fn styled(self, style: Style) -> Self {
        Self { style, ..self }
    }

    pub(crate) fn with_model(self, model: Arc<Model>) -> Self {
        Self { model, pedigree: None, ..self }
    }

    fn refusal(&self, why: impl Into<Refusal>) -> Refusal {
        why.into().styled(self.style)
    }

    fn machine(&self) -> Machine {
        Machine::new(self.model.clone(), self.dialect.clone(), self.unexpanded.clone(), None)
    }
}
