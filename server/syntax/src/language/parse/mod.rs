//! Parses one line without looking at the lines around it, so that an edit can keep the parse of every other line.

mod continuation;
mod cursor;
mod definition;
mod formula;
mod import;

mod line;
mod section;
mod statement;

pub(crate) use continuation::{continued_length, is_left_open};
pub(crate) use cursor::{Choices, Cursor};
pub(crate) use line::{Item, Line};
pub(crate) use section::{Parsed, Section};

use crate::text::code::Code;
use crate::text::lexer;
use crate::text::limits::{MAX_LINE_BYTES, overlong_line};
use crate::text::problem::{Problem, cite};
use crate::text::span::Span;
use crate::text::token::{Packed, Role, Statement};

/// Parses `line`, and replaces the contents of `tokens` by the line's tokens. Returns the kind of statement, and
/// whether the line has an error.
pub(crate) fn parse_line(line: &str, tokens: &mut Vec<Packed>) -> (Statement, bool) {
    tokens.clear();
    if line.len() > MAX_LINE_BYTES {
        return (Statement::Unknown, true);
    }
    let mut cursor = Cursor::new(line, tokens, false);
    (cursor.statement(), cursor.faulty)
}

/// Parses a faulty `line` again to get its first error. `parse_line` builds no messages, since a file in the wrong
/// format has an error on every line.
pub(crate) fn explain_line(line: &str) -> Option<Problem> {
    if line.len() > MAX_LINE_BYTES {
        return Some(overlong_line());
    }
    let mut tokens = Vec::new();
    let mut cursor = Cursor::new(line, &mut tokens, true);
    cursor.statement();
    cursor.problem
}

/// The error for a decimal comma, if `line` has a comma between two digits at the offset `comma`.
pub(crate) fn decimal_comma(line: &str, comma: u32) -> Option<Problem> {
    let (before, after) = (&line[..comma as usize], line[comma as usize..].strip_prefix(',')?);
    if !before.ends_with(|last: char| last.is_ascii_digit()) || !after.starts_with(|next: char| next.is_ascii_digit()) {
        return None;
    }
    let whole = &before[before.trim_end_matches(|it: char| it.is_ascii_digit() || "+-−".contains(it)).len()..];
    let fraction = &line[lexer::lexeme_after(line, comma + 1).span.range()];
    let span = Span::new(comma - whole.len() as u32, comma + 1 + fraction.len() as u32);
    let message = format!("{} looks like a number with a decimal comma.", cite(&line[span.range()]));
    let problem = Problem::error(Code::DecimalComma, span, message).suggesting(Some(format!("{whole}.{fraction}")));
    Some(match fraction.len() {
        3 => problem.with_fix(format!("Change to `{whole}{fraction}`"), span, format!("{whole}{fraction}")),
        _ => problem,
    })
}

/// Whether a token is part of a weight or of an expected value.
#[inline]
pub(crate) fn in_weight(token: &Packed) -> bool {
    matches!(token.role, Role::Weight | Role::Punctuation)
}
