//! The meaningful pieces of a line.

use std::borrow::Cow;

use unicode_normalization::{UnicodeNormalization, is_nfc};

use super::span::Span;

/// What a line is, going by its own text alone.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Statement {
    /// Nothing, or only a comment.
    #[default]
    Blank,
    /// `automaton A: sum {`, or the whole of `automaton A = union(B, C)`
    Header,
    /// `}`
    Close,
    /// `p -> q : a | 1`
    Transition,
    /// `initial p`
    Initial,
    /// `final q`
    Final,
    /// `alphabet a, b`
    Alphabet,
    /// `inputs a, b`
    Inputs,
    /// `outputs x, y`
    Outputs,
    /// `combine min`
    Combine,
    /// `assert …`
    Assert,
    /// `import "other.wfa"`
    Import,
    /// None of these.
    Unknown,
}

impl Statement {
    /// Whether it is written between an automaton's braces.
    pub fn belongs_in_block(self) -> bool {
        self.has_edges() || matches!(self, Self::Alphabet | Self::Inputs | Self::Outputs | Self::Combine)
    }

    pub(crate) fn has_edges(self) -> bool {
        matches!(self, Self::Transition | Self::Initial | Self::Final)
    }
}

/// The part that a token plays. In a faulty line it is the part that the token's place calls for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// A statement's first word, `not`, `is`, `exists`, `forall`, `realizable`, `as`, `max`, `min`, an operator or `pattern`.
    Keyword,
    /// A word of a measure.
    Measure,
    /// What follows `is`.
    Property,
    /// An automaton's name in its header, or after `as`.
    Definition,
    /// An automaton's name in an assertion, or as an operand.
    Automaton,
    /// A state.
    State,
    /// A letter.
    Letter,
    /// `eps` in place of a letter.
    Epsilon,
    /// A number or an output in a weight or an expected value.
    Weight,
    /// A threshold, a factor or a modulus.
    Number,
    /// An import's path.
    Path,
    /// A comparison, the `=` of a definition, or a sign in a pattern.
    Operator,
    /// A brace, a parenthesis, or a comma in a pair or between operands. Arrows, colons, bars and other commas have no tokens.
    Punctuation,
    /// From `#` to the end of the line.
    Comment,
    /// What could not be placed.
    Unknown,
}

/// A piece of a line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token {
    /// The part that it plays.
    pub role: Role,
    /// Where it is.
    pub span: Span,
}

/// A token within its line, in eight bytes: a large file has millions. The limit on a line's length makes it fit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Packed {
    start: u32,
    length: [u8; 3],
    pub(crate) role: Role,
}

impl Packed {
    #[inline]
    pub(crate) fn new(role: Role, span: Span) -> Self {
        let [low, middle, high, _] = span.len().to_le_bytes();
        Self { start: span.start, length: [low, middle, high], role }
    }

    #[inline]
    pub(crate) fn span(self) -> Span {
        let [low, middle, high] = self.length;
        Span::new(self.start, self.start + u32::from_le_bytes([low, middle, high, 0]))
    }

    #[inline]
    pub(crate) fn text(self, line: &str) -> &str {
        &line[self.span().range()]
    }
}

/// From the first token to the last.
#[inline]
pub(crate) fn extent(tokens: &[Packed]) -> Span {
    tokens.first().zip(tokens.last()).map_or(Span::at(0), |(first, last)| first.span().cover(last.span()))
}

/// Whether a header with these tokens defines its automaton from parts. That of a block has no operator.
pub(crate) fn is_definition(header: &[Packed]) -> bool {
    header.iter().any(|token| token.role == Role::Operator)
}

/// Whether a token, as written, stands for no letter or no output.
#[inline]
pub fn is_epsilon(written: &str) -> bool {
    written.eq_ignore_ascii_case("eps") || written == "ε" || written == "ϵ"
}

/// The name that a token stands for: without quotes and escapes, in NFC, and with a pasted minus sign as `-`.
#[inline]
pub(crate) fn name_of(written: &str) -> Cow<'_, str> {
    match written.strip_prefix('"') {
        None if written.is_ascii() => Cow::Borrowed(written),
        None if written.contains('−') => Cow::Owned(written.replace('−', "-").nfc().collect()),
        None => composed(written),
        // Escapes come last, so that they can spell a name that is not in NFC.
        Some(rest) if rest.contains('\\') => Cow::Owned(unescaped(&composed(rest))),
        Some(rest) => composed(rest.strip_suffix('"').unwrap_or(rest)),
    }
}

pub(crate) fn composed(text: &str) -> Cow<'_, str> {
    if text.is_ascii() || is_nfc(text) { Cow::Borrowed(text) } else { Cow::Owned(text.nfc().collect()) }
}

/// Reads up to the closing quote. A backslash that starts no escape stands for itself, as in a Windows path.
fn unescaped(mut rest: &str) -> String {
    let mut name = String::new();
    while let Some(index) = rest.find(['\\', '"']) {
        name.push_str(&rest[..index]);
        let Some(escape) = rest[index..].strip_prefix('\\') else { return name };
        let (character, length) = match escape.chars().next() {
            Some(character @ ('"' | '\\')) => (character, 1),
            _ => code_point(escape).unwrap_or(('\\', 0)),
        };
        name.push(character);
        rest = &escape[length..];
    }
    name + rest
}

/// Reads `u{1F600}`, and gives its length too.
fn code_point(escape: &str) -> Option<(char, usize)> {
    let rest = escape.strip_prefix("u{")?;
    let digits = rest.bytes().take(6).take_while(u8::is_ascii_hexdigit).count();
    let character = char::from_u32(u32::from_str_radix(&rest[..digits], 16).ok()?)?;
    rest[digits..].starts_with('}').then_some((character, digits + 3))
}
