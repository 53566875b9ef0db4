//! Positions in a text, and edits to a text.

use std::ops::Range;

/// A range of bytes in decoded UTF-8 text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Span {
    /// The offset of the first byte.
    pub start: u32,
    /// The offset just past the last byte.
    pub end: u32,
}

impl Span {
    /// The span from `start` up to but not including `end`.
    pub const fn new(start: u32, end: u32) -> Self {
        Self { start, end }
    }

    /// The empty span at `offset`.
    pub const fn at(offset: u32) -> Self {
        Self::new(offset, offset)
    }

    /// The length of the span in bytes.
    pub fn len(self) -> u32 {
        self.end - self.start
    }

    /// Whether the span holds no bytes.
    pub fn is_empty(self) -> bool {
        self.start == self.end
    }

    /// Whether a cursor at `offset` is inside the span or at either of its ends.
    pub fn touches(self, offset: u32) -> bool {
        self.start <= offset && offset <= self.end
    }

    /// Whether the two spans overlap or are adjacent.
    pub fn meets(self, other: Self) -> bool {
        self.start <= other.end && other.start <= self.end
    }

    /// The smallest span that contains both `self` and `other`.
    #[must_use]
    pub fn cover(self, other: Self) -> Self {
        Self::new(self.start.min(other.start), self.end.max(other.end))
    }

    /// The same span, `offset` bytes later.
    #[must_use]
    pub fn shifted(self, offset: u32) -> Self {
        Self::new(self.start + offset, self.end + offset)
    }

    /// The span as a range that can index a text.
    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

impl From<Range<usize>> for Span {
    fn from(range: Range<usize>) -> Self {
        Self::new(range.start as u32, range.end as u32)
    }
}

/// A replacement of one span of a text by new text.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Edit {
    /// The span that is replaced.
    pub span: Span,
    /// The text that replaces the span.
    pub text: String,
}

impl Edit {
    /// Creates an edit that replaces `span` by `text`.
    pub fn new(span: Span, text: impl Into<String>) -> Self {
        Self { span, text: text.into() }
    }

    /// Returns `text` with all of `edits` applied. The edits may come in any order, but must not overlap.
    pub fn apply(edits: &[Self], text: &str) -> String {
        let mut edits: Vec<_> = edits.iter().collect();
        edits.sort_by_key(|edit| edit.span);
        let (mut result, mut copied) = (String::with_capacity(text.len()), 0);
        for edit in edits {
            result.push_str(&text[copied..edit.span.start as usize]);
            result.push_str(&edit.text);
            copied = edit.span.end as usize;
        }
        result + &text[copied..]
    }
}

/// The spans of the lines of `text`, without their line endings (LF, CRLF or a lone CR). A line ending at the very end
/// of `text` does not start a further, empty line.
pub fn lines(text: &str) -> impl Iterator<Item = Span> + '_ {
    let mut start = 0;
    std::iter::from_fn(move || {
        let (end, next) = (start < text.len()).then(|| line_end(text, start))?;
        Some(Span::from(std::mem::replace(&mut start, next)..end))
    })
}

/// An index of the line starts of a text, for converting many offsets to lines and columns.
pub struct LineIndex<'a> {
    text: &'a str,
    starts: Vec<u32>,
}

impl<'a> LineIndex<'a> {
    /// Builds the index, in time linear in the length of `text`.
    pub fn new(text: &'a str) -> Self {
        Self { text, starts: [0].into_iter().chain(lines(text).skip(1).map(|line| line.start)).collect() }
    }

    /// The line and the column of `offset`. Both count from 1, and the column counts characters.
    pub fn place(&self, offset: u32) -> (usize, usize) {
        let line = self.starts.partition_point(|&start| start <= offset);
        (line, self.text[self.starts[line - 1] as usize..offset as usize].chars().count() + 1)
    }
}

/// The span of the line that contains `offset`, without its line ending.
pub fn line_at(text: &str, offset: u32) -> Span {
    let mut offset = text.len().min(offset as usize);
    if offset > 0 && text.as_bytes()[offset - 1..].starts_with(b"\r\n") {
        offset -= 1;
    }
    let start = memchr::memrchr2(b'\n', b'\r', &text.as_bytes()[..offset]).map_or(0, |index| index + 1);
    Span::from(start..line_end(text, offset).0)
}

/// The first line ending in `text`, or LF if `text` has no line ending.
pub fn line_ending(text: &str) -> &'static str {
    let (end, next) = line_end(text, 0);
    match &text[end..next] {
        "\r\n" => "\r\n",
        "\r" => "\r",
        _ => "\n",
    }
}

/// The offsets at which the line that contains `offset` ends, and at which the next line starts.
#[inline]
pub(crate) fn line_end(text: &str, offset: usize) -> (usize, usize) {
    let rest = &text.as_bytes()[offset..];
    match memchr::memchr2(b'\n', b'\r', rest) {
        Some(index) => (offset + index, offset + index + if rest[index..].starts_with(b"\r\n") { 2 } else { 1 }),
        None => (text.len(), text.len()),
    }
}

/// `span` without the white space at its ends.
pub(crate) fn trimmed(text: &str, span: Span) -> Span {
    let rest = text[span.range()].trim_start_matches(is_blank);
    let start = span.end - rest.len() as u32;
    Span::new(start, start + rest.trim_end_matches(is_blank).len() as u32)
}

/// The first non-blank line of `block`, trimmed. This line serves as the header of an automaton whose format has no
/// headers.
pub(crate) fn first_line(text: &str, block: Span) -> Span {
    let mut all = lines(&text[block.range()]).map(|line| trimmed(text, line.shifted(block.start)));
    all.find(|line| !line.is_empty()).unwrap_or(Span::at(block.start))
}

/// Whether `character` is white space, or one of the invisible characters that often come with pasted text.
pub(crate) fn is_blank(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\u{200B}' | '\u{2060}' | '\u{FEFF}')
}

/// The length in bytes of the longest common prefix of `left` and `right`.
pub(crate) fn common_prefix(left: &[u8], right: &[u8]) -> usize {
    const CHUNK: usize = 1024;
    let whole = left.chunks_exact(CHUNK).zip(right.chunks_exact(CHUNK)).take_while(|(a, b)| a == b).count() * CHUNK;
    whole + left[whole..].iter().zip(&right[whole..]).take_while(|(a, b)| a == b).count()
}
