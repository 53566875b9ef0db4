//! One `.wfa` text on its own, for programs that have no [`Workspace`](crate::Workspace).

use std::path::Path;
use std::sync::Arc;

use wfa_automata::{Budget, Construction, Model};
use wfa_syntax::{Automaton, Document, Edit, Span, line_ending};

use crate::analysis::Succession;
use crate::workspace::{Scope, Unit};
use crate::{Analysis, Audience, Effect, Export, Form, Limits, Offer, Rewriting, Rewritten};

/// Something that can be done at a place, with one edit. [`Offer`] covers more.
pub struct Action {
    pub title: String,
    /// Whether it is the quick fix to offer first.
    pub preferred: bool,
    /// What it does, or why it cannot be done.
    pub rewrite: Result<Rewrite, String>,
}

/// A change to the text, which may take work to find.
pub enum Rewrite {
    Ready(Edit),
    /// Put the automaton at this offset into a form, in place or as a copy.
    Construct {
        offset: u32,
        form: Form,
        copy: bool,
    },
}

/// A rewrite, worked out.
pub enum Change {
    Edit(Edit),
    /// A result too large to put among the user's lines.
    NewFile(String),
}

impl Analysis {
    /// Parses `text`, whose imports are errors. Verdicts come from running the [`jobs`](Self::jobs).
    pub fn new(text: impl Into<Arc<str>>, limits: Limits) -> Self {
        Self::standalone(Document::parse(text), limits, None)
    }

    /// The next version, which keeps every result whose meaning has not changed.
    #[must_use]
    pub fn update(&self, text: impl Into<Arc<str>>) -> Self {
        Self::standalone(self.document().update(text), self.limits(), Some(self))
    }

    fn standalone(document: Document, limits: Limits, earlier: Option<&Self>) -> Self {
        let unit =
            Arc::new(Unit::new(Path::new("untitled.wfa"), document, earlier.map(|it| &*it.unit), Succession::Fork));
        let scope = Scope::of(&unit, |_| Err("only a file in a workspace can import".into()));
        Self::of(unit, scope, (limits, Audience::Editor), earlier, Succession::Fork)
    }

    /// The diagnostics' own fixes and the constructions, for a selection.
    pub fn actions(&self, span: Span) -> Vec<Action> {
        let fixes = self.diagnostics().into_iter().filter(|it| it.span.meets(span)).flat_map(|it| it.fixes);
        let fixes =
            fixes.map(|fix| Action { title: fix.title, preferred: false, rewrite: Ok(Rewrite::Ready(fix.edit)) });
        let offers =
            self.subject_at(span.start).map(|(automaton, subject)| self.constructions(automaton, subject, span.start));
        let constructions = offers.into_iter().flatten().filter_map(|Offer { title, preferred, effect }| {
            let rewrite = match effect {
                Effect::Rewrite(Rewriting::Construct { offset, form, copy }) => {
                    Ok(Rewrite::Construct { offset, form, copy })
                }
                Effect::Disabled(reason) => Err(reason),
                _ => return None,
            };
            Some(Action { title, preferred, rewrite })
        });
        fixes.chain(constructions).collect()
    }

    /// Works out an action's rewrite, or says why there is none.
    pub fn edit(&self, rewrite: Rewrite, can_create: bool, budget: &Budget) -> Result<Change, String> {
        let rewriting = match rewrite {
            Rewrite::Ready(edit) => return Ok(Change::Edit(edit)),
            Rewrite::Construct { offset, form, copy } => Rewriting::Construct { offset, form, copy },
        };
        Ok(match self.rewrite(rewriting, can_create, budget)? {
            Rewritten::Edit(edit) => Change::Edit(edit),
            Rewritten::NewFile { text, .. } => Change::NewFile(text),
        })
    }

    /// A construction as a block of this text, saying what each new state stands for.
    pub fn print(&self, name: &str, automaton: &Automaton, original: &Model, form: &Construction) -> String {
        Export::of_form(name, automaton, original, form, line_ending(self.document().text())).as_wfa()
    }
}
