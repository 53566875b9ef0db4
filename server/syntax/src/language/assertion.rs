//! Assertions and imports. Their names are not yet resolved, since that takes other files.

use wfa_automata::{Comparison, Rational};

use super::literal::Literal;
use crate::text::span::Span;

/// A name, unquoted and normalised, and where it is written.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Name {
    /// The name.
    pub text: String,
    /// Its place, with any quotes.
    pub span: Span,
}

impl Name {
    /// Whether it is written in double quotes.
    pub fn is_quoted(&self) -> bool {
        self.span.len() as usize > self.text.len()
    }
}

/// An `import` line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Import {
    /// The statement, without its comment.
    pub span: Span,
    /// The path as written, relative to the importing file.
    pub path: Name,
    /// The name after `as`.
    pub alias: Option<Name>,
}

/// An `assert` or `show` line that has no syntax errors.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Assert {
    /// The statement, without its comment.
    pub span: Span,
    /// What follows the keyword `assert`.
    pub body: Span,
    /// Whether the claim is denied, by `assert not` or `is not`. Two denials cancel.
    pub negated: bool,
    /// The automaton that is named first.
    pub subject: Name,
    /// What is said of it.
    pub predicate: Predicate,
}

/// What an assertion says of its subject.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Predicate {
    /// `A is functional`
    Is(Property),
    /// `exists A > 3`
    Exists(Comparison, Rational),
    /// `forall A >= 0`
    Forall(Comparison, Rational),
    /// `realizable A > 0`
    Realizable(Comparison, Rational),
    /// `A <= B`
    AtMost(Name),
    /// `A >= B`
    AtLeast(Name),
    /// `A == B`
    Equals(Name),
    /// `A == B within 0.001`
    Within(Name, Rational),
    /// `A(a b) == 2`: the letters, and the value as written.
    Value(Vec<Name>, Literal),
    /// `A has no ties`
    HasNoTies,
    /// `show A(a b)`
    ShowValue(Vec<Name>),
    /// `show range A`
    ShowRange,
}

/// What may follow `is`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Property {
    /// No word has two values.
    Functional,
    /// The text leaves no choice.
    Deterministic,
    /// No word has two accepting runs.
    Unambiguous,
    /// No pair of loops changes a delay.
    Twinned,
    /// A deterministic form exists.
    Determinizable,
}

impl Property {
    /// Every property.
    pub const ALL: [Self; 5] =
        [Self::Functional, Self::Deterministic, Self::Unambiguous, Self::Twinned, Self::Determinizable];

    /// How it is written.
    pub fn keyword(self) -> &'static str {
        match self {
            Self::Functional => "functional",
            Self::Deterministic => "deterministic",
            Self::Unambiguous => "unambiguous",
            Self::Twinned => "twinned",
            Self::Determinizable => "determinizable",
        }
    }
}

impl Predicate {
    /// Whether it claims nothing, and only asks for a value to be shown.
    pub fn is_shown(&self) -> bool {
        matches!(self, Self::ShowValue(_) | Self::ShowRange)
    }

    /// The word whose value it is about.
    pub fn word(&self) -> Option<&[Name]> {
        if let Self::Value(word, _) | Self::ShowValue(word) = self { Some(word) } else { None }
    }

    /// The automaton that the subject is compared with.
    pub fn other(&self) -> Option<&Name> {
        match self {
            Self::AtMost(other) | Self::AtLeast(other) | Self::Equals(other) | Self::Within(other, _) => Some(other),
            _ => None,
        }
    }
}

impl Import {
    pub(crate) fn shifted(mut self, offset: u32) -> Self {
        for span in [&mut self.span, &mut self.path.span].into_iter().chain(self.alias.as_mut().map(|it| &mut it.span))
        {
            *span = span.shifted(offset);
        }
        self
    }
}

impl Assert {
    pub(crate) fn shifted(mut self, offset: u32) -> Self {
        let mut spans = vec![&mut self.span, &mut self.body, &mut self.subject.span];
        match &mut self.predicate {
            Predicate::AtMost(other)
            | Predicate::AtLeast(other)
            | Predicate::Equals(other)
            | Predicate::Within(other, _) => spans.push(&mut other.span),
            Predicate::Value(word, literal) => {
                spans.extend(word.iter_mut().map(|letter| &mut letter.span));
                spans.push(&mut literal.span);
            }
            Predicate::ShowValue(word) => spans.extend(word.iter_mut().map(|letter| &mut letter.span)),
            Predicate::ShowRange
            | Predicate::HasNoTies
            | Predicate::Is(_)
            | Predicate::Exists(..)
            | Predicate::Forall(..)
            | Predicate::Realizable(..) => {}
        }
        spans.into_iter().for_each(|span| *span = span.shifted(offset));
        self
    }
}
