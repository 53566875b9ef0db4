//! What can be typed at a place in a `.wfa` text.

use super::Document;

use crate::text::lexer::{Lex, lexeme_after};
use crate::text::span::{Span, line_at};
use crate::text::token::{Role, Statement, Token};

/// The kind of word that the grammar expects at a position.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Slot {
    /// The first word of a line.
    Statement,
    /// The name of a state.
    State,
    /// A letter in a declaration.
    Letter,
    /// The letter that a transition reads.
    Input,
    /// A letter of the word in an assertion such as `A(a b) == 2`. The field is the name of the automaton, here `A`.
    LetterOf(String),
    /// A number or an output symbol, in a weight.
    Weight,
    /// The expected value after `==`, in an assertion about a word's value.
    Value,
    /// The measure in an automaton's header.
    Measure,
    /// `max` or `min`, after `combine`.
    Combination,
    /// The first word after `assert` or `assert not`.
    Claim,
    /// An automaton's name that is not the first word of a claim, or an operand in a definition.
    Automaton,
    /// The word after an assertion's subject, such as `is` or `has`.
    Verb,
    /// The property after `is` or `is not`.
    Property,
    /// An import's path, with its quotes.
    Path,
}

impl Document {
    /// The kind of word that belongs at `offset`, and the span of the existing word that a completion would replace.
    /// Returns `None` where nothing belongs, or where any new name would do.
    pub fn slot(&self, offset: u32) -> Option<(Slot, Span)> {
        let continued = self.line_holding(offset).filter(|line| line.is_continued());
        let place = self.is_wfa().then(|| {
            continued.map_or(line_at(&self.text, offset), |line| Span::from(0..line.text.len()).shifted(line.start))
        })?;
        let (line, cursor) = (&self.text[place.range()], offset.min(place.end) - place.start);
        let mut lexeme = lexeme_after(line, 0);
        while lexeme.kind != Lex::End && (lexeme.span.end < cursor || (lexeme.span.end == cursor && !lexeme.is_name()))
        {
            lexeme = lexeme_after(line, lexeme.span.end);
        }
        let word = match lexeme.kind {
            // The lexer's word may include a pattern's signs, as in `a*`, so the parser's token gives the name's span.
            Lex::Word if self.is_in_definition(offset) => {
                let is_name = |token: &Token| !matches!(token.role, Role::Operator | Role::Punctuation | Role::Comment);
                let name = self.token_at(offset).filter(is_name).map(|token| token.span);
                name.map_or(Span::at(cursor), |span| Span::new(span.start - place.start, span.end - place.start))
            }
            Lex::End if lexeme.span.start < cursor => return None,
            _ if lexeme.is_name() && lexeme.span.start <= cursor => lexeme.span,
            _ => Span::at(cursor),
        };
        let (statement, mut tokens) = self.probe(&line[..word.start as usize], offset);
        let probe = format!("{}_", &line[..word.start as usize]);
        // In a family, a number's token is not told apart from the others of an expression.
        if let Some(last) = tokens.last_mut().filter(|it| it.role == Role::Number && statement.has_edges()) {
            last.role = Role::Weight;
        }
        let (last, before) = tokens.split_last()?;
        let roles: Vec<Role> = before.iter().map(|token| token.role).collect();
        let follows = |keyword: &str| before.last().is_some_and(|it| it.text(&probe).eq_ignore_ascii_case(keyword));
        let slot = match (statement, last.role) {
            _ if probe.trim_start() == "_" => Slot::Statement,
            (_, Role::State) => Slot::State,
            (Statement::Transition, Role::Letter) => Slot::Input,
            (Statement::Assert, Role::Letter) => {
                let subject = before.iter().find(|token| token.role == Role::Automaton)?;
                Slot::LetterOf(crate::text::token::name_of(subject.text(&probe)).into_owned())
            }
            (_, Role::Letter) => Slot::Letter,
            (Statement::Assert, Role::Weight) => Slot::Value,
            (_, Role::Weight) => Slot::Weight,
            (_, Role::Measure) if roles.last() == Some(&Role::Definition) => Slot::Measure,
            (Statement::Combine, Role::Keyword) => Slot::Combination,
            (Statement::Assert, Role::Automaton) if follows("assert") || follows("not") => Slot::Claim,
            (_, Role::Automaton) => Slot::Automaton,
            (_, Role::Property) => Slot::Property,
            (Statement::Assert, Role::Unknown) if roles.last() == Some(&Role::Automaton) => Slot::Verb,
            (_, Role::Path) => Slot::Path,
            _ => return None,
        };
        Some((slot, word.shifted(place.start)))
    }
}
