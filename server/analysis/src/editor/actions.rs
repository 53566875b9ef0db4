//! What can be done at a place.

use wfa_automata::Budget;
use wfa_syntax::{Edit, Span};

use crate::{Analysis, Rewriting};

/// An entry in the editor's menu of fixes.
pub struct Offer {
    pub title: String,
    /// Whether it is the quick fix to offer first.
    pub preferred: bool,
    pub effect: Effect,
}

pub enum Effect {
    Edits(Vec<Edit>),
    /// A change that takes work to find: see [`Analysis::rewrite`].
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

impl Analysis {
    /// The actions for a selection.
    pub fn offers(&self, span: Span, budget: &Budget) -> Vec<Offer> {
        let mut problems = self.diagnostics();
        problems.retain(|problem| problem.span.meets(span));
        let has = |code: &str| problems.iter().any(|problem| problem.code == code);
        let fixes = problems.iter().flat_map(|problem| &problem.fixes);
        let mut actions: Vec<_> = fixes.map(|fix| Offer::edit(&fix.title, fix.edit.clone())).collect();
        if let Some((automaton, subject)) = self.subject_at(span.start) {
            if has("non-functional") {
                actions.extend(self.reweighings(automaton, subject, budget));
            }
            if has("useless-state") {
                actions.extend(self.useless_state_repairs(automaton, subject, span));
            }
            actions.extend(self.constructions(automaton, subject, span.start));
            if has("non-functional") {
                actions.extend(self.acceptances(automaton, subject, budget));
            }
            if has("not-twinned") {
                actions.extend(self.denial(automaton, "twinned"));
            }
        }
        actions.extend(self.assertion_of_witness(span, budget));
        actions.extend(has("undecided").then(|| Offer::new("Check again with a larger budget", Effect::Retry)));
        if !self.document().is_wfa() && self.unit.subjects.iter().all(Option::is_some) {
            actions.push(Offer::new("Convert to .wfa", Effect::Rewrite(Rewriting::Convert)));
        }
        actions
    }
}
