//! The small edits that answer a diagnostic in a `.wfa` text without changing any value.

use wfa_automata::{Budget, Letter, Study, Usefulness, Verdict, Weight};
use wfa_syntax::{Automaton, Edit, Role, Span, Style, closest, line_at, line_ending, notation};

use super::offer::{Effect, Offer};
use crate::analysis::Analysis;
use crate::verdicts::AutomatonCheck;

/// The most letters of a word that a fix puts into an assertion, and the most that are left once its repeats are folded.
/// More would make the assertion unreadable.
const LONGEST_ASSERTED: usize = 1000;
const MOST_WRITTEN: usize = 100;

impl Analysis {
    /// Offers to change a useless state's name to that of a similar state. A misspelt name makes a new state, which
    /// is then useless.
    pub(super) fn respelling(&self, automaton: &Automaton, span: Span) -> Option<Offer> {
        let document = self.document();
        let token = document.token_at(span.start).filter(|token| token.role == Role::State && document.is_wfa())?;
        let meant = notation::name(closest(&document.name(token), automaton.written_states()?.iter().take(10_000))?);
        Some(Offer::edit(format!("Change to `{meant}`"), Edit::new(token.span, meant)))
    }

    pub(super) fn removal_of_useless_states(&self, automaton: &Automaton, check: &AutomatonCheck) -> Option<Offer> {
        let meaning = check.meaning().filter(|_| self.document().is_wfa() && automaton.model.is_some())?;
        let (model, usefulness) = (meaning.model(), meaning.study.usefulness());
        let is_useless = |state: u32| usefulness[state as usize] != Usefulness::Useful;
        let title = match (0..usefulness.len() as u32).filter(|&state| is_useless(state)).count() {
            // If the automaton accepts nothing, as when it is half written, the fix would remove every state.
            count if count == usefulness.len() => return None,
            1 => "Remove the useless state".into(),
            count => format!("Remove the {count} useless states"),
        };
        let ends = |id| [model.edge(id).source(), model.edge(id).target()];
        let edits = self.document().remove_edges(automaton, |id| ends(id).into_iter().flatten().any(is_useless));
        Some(Offer::new(title, Effect::Edits(edits)))
    }

    /// The offers for a non-functional automaton whose two values for a word are intended: add a `combine` line, assert
    /// the word's value, or assert that the automaton is not functional.
    pub(super) fn acceptances(&self, automaton: &Automaton, check: &AutomatonCheck, budget: &Budget) -> Vec<Offer> {
        let (text, mut actions) = (self.document().text(), Vec::new());
        let (Some(Verdict::No(witness)), Some(meaning), true) =
            (check.functional(), check.meaning(), self.document().is_wfa())
        else {
            return actions;
        };
        if meaning.model().measure().is_ordered() && !automaton.declarations.combine && automaton.definition().is_none()
        {
            for (keyword, kept) in [("max", "greatest"), ("min", "least")] {
                let line = format!("{}  combine {keyword}", line_ending(text));
                let edit = Edit::new(Span::at(line_at(text, automaton.header.start).end), line);
                actions.push(Offer::edit(format!("Add `combine {keyword}`: a word has its {kept} value"), edit));
            }
        }
        let word = witness.word.unfold(LONGEST_ASSERTED);
        let claim = word.and_then(|word| {
            value_claim(
                &notation::automaton_name(&automaton.name),
                (&meaning.study, self.style(automaton)),
                &word,
                budget,
            )
        });
        actions.extend(claim.map(|claim| self.assert_after(automaton.block, true, &claim)));
        actions.extend(self.denial(automaton, "functional"));
        actions
    }

    pub(super) fn denial(&self, automaton: &Automaton, property: &str) -> Option<Offer> {
        let claim = format!("{} is not {property}", notation::automaton_name(&automaton.name));
        self.document().is_wfa().then(|| self.assert_after(automaton.block, true, &claim))
    }

    /// Offers a new assertion that fixes the value of the word which the assertion at `span` gave as its evidence.
    pub(super) fn assertion_of_witness(&self, span: Span, budget: &Budget) -> Option<Offer> {
        let mut asked = self.asked().filter(|(assertion, _)| assertion.predicate.word().is_none());
        let (assertion, check) = asked.find(|(assertion, _)| assertion.span.meets(span))?;
        let style = self.style_of(&check.operands[0]);
        // The value of the dividend alone says little about a quotient.
        assertion.predicate.optimum().is_none_or(|it| it.divisor.is_none()).then_some(())?;
        let letters = check.outcome()?.letters()?;
        let study = &check.operands[0]
            .machine()?
            .meaning_over(&Vec::from_iter(letters.iter().map(String::as_str)), budget)
            .ok()?
            .study;
        let word: Option<Vec<Letter>> = letters.iter().map(|name| study.model().letters().find(name)).collect();
        let word = word.filter(|word| word.len() <= LONGEST_ASSERTED)?;
        let claim = value_claim(&self.subject_of(assertion), (study, style), &word, budget)?;
        Some(self.assert_after(assertion.span, false, &claim))
    }

    /// The subject of `assertion`, written so that a word in parentheses can follow it.
    fn subject_of(&self, assertion: &wfa_syntax::Assert) -> String {
        let name = &assertion.subject;
        if assertion.is_expression(name) {
            format!("({})", name.text)
        } else {
            notation::automaton_name(&name.text).into()
        }
    }

    pub(super) fn assert_after(&self, span: Span, is_block: bool, claim: &str) -> Offer {
        let text = self.document().text();
        let gap = line_ending(text).repeat(1 + usize::from(is_block));
        let edit = Edit::new(Span::at(line_at(text, span.end).end), format!("{gap}assert {claim}"));
        Offer::edit(format!("Add `assert {claim}`"), edit)
    }
}

/// A claim that states the value of `word`, such as `A(a b) == 2`. Returns `None` if the word has several values, or
/// could not be evaluated.
fn value_claim(subject: &str, (study, style): (&Study, Style), word: &[Letter], budget: &Budget) -> Option<String> {
    let model = study.model();
    let value = match &study.evaluate(word, budget).ok()?.values[..] {
        [] => "undefined".into(),
        [Weight::Number(number)] => style.number(number),
        [value] => notation::weight(model, value),
        _ => return None,
    };
    let folded = if word.is_empty() {
        String::new()
    } else {
        wfa_syntax::Notation::new(model, Style::default()).word(&word.to_vec().into())
    };
    (folded.split(' ').count() <= MOST_WRITTEN).then(|| format!("{subject}({folded}) == {value}"))
}
