//! Tokens, which are the meaningful pieces of a line, and the names that tokens stand for.

use std::borrow::Cow;

use unicode_normalization::{UnicodeNormalization, is_nfc};

use super::span::Span;

/// The kind of statement on a line, judged from that line's text alone.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Statement {
    /// A line that is empty or has only a comment.
    #[default]
    Blank,
    /// The header of a block, `automaton A: sum {`, or a whole definition, `automaton A = union(B, C)`.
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
    /// `assert …` or `show …`
    Assert,
    /// A line that gives the file further names: `import "other.wfa"` or `const K = 3`.
    Import,
    /// A line that is not recognised as any statement.
    Unknown,
}

impl Statement {
    /// Whether this kind of statement belongs between an automaton's braces.
    pub fn belongs_in_block(self) -> bool {
        self.has_edges() || matches!(self, Self::Alphabet | Self::Inputs | Self::Outputs | Self::Combine)
    }

    pub(crate) fn has_edges(self) -> bool {
        matches!(self, Self::Transition | Self::Initial | Self::Final)
    }
}

/// The role that a token plays in its statement. In a faulty line, a token gets the role that the grammar expects at
/// its position.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// A statement's first word, or another fixed word such as `not`, `is`, `exists`, `forall`, `realizable`, `as`,
    /// `max`, `min`, `pattern` or an operator's name.
    Keyword,
    /// A word in the name of a measure, such as `sum` or `dsum`.
    Measure,
    /// The property after `is`, or the value of an import's `from` or `labels` option.
    Property,
    /// An automaton's name where the name is introduced: in a header, or after `as` in an import.
    Definition,
    /// An automaton's name where the name is used: in an assertion, or as an operand.
    Automaton,
    /// The name of a state.
    State,
    /// The name of a letter.
    Letter,
    /// `eps` in place of a letter.
    Epsilon,
    /// A number or an output symbol, within a weight or within the value that an assertion expects.
    Weight,
    /// A threshold, a tolerance, a factor or a modulus, or a number or a name in an expression.
    Number,
    /// An import's path.
    Path,
    /// A comparison, the `=` of a definition, or a sign in a pattern or an expression.
    Operator,
    /// A brace, a parenthesis, or a comma in a pair or between operands. Other commas have no tokens, and neither have
    /// arrows, or colons and bars outside a pattern.
    Punctuation,
    /// A comment, from `#` to the end of the line.
    Comment,
    /// Text for which the grammar has no place.
    Unknown,
}

/// A meaningful piece of a line, such as a name or a keyword.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token {
    /// The role that the token plays in its statement.
    pub role: Role,
    /// Where the token is in the text.
    pub span: Span,
}

/// A token whose span counts from the start of its line, packed into eight bytes because a large file has millions of
/// tokens. `MAX_LINE_BYTES` ensures that the length fits in three bytes.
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

/// The span from the start of the first token to the end of the last, or the empty span at 0 if there are no tokens.
#[inline]
pub(crate) fn extent(tokens: &[Packed]) -> Span {
    tokens.first().zip(tokens.last()).map_or(Span::at(0), |(first, last)| first.span().cover(last.span()))
}

/// Whether the token text `written` is `eps` or `ε`, which stands for no letter or no output. A quoted `"eps"` is an
/// ordinary name.
#[inline]
pub fn is_epsilon(written: &str) -> bool {
    written.eq_ignore_ascii_case("eps") || written == "ε" || written == "ϵ"
}

/// The name that the token text `written` stands for. Quotes are removed, escapes are resolved, and the text is
/// normalised to NFC. Outside quotes, a pasted minus sign `−` becomes `-`.
#[inline]
pub(crate) fn name_of(written: &str) -> Cow<'_, str> {
    match written.strip_prefix('"') {
        None if written.is_ascii() => Cow::Borrowed(written),
        None if written.contains('−') => Cow::Owned(written.replace('−', "-").nfc().collect()),
        None => composed(written),
        // Escapes are resolved after normalising, so that they can spell a name that is not in NFC.
        Some(rest) if rest.contains('\\') => Cow::Owned(unescaped(&composed(rest))),
        Some(rest) => composed(rest.strip_suffix('"').unwrap_or(rest)),
    }
}

pub(crate) fn composed(text: &str) -> Cow<'_, str> {
    if text.is_ascii() || is_nfc(text) { Cow::Borrowed(text) } else { Cow::Owned(text.nfc().collect()) }
}

/// Resolves the escapes in `rest`, the text after an opening quote, up to the closing quote. A backslash that starts no
/// escape stands for itself, as in a Windows path.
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

/// Reads an escape such as `u{1F600}` at the start of `escape`, and returns the character and the escape's length.
fn code_point(escape: &str) -> Option<(char, usize)> {
    let rest = escape.strip_prefix("u{")?;
    let digits = rest.bytes().take(6).take_while(u8::is_ascii_hexdigit).count();
    let character = char::from_u32(u32::from_str_radix(&rest[..digits], 16).ok()?)?;
    rest[digits..].starts_with('}').then_some((character, digits + 3))
}
