//! A document's tokens, and the names that they stand for.

use std::borrow::Cow;

use super::{Document, Line};
use crate::token::{is_epsilon, name_of};
use crate::{Automaton, Dialect, Role, Span, Statement, Token, line_at, lines};
use wfa_automata::Measure;

impl Document {
    /// The tokens of every line that `span` meets. daut and QuAK texts have none.
    pub fn tokens(&self, span: Span) -> impl Iterator<Item = Token> + '_ {
        let own = self.lines(span).flat_map(|line| self.tokens_of(line));
        let att = self.dialect_at(span.start).into_iter().flat_map(move |dialect| {
            let start = line_at(&self.text, span.start).start;
            let all = lines(&self.text[start as usize..]).map(move |line| line.shifted(start));
            all.take_while(move |line| line.start <= span.end).flat_map(|line| dialect.tokens(&self.text, line))
        });
        own.chain(att)
    }

    /// The parser knows weights, and the measure tells which parts of them are outputs.
    fn tokens_of<'a>(&'a self, line: Line<'a>) -> impl Iterator<Item = Token> + 'a {
        let measure = self.automaton_at(line.start).filter(|_| line.statement != Statement::Assert);
        let measure = measure.and_then(|automaton| automaton.measure.as_ref());
        let mut opens_pair = false;
        line.tokens.iter().copied().chain(line.comment).map(move |token| {
            let written = token.text(line.text);
            opens_pair = if token.role == Role::Punctuation { written == "(" } else { opens_pair };
            let is_output = measure == Some(&Measure::Word) || (measure == Some(&Measure::WordSum) && opens_pair);
            let role = match token.role {
                Role::Weight if is_output && is_epsilon(written) => Role::Epsilon,
                Role::Weight if is_output => Role::Output,
                role => role,
            };
            Token { role, span: line.place(token) }
        })
    }

    /// The token that a cursor at `offset` touches. Between a name and a sign, that is the name.
    pub fn token_at(&self, offset: u32) -> Option<Token> {
        use Role::{Comment, Operator, Punctuation};
        let touched = self.tokens(Span::at(offset)).filter(|token| token.span.touches(offset));
        touched.min_by_key(|token| matches!(token.role, Comment | Operator | Punctuation))
    }

    /// The name that a token stands for, without quotes or escapes and in NFC.
    pub fn name(&self, token: Token) -> Cow<'_, str> {
        let written = &self.text[token.span.range()];
        self.dialect_at(token.span.start).map_or_else(|| name_of(written), |dialect| dialect.name(token.role, written))
    }

    /// The automaton whose block holds `offset`.
    pub(super) fn automaton_at(&self, offset: u32) -> Option<&Automaton> {
        let index = self.automata.partition_point(|automaton| automaton.block.end < offset);
        self.automata.get(index).filter(|automaton| automaton.block.touches(offset))
    }

    pub(super) fn dialect_at(&self, offset: u32) -> Option<&Dialect> {
        self.automaton_at(offset).or(self.automata.first())?.dialect.as_deref()
    }
}
