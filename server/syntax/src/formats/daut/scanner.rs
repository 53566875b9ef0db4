//! Scans the smallest pieces of a daut line: punctuation, states, weights and letters.

use std::rc::Rc;

use unicode_normalization::char::is_combining_mark;

use crate::formats::ARROWS;
use crate::text::code::Code;
use crate::text::problem::{Problem, cite};
use crate::text::span::{Span, is_blank};

pub(super) type Scanned<T> = Result<T, Box<Problem>>;

/// A letter as its bytes, because Vcsn sorts an alphabet by bytes. ε has no bytes, and so sorts first.
pub(super) type Letter = Rc<[u8]>;

/// The model's name for a letter or a state with these `bytes`. Bytes that are not UTF-8 are escaped, as in `\xc3`.
pub(super) fn name_of(bytes: &[u8]) -> std::borrow::Cow<'_, str> {
    std::str::from_utf8(bytes).map_or_else(|_| bytes.escape_ascii().to_string().into(), Into::into)
}

#[derive(Clone, Copy)]
pub(super) struct Scanner<'a> {
    pub(super) rest: &'a str,
    line: Span,
}

impl<'a> Scanner<'a> {
    pub(super) fn new(text: &'a str, line: Span) -> Self {
        Self { rest: text[line.range()].trim_start_matches(is_blank), line }
    }

    pub(super) fn offset(&self) -> u32 {
        self.line.end - self.rest.len() as u32
    }

    /// The span from `start` to the scanner's position.
    pub(super) fn since(&self, start: u32) -> Span {
        Span::new(start, self.offset())
    }

    pub(super) fn skip_blanks(&mut self) {
        self.rest = self.rest.trim_start_matches(is_blank);
    }

    /// Steps over `sign` if it comes next, and returns whether it did.
    pub(super) fn skip(&mut self, sign: &str) -> bool {
        self.rest.strip_prefix(sign).map(|rest| self.rest = rest).is_some()
    }

    /// Steps over white space, and then over one of `signs` if it comes next. Returns whether a sign was found.
    pub(super) fn skip_any(&mut self, signs: &[&str]) -> bool {
        self.skip_blanks();
        signs.iter().any(|sign| self.skip(sign))
    }

    pub(super) fn is_at_comment(&self) -> bool {
        self.rest.starts_with('#') || self.rest.starts_with("//")
    }

    /// Steps over white space, and returns whether the rest of the line is empty or a comment.
    pub(super) fn is_done(&mut self) -> bool {
        self.skip_blanks();
        self.rest.is_empty() || self.is_at_comment()
    }

    /// Returns a syntax error that covers the rest of the line, or the whole line if nothing is left.
    pub(super) fn fail<T>(&self, message: &str) -> Scanned<T> {
        let length = self.rest.trim_end_matches(is_blank).len() as u32;
        let span = if length == 0 { self.line } else { Span::new(self.offset(), self.offset() + length) };
        Err(Problem::error(Code::Syntax, span, message).into())
    }

    fn character(&mut self) -> Option<char> {
        let mut characters = self.rest.chars();
        characters.next().inspect(|_| self.rest = characters.as_str())
    }

    /// Reads a state, and returns its name and span. An unquoted name ends at punctuation, so `1<2>a` is the state `1`
    /// followed by the weight `<2>` and the label `a`.
    pub(super) fn state(&mut self) -> Scanned<(String, Span)> {
        self.skip_blanks();
        let start = self.offset();
        if self.rest.starts_with('"') {
            let name = name_of(&self.quoted("\"")?).into_owned();
            return Ok((name, Span::new(start + 1, self.offset() - 1)));
        }
        let is_plain = |it: char| match it.is_ascii() {
            true => it.is_ascii_alphanumeric() || "_.$-".contains(it),
            false => !is_blank(it) && it != '⟨',
        };
        let mut name = String::new();
        while !ARROWS.iter().any(|arrow| self.rest.starts_with(arrow))
            && (self.skip("\\") || self.rest.starts_with(is_plain))
        {
            name.extend(self.character());
        }
        if name.is_empty() {
            return self.fail("Expected a state, as in `0 -> 1 <3>a`. A name with punctuation needs double quotes.");
        }
        Ok((name, self.since(start)))
    }

