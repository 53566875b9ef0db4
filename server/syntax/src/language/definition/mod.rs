//! What stands after the `=` of an automaton that is built from parts.

mod pattern;

use std::sync::Arc;

pub use pattern::Pattern;
pub(crate) use pattern::Piece;
use wfa_automata::Operator;

use super::assertion::Name;
use crate::text::span::Span;

/// An expression, as a list in which each operation comes after its operands. The last term is the whole.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Definition {
    /// There is at least one.
    pub terms: Vec<Term>,
}

/// An expression within a [`Definition`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Term {
    /// Where it is written, with all its operands.
    pub span: Span,
    /// What it is.
    pub kind: TermKind,
}

/// The kinds of expression.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TermKind {
    /// Another automaton, whose name is not yet resolved.
    Name(Name),
    /// A pattern, and the place of each of its pieces, as [`Pattern::build`] numbers them.
    Pattern(Arc<Pattern>, Vec<Span>),
    /// An operator, and the places of its operands among the terms.
    Operation(Operator, Vec<usize>),
}

impl Definition {
    /// The automata that it names, in the order of the text.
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
