//! A name as it is written in a statement.

use crate::text::span::Span;

/// A name, together with the place where it is written.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Name {
    /// The name without quotes or escapes, normalised to NFC.
    pub text: String,
    /// Where the name is written, including any quotes.
    pub span: Span,
}

impl Name {
    /// Whether the name is written in double quotes, judging by whether `span` is longer than `text`.
    pub fn is_quoted(&self) -> bool {
        self.span.len() as usize > self.text.len()
    }
}