    /// Reads a weight in angle brackets, if one comes next, and returns the span of the text between the brackets.
    pub(super) fn weight(&mut self) -> Scanned<Option<Span>> {
        self.skip_blanks();
        let opening = *self;
        let Some((_, close)) = [("<", '>'), ("⟨", '⟩')].into_iter().find(|(open, _)| self.skip(open)) else {
            return Ok(None);
        };
        self.skip_blanks();
        let Some((inside, rest)) = self.rest.split_once(close) else {
            return opening.fail(&format!("This has no closing `{close}`."));
        };
        let start = self.offset();
        self.rest = rest;
        Ok(Some(Span::new(start, start + inside.trim_end_matches(is_blank).len() as u32)))
    }

    /// Reads a letter: one character or escape, or any number of them in single quotes.
    pub(super) fn letter(&mut self) -> Scanned<Letter> {
        if self.rest.starts_with('\'') {
            return Ok(self.quoted("'")?.into());
        }
        if self.rest.starts_with('\\') {
            let mut bytes = Vec::new();
            self.escape(&mut bytes)?;
            return Ok(bytes.into());
        }
        let mut after_first = self.rest.char_indices().skip(1);
        let length = after_first.find(|&(_, it)| !is_combining_mark(it)).map_or(self.rest.len(), |(index, _)| index);
        if length == 0 {
            return self.fail("Expected a letter.");
        }
        let written;
        (written, self.rest) = self.rest.split_at(length);
        Ok(written.as_bytes().into())
    }

    /// Reads a string that starts with `quote`, and returns the bytes up to the closing `quote`, with escapes decoded.
    fn quoted(&mut self, quote: &str) -> Scanned<Vec<u8>> {
        let (opening, mut bytes) = (*self, Vec::new());
        self.skip(quote);
        while !self.skip(quote) {
            if self.rest.starts_with('\\') {
                self.escape(&mut bytes)?;
            } else if let Some(character) = self.character() {
                bytes.extend(character.encode_utf8(&mut [0; 4]).bytes());
            } else {
                return opening.fail(&format!("This has no closing `{quote}`."));
            }
        }
        Ok(bytes)
    }

    /// Reads a backslash escape as C would, and appends the bytes that it stands for to `bytes`.
    fn escape(&mut self, bytes: &mut Vec<u8>) -> Scanned<()> {
        let (start, written) = (self.offset(), self.rest);
        self.skip("\\");
        let byte = match self.character() {
            Some('a') => Some(0x07),
            Some('b') => Some(0x08),
            Some('f') => Some(0x0c),
            Some('n') => Some(b'\n'),
            Some('r') => Some(b'\r'),
            Some('t') => Some(b'\t'),
            Some('v') => Some(0x0b),
            Some('x') => {
                let mut digit = || self.character()?.to_digit(16);
                digit().zip(digit()).map(|(high, low)| (high * 16 + low) as u8)
            }
            Some(other) if !other.is_ascii_alphanumeric() => {
                bytes.extend(other.encode_utf8(&mut [0; 4]).bytes());
                return Ok(());
            }
            _ => None,
        };
        let span = self.since(start);
        // `\x00` is refused because Vcsn reserves the byte 0: it is ε among characters, and `$` among strings.
        bytes.push(byte.filter(|&byte| byte != 0).ok_or_else(|| {
            let escape = cite(&written[..span.len() as usize]);
            Problem::error(Code::Syntax, span, format!("{escape} is not an escape such as `\\n`, `\\x41` or `\\,`."))
        })?);
        Ok(())
    }
}
