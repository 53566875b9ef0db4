//! The small edits that answer a diagnostic in a `.wfa` text.

use wfa_automata::{Budget, Letter, Study, Usefulness, Verdict};
use wfa_syntax::{Automaton, Claim, Edit, Role, Span, closest, line_at, line_ending, notation};

use crate::verdicts::Subject;
use crate::{Analysis, Effect, Offer};

/// A longer word would make an unreadable assertion.
const LONGEST_ASSERTED: usize = 100;

impl Analysis {
    pub(super) fn useless_state_repairs(&self, automaton: &Automaton, subject: &Subject, span: Span) -> Vec<Offer> {
        let (document, model, usefulness) = (self.document(), subject.study.model(), subject.study.usefulness());
        let is_useless = |state: u32| usefulness[state as usize] != Usefulness::Useful;
        let mut actions = Vec::new();
        if !document.is_wfa() {
            return actions;
        }
        // A misspelling makes a new state, which is then useless.
        if let Some(token) = document.token_at(span.start).filter(|token| token.role == Role::State)
            && let Some(meant) = closest(&document.name(token), model.states().iter().take(10_000))
        {
            let meant = notation::name(meant);
            actions.push(Offer::edit(format!("Change to `{meant}`"), Edit::new(token.span, meant)));
        }
        let count = (0..usefulness.len() as u32).filter(|&state| is_useless(state)).count();
        // While nothing is accepted, as in an automaton that is half written, every state is useless.
        if count < usefulness.len() {
            let ends = |id| [model.edge(id).source(), model.edge(id).target()];
            let edits = document.remove_edges(automaton, |id| ends(id).into_iter().flatten().any(is_useless));
            let title = if count == 1 {
                "Remove the useless state".into()
            } else {
                format!("Remove the {count} useless states")
            };
            actions.push(Offer::new(title, Effect::Edits(edits)));
        }
        actions
    }

    /// The ways to say that a word's two values are meant.
    pub(super) fn acceptances(&self, automaton: &Automaton, subject: &Subject, budget: &Budget) -> Vec<Offer> {
        let (text, mut actions) = (self.document().text(), Vec::new());
        let (Some(Verdict::No(witness)), true) = (subject.verdicts.functional.get(), self.document().is_wfa()) else {
            return actions;
        };
        if subject.study.model().measure().is_ordered() && !automaton.declarations.combine {
            for (keyword, kept) in [("max", "greatest"), ("min", "least")] {
                let line = format!("{}  combine {keyword}", line_ending(text));
                let edit = Edit::new(Span::at(line_at(text, automaton.header.start).end), line);
                actions.push(Offer::edit(format!("Add `combine {keyword}`: a word has its {kept} value"), edit));
            }
        }
        let word = witness.word.unfold(LONGEST_ASSERTED);
        let claim = word.and_then(|word| value_claim(&automaton.name, &subject.study, &word, budget));
        actions.extend(claim.map(|claim| self.assert_after(automaton.block, true, &claim)));
        actions.extend(self.denial(automaton, "functional"));
        actions
    }

    pub(super) fn denial(&self, automaton: &Automaton, property: &str) -> Option<Offer> {
        let claim = format!("{} is not {property}", notation::automaton_name(&automaton.name));
        self.document().is_wfa().then(|| self.assert_after(automaton.block, true, &claim))
    }

    /// Pins the value of the word that the assertion at `span` came up with.
    pub(super) fn assertion_of_witness(&self, span: Span, budget: &Budget) -> Option<Offer> {
        let mut asked = self.asked().filter(|(assertion, _)| !matches!(assertion.claim, Claim::Value(..)));
        let (assertion, question) = asked.find(|(assertion, _)| assertion.span.meets(span))?;
        let (letters, study) = (question.word()?, &question.automata[0].subject()?.study);
        let word: Option<Vec<Letter>> = letters.iter().map(|name| study.model().letters().find(name)).collect();
        let word = word.filter(|word| word.len() <= LONGEST_ASSERTED)?;
        let claim = value_claim(&assertion.subject.text, study, &word, budget)?;
        Some(self.assert_after(assertion.span, false, &claim))
    }

    fn assert_after(&self, span: Span, is_block: bool, claim: &str) -> Offer {
        let text = self.document().text();
        let gap = line_ending(text).repeat(1 + usize::from(is_block));
        let edit = Edit::new(Span::at(line_at(text, span.end).end), format!("{gap}assert {claim}"));
        Offer::edit(format!("Add `assert {claim}`"), edit)
    }
}

/// `A(a b) == 2`, unless the word has several values.
fn value_claim(name: &str, study: &Study, word: &[Letter], budget: &Budget) -> Option<String> {
    let model = study.model();
    let value = match &study.evaluate(word, budget).ok()?.values[..] {
        [] => "undefined".into(),
        [value] => notation::weight(model, value),
        _ => return None,
    };
    let letters: Vec<_> = word.iter().map(|&letter| notation::name(model.letters().name(letter))).collect();
    Some(format!("{}({}) == {value}", notation::automaton_name(name), letters.join(" ")))
}
