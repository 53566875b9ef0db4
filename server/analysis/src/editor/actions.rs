//! The fixes and rewrites that the editor offers for a selection.

use wfa_automata::Budget;
use wfa_syntax::{Code, Edit, Problem, Span};

use super::offer::{Effect, Offer, Rewriting};
use super::repairs::Repair;
use crate::analysis::Analysis;

impl Analysis {
    /// The actions for a selection, the likeliest first. See also [`repairs_across_files`](Self::repairs_across_files).
    pub fn offers(&self, span: Span, budget: &Budget) -> Vec<Offer> {
        let problems = self.problems_at(span);
        let has = |code: Code| problems.iter().any(|problem| problem.code == code);
        let fixes = problems.iter().flat_map(|problem| &problem.fixes);
        let mut actions: Vec<_> = fixes.map(|fix| Offer::edit(&fix.title, fix.edit.clone())).collect();
        let checked = self.checked_at(span.start);
        let useless = checked.filter(|_| has(Code::UselessState));
        actions.extend(useless.and_then(|(automaton, _)| self.respelling(automaton, span)));
        // A misspelling is the likeliest cause of all, so its fix is preferred, and no rewrite of the misspelt text is.
        let has_slip = actions.first_mut().map(|first| first.preferred = true).is_some();
        let edits = |repair: Repair| {
            Effect::Edits(repair.edits.into_iter().map(|(place, text)| Edit::new(place.span, text)).collect())
        };
        let own = self.repairs_at(&problems, budget).into_iter().filter(|repair| !self.reaches_out(repair));
        actions.extend(own.map(|repair| Offer::new(repair.title.clone(), edits(repair))));
        if let Some((automaton, check)) = checked {
            actions.extend(useless.and_then(|_| self.removal_of_useless_states(automaton, check)));
            let constructions = self.constructions(automaton, check, span.start).into_iter();
            actions.extend(constructions.map(|offer| Offer { preferred: offer.preferred && !has_slip, ..offer }));
            actions.extend(self.writing_out(automaton, check, budget));
            if has(Code::NonFunctional) {
                actions.extend(self.acceptances(automaton, check, budget));
            }
            if has(Code::NonFunctional) || has(Code::TiedOutputs) {
                actions.extend(self.keeping_best_outputs(automaton, check, budget));
            }
            if has(Code::NotTwinned) {
                actions.extend(self.denial(automaton, "twinned"));
            }
        }
        actions.extend(self.assertions_of_shown(span));
        actions.extend(self.assertion_of_witness(span, budget));
        actions.extend(has(Code::Undecided).then(|| Offer::new("Check again with a larger budget", Effect::Retry)));
        if !self.document().is_wfa() && self.file.checks.iter().all(Option::is_some) {
            actions.push(Offer::new("Convert to .wfa", Effect::Rewrite(Rewriting::Convert)));
        }
        actions
    }

    /// The repairs for a selection that also change a symbol table. An [`Offer`] cannot hold them, because it
    /// edits only this file.
    pub fn repairs_across_files(&self, span: Span, budget: &Budget) -> Vec<Repair> {
        self.repairs_at(&self.problems_at(span), budget).into_iter().filter(|repair| self.reaches_out(repair)).collect()
    }

    fn problems_at(&self, span: Span) -> Vec<Problem> {
        self.diagnostics().into_iter().filter(|problem| problem.span.meets(span)).collect()
    }

    /// The repairs for `problems`. A repair that serves several problems is listed once.
    fn repairs_at(&self, problems: &[Problem], budget: &Budget) -> Vec<Repair> {
        let mut repairs = Vec::<Repair>::new();
        for repair in problems.iter().filter(|_| !self.document().is_binary()).flat_map(|it| self.repairs(it, budget)) {
            if repairs.iter().all(|known| known.title != repair.title) {
                repairs.push(repair);
            }
        }
        repairs
    }

    fn reaches_out(&self, repair: &Repair) -> bool {
        repair.edits.iter().any(|(place, _)| place.path != self.file.path)
    }
}
