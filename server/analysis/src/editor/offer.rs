//! An entry in the editor's menu, and what choosing it does.

use wfa_syntax::Edit;

use crate::export::Form;

/// An entry in the editor's menu of fixes.
pub struct Offer {
    pub title: String,
    /// Whether this offer is the quick fix that the editor should suggest first.
    pub preferred: bool,
    pub effect: Effect,
}

pub enum Effect {
    Edits(Vec<Edit>),
    /// A change that takes work to compute, which [`Analysis::rewrite`](crate::Analysis::rewrite) does on request.
    Rewrite(Rewriting),
    /// Ask the undecided questions again, with a larger budget.
    Retry,
    /// The offer cannot be carried out, and the string says why.
    Disabled(String),
}

impl Offer {
    pub(super) fn new(title: impl Into<String>, effect: Effect) -> Self {
        Self { title: title.into(), preferred: false, effect }
    }

    pub(super) fn edit(title: impl Into<String>, edit: Edit) -> Self {
        Self::new(title, Effect::Edits(vec![edit]))
    }
}

#[derive(Clone, Copy, serde::Serialize, serde::Deserialize)]
pub enum Rewriting {
    /// Put the automaton at `offset` into `form`. With `copy`, the result is added and the original stays.
    Construct { offset: u32, form: Form, copy: bool },
    /// Write another tool's file as `.wfa`.
    Convert,
}
