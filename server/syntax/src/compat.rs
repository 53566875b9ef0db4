//! Released items that newer items have superseded. They keep working, but nothing else in this crate uses them.
#![allow(deprecated)]

use std::sync::Arc;

use wfa_automata::{Comparison, Rational};

use crate::document::Document;
use crate::language::assertion::{Assert, Predicate, Property};
use crate::language::literal::Literal;
use crate::language::name::Name;
use crate::text::span::Span;

/// An `assert` line whose predicate is of a kind that a [`Claim`] can hold.
#[deprecated(note = "use `Assert`, which covers every kind of assertion")]
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Assertion {
    /// The span of the statement, without its comment.
    pub span: Span,
    /// The span of what follows the keyword `assert`.
    pub body: Span,
    /// Whether the claim is negated.
    pub negated: bool,
    /// The automaton that the assertion names first.
    pub subject: Name,
    /// What the assertion says about `subject`.
    pub claim: Claim,
}

/// The variants of [`Predicate`] that the first release had, under the same names.
#[deprecated(note = "use `Predicate`, which can gain kinds")]
#[derive(Clone, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Claim {
    Is(Property),
    Exists(Comparison, Rational),
    Forall(Comparison, Rational),
    Realizable(Comparison, Rational),
    AtMost(Name),
    AtLeast(Name),
    Equals(Name),
    Value(Vec<Name>, Literal),
}

impl Document {
    /// The assertions that have no syntax errors and that a [`Claim`] can hold, in the order of the text.
    #[deprecated(note = "use `asserts`, which leaves none out")]
    pub fn assertions(&self) -> &[Assertion] {
        let made =
            self.superseded.get_or_init(|| Arc::new(Vec::from_iter(self.asserts().iter().filter_map(assertion))));
        made.downcast_ref::<Vec<Assertion>>().expect("nothing else is kept there")
    }
}

fn assertion(new: &Assert) -> Option<Assertion> {
    let Assert { span, body, negated, subject, predicate, .. } =
        Some(new).filter(|it| it.expressions.is_empty())?.clone();
    let claim = match predicate {
        Predicate::Is(property) => Claim::Is(property),
        Predicate::Exists(comparison, bound) => Claim::Exists(comparison, bound),
        Predicate::Forall(comparison, bound) => Claim::Forall(comparison, bound),
        Predicate::Realizable(comparison, bound) => Claim::Realizable(comparison, bound),
        Predicate::AtMost(other) => Claim::AtMost(other),
        Predicate::AtLeast(other) => Claim::AtLeast(other),
        Predicate::Equals(other) => Claim::Equals(other),
        Predicate::Value(word, literal) => Claim::Value(word, literal),
        _ => return None,
    };
    Some(Assertion { span, body, negated, subject, claim })
}
