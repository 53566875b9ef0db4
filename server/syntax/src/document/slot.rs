//! What can be typed at a place in a `.wfa` text.

use super::Document;
use crate::language::parse::parse_line;
use crate::text::lexer::{Lex, lexeme_after};
use crate::text::span::{Span, line_at};
use crate::text::token::{Role, Statement, Token};

/// The kind of word that a place calls for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Slot {
    /// The first word of a line.
    Statement,
    /// A state.
    State,
    /// A letter in a declaration.
    Letter,
    /// What a transition reads.
    Input,
    /// A letter of the word that an assertion gives to the automaton of this name.
    LetterOf(String),
    /// A number or an output symbol, in a weight.
    Weight,
    /// What `==` compares a word's value with.
    Value,
    /// A measure.
    Measure,
    /// `max` or `min`.
    Combination,
    /// What follows `assert`, or `assert not`.
    Claim,
    /// An automaton's name, later in an assertion; or an operand in a definition.
    Automaton,
    /// What follows an assertion's subject.
    Verb,
    /// What follows `is`, or `is not`.
    Property,
    /// An import's path, with its quotes.
    Path,
}

impl Document {
    /// What belongs at `offset`, and the word there that it would replace. `None` where any name or nothing belongs.
    pub fn slot(&self, offset: u32) -> Option<(Slot, Span)> {
        let place = self.is_wfa().then(|| line_at(&self.text, offset))?;
        let (line, cursor) = (&self.text[place.range()], offset.min(place.end) - place.start);
        let mut lexeme = lexeme_after(line, 0);
        while lexeme.kind != Lex::End && (lexeme.span.end < cursor || (lexeme.span.end == cursor && !lexeme.is_name()))
        {
            lexeme = lexeme_after(line, lexeme.span.end);
        }
        let word = match lexeme.kind {
            // A pattern's signs end its letters.
            Lex::Word if self.is_in_definition(offset) => {
                let is_name = |token: &Token| !matches!(token.role, Role::Operator | Role::Punctuation | Role::Comment);
                let name = self.token_at(offset).filter(is_name).map(|token| token.span);
                name.map_or(Span::at(cursor), |span| Span::new(span.start - place.start, span.end - place.start))
            }
            Lex::End if lexeme.span.start < cursor => return None,
            _ if lexeme.is_name() && lexeme.span.start <= cursor => lexeme.span,
            _ => Span::at(cursor),
        };
        // The parser gives a stand-in the role that its place calls for.
        let (probe, mut tokens) = (format!("{}_", &line[..word.start as usize]), Vec::new());
        let (statement, _) = parse_line(&probe, &mut tokens);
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
