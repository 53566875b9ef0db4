//! Hovers, in Markdown.

pub(super) mod definition;
mod delays;
mod family;
mod keywords;
mod markdown;
mod overview;

use wfa_automata::{Budget, Reason};
use wfa_syntax::{Automaton, Function, Notation, Role, Span, Token};

use super::operators::Signature;
use crate::analysis::Analysis;
use crate::verdicts::AutomatonCheck;
use crate::wording;

/// The most copies of a state that one hover describes. Expanding flags can make many copies of a written state.
const MOST_COPIES: usize = 2;

impl Analysis {
    /// The hover for the text at `offset`: the span that it is about, and its Markdown.
    pub fn hover(&self, offset: u32, budget: &Budget) -> Option<(Span, String)> {
        let (document, token) = (self.document(), self.document().token_at(offset));
        let keyword = token.filter(|token| matches!(token.role, Role::Keyword | Role::Measure | Role::Property));
        let meaning = keyword.map(|token| &document.text()[token.span.range()]).and_then(|word| {
            let is_called = document.text()[keyword?.span.end as usize..].starts_with('(');
            let in_assertion = self.scope.expressions.iter().any(|it| it.named_at.span.touches(offset));
            let operator = definition::meaning(word).filter(|_| in_assertion || document.is_in_definition(offset));
            let function = Function::named(word).filter(|_| is_called).map(|it| Signature::of_function(it, 0));
            operator
                .or(function.map(|it| format!("**{}**: {}", it.label, it.meaning)))
                .or_else(|| keywords::meaning(word))
        });
        if let Some(about) = self.mention_at(offset).and_then(|it| Some((it.span, self.about_constant(it)?))) {
            return Some(about);
        }
        let (span, mut parts) = if let Some((assertion, check)) = self.asked().find(|(it, _)| it.span.touches(offset)) {
            let about = |decision| overview::about_assertion(assertion, decision, self.style_of(&check.operands[0]));
            (assertion.body, vec![check.task.result().map_or("Not decided yet.".into(), |decision| about(decision))])
        } else if let Some((automaton, check)) = self.checked_at(offset) {
            let is_key = token.is_some_and(|token| !automaton.block.meets(token.span));
            let mut parts =
                Vec::from_iter(token.filter(|_| !is_key).and_then(|it| self.about_token(it, automaton, check, budget)));
            if token.is_none() && automaton.family().is_some() {
                // An arrow, a colon or a bar has no token, and tells of its line.
                let sign = Token { role: Role::Punctuation, span: Span::at(offset) };
                return self.about_token(sign, automaton, check, budget).map(|text| (sign.span, text));
            }
            // Another tool's file has no token that names the automaton, so the overview is shown on its first line.
            let is_header = !document.is_wfa() && automaton.header.touches(offset);
            if is_header || token.is_some_and(|token| token.role == Role::Definition) {
                parts.push(overview::about_automaton(document, automaton, check, self.style(automaton)));
            }
            (token.map_or(automaton.header, |token| token.span), parts)
        } else {
            (token?.span, Vec::new())
        };
        parts.extend(meaning);
        (!parts.is_empty()).then(|| (span, parts.join("\n\n---\n\n")))
    }

    fn about_token(
        &self,
        token: Token,
        automaton: &Automaton,
        check: &AutomatonCheck,
        budget: &Budget,
    ) -> Option<String> {
        let shown =
            |text: Result<String, Reason>| text.unwrap_or_else(|it| markdown::prose(&wording::describe_reason(it)));
        if automaton.definition().is_some() {
            return definition::about_delays(token, automaton, check, self.style(automaton), budget).map(shown);
        }
        if automaton.family().is_some() {
            let (meaning, document) = (check.meaning().filter(|_| token.role != Role::Comment)?, self.document());
            let notation = Notation::new(meaning.model(), self.style(automaton));
            return match automaton.written_states()?.find(&document.name(token)).filter(|_| token.role == Role::State) {
                Some(head) => Some(shown(family::about_instances(meaning, notation, head, budget))),
                None => family::about_line(
                    meaning,
                    notation,
                    automaton.map.edges_in(wfa_syntax::line_at(document.text(), token.span.start)),
                ),
            };
        }
        let meaning = check.meaning().filter(|_| matches!(token.role, Role::State | Role::Letter | Role::Weight))?;
        let (study, notation) = (&meaning.study, Notation::new(meaning.model(), self.style(automaton)));
        let parts: Result<Vec<String>, Reason> = if token.role == Role::State {
            let copies = meaning.copies(check.machine.written()?.states().find(&self.document().name(token))?);
            if copies.is_empty() {
                return Some("No run that passes the flags reaches this state.".into());
            }
            copies
                .into_iter()
                .take(MOST_COPIES)
                .map(|state| delays::about_state(study, notation, state, budget))
                .collect()
        } else {
            let mut edges = meaning.edges_from_written(automaton.map.edges_in(token.span));
            let edge = edges.find(|&id| meaning.model().edge(id).letter().is_some())?;
            delays::about_transition(study, notation, edge, budget).map(|text| vec![text])
        };
        Some(shown(parts.map(|parts| parts.join("\n\n"))))
    }
}
