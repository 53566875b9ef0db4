//! A document's tokens, and the names that they stand for.

use std::borrow::Cow;

use super::Document;
use crate::dialect::Dialect;
use crate::language::automaton::Automaton;
use crate::text::span::{Span, line_at, lines};
use crate::text::token::{Role, Statement, Token, is_epsilon, name_of};
use wfa_automata::Measure;

impl Document {
    /// The tokens of every line that `span` meets. Texts in the daut and QuAK formats have no tokens.
    pub fn tokens(&self, span: Span) -> impl Iterator<Item = Token> + '_ {
        let own = self.lines(span).flat_map(move |line| {
            let tokens = line.tokens.iter().copied().chain(line.comment);
            let tokens = tokens.map(move |token| Token { role: token.role, span: line.place(token) });
            let continued = line.is_continued().then(|| self.continued_tokens(tokens.clone(), span));
            let is_single = continued.is_none();
            tokens.take_while(move |_| is_single).chain(continued.into_iter().flatten())
        });
        let att = self.dialect_at(span.start).into_iter().flat_map(move |dialect| {
            let start = line_at(&self.text, span.start).start;
            let all = lines(&self.text[start as usize..]).map(move |line| line.shifted(start));
            all.take_while(move |line| line.start <= span.end).flat_map(|line| dialect.tokens(&self.text, line))
        });
        own.chain(att)
    }

    /// The `tokens` of a statement over several lines, and the comments between them, on the lines that `span` meets.
    /// A token that goes on over lines is cut at the end of its first.
    fn continued_tokens(&self, tokens: impl Iterator<Item = Token>, span: Span) -> Vec<Token> {
        let (mut all, wanted) =
            (Vec::<Token>::new(), line_at(&self.text, span.start).cover(line_at(&self.text, span.end)));
        for token in tokens {
            let gap = Span::new(all.last().map_or(token.span.start, |last| last.span.end), token.span.start);
            for line in lines(&self.text[gap.range()]).map(|line| line.shifted(gap.start)) {
                let start = self.text[line.range()].find('#').map(|at| line.start + at as u32);
                all.extend(start.map(|start| Token { role: Role::Comment, span: Span::new(start, line.end) }));
            }
            let first = lines(&self.text[token.span.range()]).next().unwrap_or_default().shifted(token.span.start);
            let comment = self.text[first.range()].find('#').filter(|_| first != token.span);
            all.push(Token {
                span: Span::new(first.start, comment.map_or(first.end, |at| first.start + at as u32)),
                ..token
            });
        }
        all.retain(|token| wanted.touches(token.span.start));
        all
    }

    /// Whether a token is an output symbol of an automaton. The parser gives numbers and output symbols the same
    /// `Role::Weight`, so the automaton's measure is needed to tell them apart.
    pub fn is_output(&self, Token { role, span }: Token) -> bool {
        if role != Role::Weight {
            return false;
        }
        if let Some(dialect) = self.dialect_at(span.start) {
            return dialect.is_output(&self.text, line_at(&self.text, span.start), span);
        }
        let Some(line) = self.line(span.start).filter(|line| line.statement != Statement::Assert) else { return false };
        // In a pair such as `(x y, 3)` the number comes last, so a token is an output if more of the pair follows.
        let goes_on = || {
            let next = line.tokens.get(line.tokens.partition_point(|&token| line.place(token).start <= span.start));
            self.reparsed(&line).is_some()
                || next.is_some_and(|next| next.role == Role::Weight || next.text(line.text) == ",")
        };
        let measure = self.automaton_at(span.start).and_then(|automaton| automaton.measure.as_ref());
        let follows_colon = || line.is_definition() && self.text[..span.start as usize].trim_end().ends_with(':');
        (measure == Some(&Measure::Word) || (measure == Some(&Measure::WordSum) && goes_on()) || follows_colon())
            && !is_epsilon(&self.text[span.range()])
    }

    /// The tokens in the block of `automaton` that have `role`, such as its states or its letters. For
    /// [`Role::Weight`], only the output symbols are returned.
    pub fn members(&self, automaton: &Automaton, role: Role) -> impl Iterator<Item = Token> + '_ {
        let block = automaton.block;
        self.tokens(block).filter(move |&it| {
            it.role == role && (block.meets(it.span) || !self.is_wfa()) && (role != Role::Weight || self.is_output(it))
        })
    }

    /// The token that a cursor at `offset` touches. If the cursor is between a name and a sign, the name is returned.
    pub fn token_at(&self, offset: u32) -> Option<Token> {
        use Role::{Comment, Operator, Punctuation};
        let touched = self.tokens(Span::at(offset)).filter(|token| token.span.touches(offset));
        touched.min_by_key(|token| matches!(token.role, Comment | Operator | Punctuation))
    }

    /// The name that a token stands for, without quotes or escapes and in NFC.
    pub fn name(&self, token: Token) -> Cow<'_, str> {
        let written = &self.text[token.span.range()];
        self.dialect_at(token.span.start).map_or_else(|| name_of(written), |dialect| dialect.name(&self.text, token))
    }

    /// The automaton whose block holds `offset`.
    pub(super) fn automaton_at(&self, offset: u32) -> Option<&Automaton> {
        let index = self.automata.partition_point(|automaton| automaton.block.end < offset);
        self.automata.get(index).filter(|automaton| automaton.block.touches(offset))
    }

    pub(super) fn dialect_at(&self, offset: u32) -> Option<&Dialect> {
        self.automaton_at(offset).or(self.automata.first())?.map.dialect.as_deref()
    }
}
