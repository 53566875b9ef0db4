//! One automaton apart from its text: put into a form, evaluated, compared, and on its way out in some format.

mod best;
mod forms;
mod parts;
mod queries;
mod refusal;
mod writing;

use std::sync::Arc;

pub use forms::Form;
pub use queries::Evaluated;
pub use refusal::Refusal;
use wfa_automata::Model;
use wfa_syntax::{Automaton, Declarations, Dialect, Problem, Style, Unexpanded};
pub use writing::{Output, Target};

use crate::verdicts::Machine;

/// All that writing needs, and nothing of the text that it came from.
pub struct Export {
    pub name: String,
    /// As it will be written. Flags and wildcards are among its letters until [`prepared`](Self::prepared) sees to them.
    pub model: Arc<Model>,
    declarations: Arc<Declarations>,
    dialect: Option<Arc<Dialect>>,
    /// While the model is still the one that was read, with its flags or wildcards.
    unexpanded: Option<Unexpanded>,
    line_ending: &'static str,
    style: Style,
    /// What each state stands for.
    legend: Vec<Option<String>>,
    has_combined_runs: bool,
    /// What the operators that built it have lost. These problems have no places.
    losses: Vec<Problem>,
}

impl Export {
    /// `None` if the automaton has errors.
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
        })
    }

    /// With its numbers and messages in a style, such as that of [`Document::style`](wfa_syntax::Document::style).
    #[must_use]
    pub fn styled(self, style: Style) -> Self {
        Self { style, ..self }
    }

    pub(crate) fn with_model(self, model: Arc<Model>) -> Self {
        Self { model, ..self }
    }

    fn refusal(&self, why: impl Into<Refusal>) -> Refusal {
        why.into().styled(self.style)
    }

    fn machine(&self) -> Machine {
        Machine::new(self.model.clone(), self.dialect.clone(), self.unexpanded.clone(), None)
    }
}
