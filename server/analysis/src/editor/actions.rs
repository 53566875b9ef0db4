//! What can be done at a place.

use wfa_automata::Budget;
use wfa_syntax::{Code, Span};

use super::offer::{Effect, Offer, Rewriting};
use crate::analysis::Analysis;

impl Analysis {
    /// The actions for a selection.
    pub fn offers(&self, span: Span, budget: &Budget) -> Vec<Offer> {
        let mut problems = self.diagnostics();
        problems.retain(|problem| problem.span.meets(span));
        let has = |code: Code| problems.iter().any(|problem| problem.code == code);
        let fixes = problems.iter().flat_map(|problem| &problem.fixes);
        let mut actions: Vec<_> = fixes.map(|fix| Offer::edit(&fix.title, fix.edit.clone())).collect();
        if let Some((automaton, check)) = self.checked_at(span.start) {
            if has(Code::NonFunctional) {
                actions.extend(self.reweighings(automaton, check, budget));
            }
            if has(Code::UselessState) {
                actions.extend(self.useless_state_repairs(automaton, check, span));
            }
            actions.extend(self.constructions(automaton, check, span.start));
            if has(Code::NonFunctional) {
                actions.extend(self.acceptances(automaton, check, budget));
            }
            if has(Code::NotTwinned) {
                actions.extend(self.denial(automaton, "twinned"));
            }
        }
        actions.extend(self.assertion_of_witness(span, budget));
        actions.extend(has(Code::Undecided).then(|| Offer::new("Check again with a larger budget", Effect::Retry)));
        if !self.document().is_wfa() && self.file.checks.iter().all(Option::is_some) {
            actions.push(Offer::new("Convert to .wfa", Effect::Rewrite(Rewriting::Convert)));
        }
        actions
    }
}
