//! Definitions: the expression after the `=` of an automaton that is built from parts.

mod pattern;

use std::sync::Arc;

pub use pattern::Pattern;
pub(crate) use pattern::Piece;
use wfa_automata::Operator;

use super::name::Name;
use crate::text::span::Span;

/// An expression, stored as a list of terms in which each operation comes after its operands. The last term is the
/// whole expression.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Definition {
    /// The terms, of which there is at least one.
    pub terms: Vec<Term>,
}

/// A subexpression of a [`Definition`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Term {
    /// Where the term is written, including all its operands.
    pub span: Span,
    /// The kind of term, with its contents.
    pub kind: TermKind,
}

/// The kinds of [`Term`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TermKind {
    /// A reference to another automaton, by a name that is not yet resolved.
    Name(Name),
    /// A pattern, and the span of each of its pieces, indexed as [`Pattern::build`] numbers the pieces.
    Pattern(Arc<Pattern>, Vec<Span>),
    /// An operator, and the indices of its operands in [`Definition::terms`].
    Operation(Operator, Vec<usize>),
}

/// The operator whose keyword is `word`, in any case.
pub(crate) fn operator_named(word: &str) -> Option<Operator> {
    Operator::all().find(|it| word.eq_ignore_ascii_case(it.keyword()))
}

impl Definition {
    /// The names of the automata that the definition refers to, in the order of the text.
    pub fn names(&self) -> impl Iterator<Item = &Name> {
        self.terms.iter().filter_map(|term| if let TermKind::Name(name) = &term.kind { Some(name) } else { None })
    }

    pub(crate) fn shift(&mut self, offset: u32) {
        for Term { span, kind } in &mut self.terms {
            let inner = match kind {
                TermKind::Name(name) => std::slice::from_mut(&mut name.span),
                TermKind::Pattern(_, places) => places,
                TermKind::Operation(..) => &mut [][..],
            };
            inner.iter_mut().chain([span]).for_each(|span| *span = span.shifted(offset));
        }
    }
}
