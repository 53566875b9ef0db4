//! The small edits that answer a diagnostic on the spot.

use wfa_automata::{Budget, EdgeId, Letter, Study, Usefulness, Verdict, Weight};
use wfa_syntax::{Automaton, Edit, Predicate, Role, Span, closest, line_at, line_ending, notation};

use super::offer::{Effect, Offer};
use crate::analysis::Analysis;
use crate::verdicts::AutomatonCheck;
use crate::wording;

/// A longer word would make an unreadable assertion.
const LONGEST_ASSERTED: usize = 100;

impl Analysis {
    pub(super) fn useless_state_repairs(
        &self,
        automaton: &Automaton,
        check: &AutomatonCheck,
        span: Span,
    ) -> Vec<Offer> {
        let (document, mut actions) = (self.document(), Vec::new());
        let Some(meaning) = check.meaning().filter(|_| document.is_wfa()) else { return actions };
        let (model, usefulness) = (meaning.model(), meaning.study.usefulness());
        let is_useless = |state: u32| usefulness[state as usize] != Usefulness::Useful;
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

    /// The changes of one weight that make the automaton functional.
    pub(super) fn reweighings(&self, automaton: &Automaton, check: &AutomatonCheck, budget: &Budget) -> Vec<Offer> {
        // A written arc of an expanded machine is several edges, whose weights would all change.
        let plain = check.meaning().filter(|meaning| meaning.expansion.is_none());
        let (Some(Verdict::No(_)), Some(meaning)) = (check.functional(), plain) else { return Vec::new() };
        let (model, is_att) = (meaning.model(), automaton.dialect().is_some());
        let offer = |(id, weight): &(EdgeId, Weight)| {
            let written = match weight {
                _ if !is_att => notation::weight(model, weight),
                Weight::Number(number) => number.to_decimal()?,
                // AT&T text keeps outputs in a column of their own.
                _ => return None,
            };
            let edit = self.document().reweigh(automaton.map.edge(*id), &written)?;
            let (edge, old) = (wording::edge(model, *id), notation::weight(model, &model.weight(*id)));
            Some(Offer::edit(format!("Change {edge} from {old} to {written}, to make it functional"), edit))
        };
        meaning.study.reweighings(budget).unwrap_or_default().iter().filter_map(offer).collect()
    }

    /// The ways to say that a word's two values are meant.
    pub(super) fn acceptances(&self, automaton: &Automaton, check: &AutomatonCheck, budget: &Budget) -> Vec<Offer> {
        let (text, mut actions) = (self.document().text(), Vec::new());
        let (Some(Verdict::No(witness)), Some(meaning), true) =
            (check.functional(), check.meaning(), self.document().is_wfa())
        else {
            return actions;
        };
        if meaning.model().measure().is_ordered() && !automaton.declarations.combine {
            for (keyword, kept) in [("max", "greatest"), ("min", "least")] {
                let line = format!("{}  combine {keyword}", line_ending(text));
                let edit = Edit::new(Span::at(line_at(text, automaton.header.start).end), line);
                actions.push(Offer::edit(format!("Add `combine {keyword}`: a word has its {kept} value"), edit));
            }
        }
        let word = witness.word.unfold(LONGEST_ASSERTED);
        let claim = word.and_then(|word| value_claim(&automaton.name, &meaning.study, &word, budget));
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
        let mut asked = self.asked().filter(|(assertion, _)| !matches!(assertion.predicate, Predicate::Value(..)));
        let (assertion, check) = asked.find(|(assertion, _)| assertion.span.meets(span))?;
        let letters = check.outcome()?.letters(assertion)?;
        let study = &check.operands[0]
            .machine()?
            .meaning_over(&Vec::from_iter(letters.iter().map(String::as_str)), budget)
            .ok()?
            .study;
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
