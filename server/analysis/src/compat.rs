//! Released items that newer items have superseded. They keep working, and nothing else in this crate uses them.
#![allow(deprecated)]

use wfa_automata::{Budget, Construction, Model};
use wfa_syntax::{AttWriter, Automaton, Edit, Span, line_ending};

use crate::analysis::Analysis;
use crate::editor::{Effect, Offer, Rewriting, Rewritten};
use crate::export::{Export, Form};

/// A code action that makes a single edit.
#[deprecated(note = "use `Offer`")]
pub struct Action {
    pub title: String,
    /// Whether this action is the quick fix to offer first.
    pub preferred: bool,
    /// The change that the action makes, or the reason why the action is disabled.
    pub rewrite: Result<Rewrite, String>,
}

/// A change to the text, which [`Analysis::edit`] may still have to compute.
#[deprecated(note = "use `Effect` and `Rewriting`")]
pub enum Rewrite {
    Ready(Edit),
    /// Puts the automaton at `offset` into `form`. With `copy`, the original automaton stays in the text too.
    Construct {
        offset: u32,
        form: Form,
        copy: bool,
    },
}

/// The result of computing a [`Rewrite`].
#[deprecated(note = "use `Rewritten`")]
pub enum Change {
    Edit(Edit),
    /// The text of a new file, for a result that is too large to insert into the user's file.
    NewFile(String),
}

impl Analysis {
    /// Returns the actions for the selection `span`: the fixes of its diagnostics, and the constructions for the
    /// automaton in which it starts.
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

    /// Computes the change that `rewrite` stands for, or returns the reason why that failed.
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

    /// Prints `form`, which was built from `original`, as a `.wfa` block with this document's line endings. Comments in
    /// the block say which original states a new state stands for.
    #[deprecated(note = "use `Export`")]
    pub fn print(&self, name: &str, automaton: &Automaton, original: &Model, form: &Construction) -> String {
        let automaton = Automaton { model: Some(original.clone().into()), ..automaton.clone() };
        let export = Export::new(name, &automaton, line_ending(self.document().text()));
        export.expect("it has a model").replaced_by(form).as_wfa()
    }
}

impl Export {
    /// Returns a writer of text for `fstcompile`, or the reason why that format cannot hold the automaton. Flags and
    /// wildcards are written as ordinary labels.
    #[deprecated(note = "use `prepared` and `text_for`")]
    pub fn att(&self, budget: &Budget) -> Result<AttWriter<'_>, String> {
        self.unprepared_text(budget).map_err(|refusal| refusal.to_string())
    }
}
