//! An entry in the editor's menu, and what choosing it does.

use wfa_syntax::Edit;

use crate::export::Form;

/// An entry in the editor's menu of fixes.
pub struct Offer {
    pub title: String,
    /// Whether it is the quick fix to offer first.
    pub preferred: bool,
    pub effect: Effect,
}

pub enum Effect {
    Edits(Vec<Edit>),
    /// A change that takes work to find: see [`Analysis::rewrite`](crate::Analysis::rewrite).
    Rewrite(Rewriting),
    /// Ask what is undecided again, with a larger budget.
    Retry,
    /// Nothing, for this reason.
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
    /// Put the automaton at this offset into a form, in place or as a copy.
    Construct { offset: u32, form: Form, copy: bool },
    /// Write another tool's file as `.wfa`.
    Convert,
}
