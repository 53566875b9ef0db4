//! Assertions and imports. The names in them are not yet resolved, since resolving needs other files.

use wfa_automata::{Comparison, Horizon, Rational};

use super::literal::Literal;
use super::name::Name;
use super::optimum::{Optimum, Sought};
use crate::text::span::Span;

/// An `import` line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Import {
    /// The span of the statement, without its comment.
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
    /// The span of the statement, without its comment.
    pub span: Span,
    /// The span of what follows the keyword `assert` or `show`.
    pub body: Span,
    /// Whether the claim is negated, by `assert not` or `is not`. Two negations cancel.
    pub negated: bool,
    /// The automaton that the assertion names first.
    pub subject: Name,
    /// What the assertion says about `subject`.
    pub predicate: Predicate,
    /// The spans of the operands that are expressions, such as `K * Best`. Each has a `Name` with that text and span.
    pub(crate) expressions: Vec<Span>,
}

/// What an assertion says about its subject.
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
    /// `A in B`
    In(Name),
    /// `A(a b) == 2`. The fields are the letters of the word and the expected value as written.
    Value(Vec<Name>, Literal),
    /// `A(a b) >= 2`
    ValueMeets(Vec<Name>, Comparison, Rational),
    /// `A has no ties`
    HasNoTies,
    /// `show A(a b)`
    ShowValue(Vec<Name>),
    /// `show range A`, with no divisor and not in the long run
    ShowRange,
    /// `show max A / B`, `show value G`, or a threshold on a quotient or in the long run
    Optimum(Optimum),
}

/// A property of an automaton, which an assertion names after `is`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Property {
    /// No word has two values.
    Functional,
    /// The automaton, as it is written, never offers a run a choice.
    Deterministic,
    /// No word has two accepting runs.
    Unambiguous,
    /// No pair of loops on the same word changes the delay between two runs.
    Twinned,
    /// An equivalent deterministic automaton exists.
    Determinizable,
}

impl Property {
    /// Every property.
    pub const ALL: [Self; 5] =
        [Self::Functional, Self::Deterministic, Self::Unambiguous, Self::Twinned, Self::Determinizable];

    /// The word that names the property in an assertion.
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
    /// The question of an [`Optimum`](Self::Optimum), or the same question for [`ShowRange`](Self::ShowRange).
    pub fn optimum(&self) -> Option<&Optimum> {
        static RANGE: Optimum = Optimum { sought: Sought::Range, divisor: None, horizon: Horizon::Finite };
        match self {
            Self::Optimum(optimum) => Some(optimum),
            Self::ShowRange => Some(&RANGE),
            _ => None,
        }
    }

    /// Whether the predicate is that of a `show` line, which claims nothing and only asks for a value to be shown.
    pub fn is_shown(&self) -> bool {
        match self {
            Self::Optimum(optimum) => optimum.sought.threshold().is_none(),
            other => matches!(other, Self::ShowValue(_) | Self::ShowRange),
        }
    }

    /// The letters of the word whose value the predicate asserts or shows, if the predicate is about one word.
    pub fn word(&self) -> Option<&[Name]> {
        if let Self::Value(word, _) | Self::ValueMeets(word, ..) | Self::ShowValue(word) = self {
            Some(word)
        } else {
            None
        }
    }

    /// The automaton that the subject is compared with or divided by, if there is one.
    pub fn other(&self) -> Option<&Name> {
        match self {
            Self::AtMost(other)
            | Self::AtLeast(other)
            | Self::Equals(other)
            | Self::In(other)
            | Self::Within(other, _) => Some(other),
            Self::Optimum(optimum) => optimum.divisor.as_ref(),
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
    /// Whether `operand`, which is the subject or the other automaton, is an expression and no name.
    /// [`Document::expressions`](crate::Document::expressions) then has its definition.
    pub fn is_expression(&self, operand: &Name) -> bool {
        self.expressions.contains(&operand.span)
    }

    pub(crate) fn shifted(mut self, offset: u32) -> Self {
        let mut spans = vec![&mut self.span, &mut self.body, &mut self.subject.span];
        spans.extend(&mut self.expressions);
        match &mut self.predicate {
            Predicate::AtMost(other)
            | Predicate::AtLeast(other)
            | Predicate::Equals(other)
            | Predicate::In(other)
            | Predicate::Within(other, _) => spans.push(&mut other.span),
            Predicate::Value(word, literal) => {
                spans.extend(word.iter_mut().map(|letter| &mut letter.span));
                spans.push(&mut literal.span);
            }
            Predicate::ShowValue(word) | Predicate::ValueMeets(word, ..) => {
                spans.extend(word.iter_mut().map(|letter| &mut letter.span))
            }
            Predicate::Optimum(optimum) => spans.extend(optimum.divisor.as_mut().map(|it| &mut it.span)),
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
