//! The value that an assertion expects.

use crate::Span;

/// A value as written after `==`. What it means depends on the automaton's measure.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Literal {
    /// Where it is written.
    pub span: Span,
}
