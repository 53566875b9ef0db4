//! The lexer, which cuts one line into lexemes: names, and signs such as `->`, `:` and `{`.

use super::span::{Span, is_blank};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Lex {
    Word,
    Quoted,
    /// A quoted name that lacks its closing quote, and so runs to the end of the line.
    Unclosed,
    Arrow,
    OpenBrace,
    CloseBrace,
    Open,
    Close,
    Colon,
    Comma,
    Bar,
    /// Any run of `<`, `>`, `=`, `≤` and `≥`.
    Operator,
    /// The end of the statement. The lexeme's span is the line's comment, or is empty if the line has no comment.
    End,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Lexeme {
    pub(crate) kind: Lex,
    pub(crate) span: Span,
}

impl Lexeme {
    pub(crate) fn is_name(self) -> bool {
        matches!(self.kind, Lex::Word | Lex::Quoted | Lex::Unclosed)
    }
}

/// The lexer's mode, which says what further characters are one-character signs inside a pattern.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Signs {
    Usual,
    /// In a pattern, each of `<`, `>`, `*`, `+` and `?` is a sign by itself.
    OfPattern,
    /// In a pattern's `<weight>`, only `<` and `>` are signs by themselves, since a number can contain a `+`.
    OfWeight,
}

/// For each byte, whether it is an ASCII character that never ends a word.
const PLAIN: [bool; 256] = {
    let mut table = [false; 256];
    let mut byte = b'!';
    while byte <= b'~' {
        table[byte as usize] =
            !matches!(byte, b'{' | b'}' | b'(' | b')' | b':' | b',' | b'|' | b'<' | b'>' | b'=' | b'"' | b'#' | b'-');
        byte += 1;
    }
    table
};

/// The lexemes of `line` from `offset` on, without the final `Lex::End`.
pub(crate) fn lexemes(line: &str, mut offset: u32) -> impl Iterator<Item = Lexeme> + '_ {
    std::iter::from_fn(move || {
        let lexeme = lexeme_after(line, offset);
        offset = lexeme.span.end;
        (lexeme.kind != Lex::End).then_some(lexeme)
    })
}

/// Where the next lexeme starts. In a statement that goes on over several lines, comments before its last line are
/// skipped like white space.
#[inline]
pub(crate) fn next_start(line: &str, mut start: usize) -> usize {
    let bytes = line.as_bytes();
    loop {
        while bytes.get(start) == Some(&b' ') {
            start += 1;
        }
        if bytes.get(start).is_some_and(|byte| !byte.is_ascii_graphic()) {
            start = line.len() - line[start..].trim_start_matches(is_blank).len();
        }
        match (bytes.get(start) == Some(&b'#')).then(|| memchr::memchr2(b'\n', b'\r', &bytes[start..])).flatten() {
            Some(length) => start += length,
            None => return start,
        }
    }
}

/// The first lexeme that starts at or after `offset`.
#[inline]
pub(crate) fn lexeme_after(line: &str, offset: u32) -> Lexeme {
    let (bytes, start) = (line.as_bytes(), next_start(line, offset as usize));
    let (kind, length) = match bytes.get(start) {
        Some(&byte) if PLAIN[byte as usize] => (Lex::Word, word_length(&line[start..])),
        _ => sign(&line[start..]).unwrap_or_else(|| (Lex::Word, word_length(&line[start..]))),
    };
    Lexeme { kind, span: Span::from(start..start + length) }
}

/// Like [`lexeme_after`], but within a pattern, where the characters that `signs` selects are lexemes by themselves.
pub(crate) fn pattern_lexeme_after(line: &str, offset: u32, signs: Signs) -> Lexeme {
    let rest = &line[next_start(line, offset as usize)..];
    let is_single = |it: char| "<>".contains(it) || (signs == Signs::OfPattern && "*+?".contains(it));
    let (kind, length) = if rest.starts_with(is_single) { Some((Lex::Operator, 1)) } else { sign(rest) }
        .unwrap_or_else(|| {
            let end = rest.find(|it: char| is_single(it) || is_blank(it) || "|():,\"".contains(it));
            (Lex::Word, word_length(&rest[..end.unwrap_or(rest.len())]))
        });
    let start = line.len() - rest.len();
    Lexeme { kind, span: Span::from(start..start + length) }
}

/// The kind and byte length of the sign, quoted name or line end that `rest` starts with. Returns `None` if the first
/// character of `rest` belongs to a word.
#[inline]
fn sign(rest: &str) -> Option<(Lex, usize)> {
    let Some(first) = rest.chars().next() else { return Some((Lex::End, 0)) };
    let kind = match first {
        '#' => return Some((Lex::End, rest.trim_end_matches(is_blank).len())),
        '"' => return Some(quoted(rest)),
        '-' | '−' if rest[first.len_utf8()..].starts_with('>') => return Some((Lex::Arrow, first.len_utf8() + 1)),
        '<' | '>' | '=' | '≤' | '≥' => {
            return Some((Lex::Operator, rest.len() - rest.trim_start_matches(['<', '>', '=', '≤', '≥']).len()));
        }
        '→' | '⟶' => Lex::Arrow,
        '{' => Lex::OpenBrace,
        '}' => Lex::CloseBrace,
        '(' => Lex::Open,
        ')' => Lex::Close,
        ':' => Lex::Colon,
        ',' => Lex::Comma,
        '|' => Lex::Bar,
        _ => return None,
    };
    Some((kind, first.len_utf8()))
}

#[inline]
fn word_length(rest: &str) -> usize {
    let (bytes, mut length) = (rest.as_bytes(), 0);
    loop {
        while length < bytes.len() && PLAIN[bytes[length] as usize] {
            length += 1;
        }
        match rest[length..].chars().next() {
            Some(next) if !is_blank(next) && sign(&rest[length..]).is_none() => length += next.len_utf8(),
            _ => return length,
        }
    }
}

fn quoted(rest: &str) -> (Lex, usize) {
    let (bytes, mut index) = (rest.as_bytes(), 1);
    while let Some(&byte) = bytes.get(index) {
        match byte {
            b'"' => return (Lex::Quoted, index + 1),

            b'\\' => index += 2,
            _ => index += 1,
        }
    }
    (Lex::Unclosed, rest.trim_end_matches(is_blank).len())
}
