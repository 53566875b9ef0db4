//! Released items that others have superseded. They keep working, and nothing else in this crate uses them.
#![allow(deprecated)]

use wfa_automata::{Budget, Construction, Model};
use wfa_syntax::{AttWriter, Automaton, Edit, Span, line_ending};

use crate::analysis::Analysis;
use crate::editor::{Effect, Offer, Rewriting, Rewritten};
use crate::export::{Export, Form};

/// Something that can be done at a place, with one edit.
#[deprecated(note = "use `Offer`")]
pub struct Action {
    pub title: String,
    /// Whether it is the quick fix to offer first.
    pub preferred: bool,
    /// What it does, or why it cannot be done.
    pub rewrite: Result<Rewrite, String>,
}

/// A change to the text, which may take work to find.
#[deprecated(note = "use `Effect` and `Rewriting`")]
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
#[deprecated(note = "use `Rewritten`")]
pub enum Change {
    Edit(Edit),
    /// A result too large to put among the user's lines.
    NewFile(String),
}

impl Analysis {
    /// The diagnostics' own fixes and the constructions, for a selection.
    #[deprecated(note = "use `offers`")]
    pub fn actions(&self, span: Span) -> Vec<Action> {
        let fixes = self.diagnostics().into_iter().filter(|it| it.span.meets(span)).flat_map(|it| it.fixes);
        let fixes =
            fixes.map(|fix| Action { title: fix.title, preferred: false, rewrite: Ok(Rewrite::Ready(fix.edit)) });
        let offers =
            self.checked_at(span.start).map(|(automaton, check)| self.constructions(automaton, check, span.start));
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
    #[deprecated(note = "use `rewrite`")]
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
    #[deprecated(note = "use `Export`")]
    pub fn print(&self, name: &str, automaton: &Automaton, original: &Model, form: &Construction) -> String {
        let automaton = Automaton { model: Some(original.clone().into()), ..automaton.clone() };
        let export = Export::new(name, &automaton, line_ending(self.document().text()));
        export.expect("it has a model").replaced_by(form).as_wfa()
    }
}

impl Export {
    /// A writer of text for `fstcompile`, or why that format cannot hold the automaton. Flags and wildcards stay labels.
    #[deprecated(note = "use `prepared` and `text_for`")]
    pub fn att(&self, budget: &Budget) -> Result<AttWriter<'_>, String> {
        self.unprepared_text(budget).map_err(|refusal| refusal.to_string())
    }
}
