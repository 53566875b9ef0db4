//! A definition, a constant or an assertion may go on over lines inside its brackets. Those lines are parsed as one.

use crate::text::lexer::{Lex, lexeme_after, lexemes};
use crate::text::span::line_end;

/// A statement may go on for so many lines. Each edit of a statement that lacks a bracket looks this far for it.
const MOST_LINES: usize = 1000;

/// How many more brackets `line` opens than it closes, outside quotes and comments.
fn opened(line: &str) -> isize {
    let count = |text: &str, signs: [char; 3]| text.matches(signs).count() as isize;
    let unquoted = lexemes(line, 0).filter(|lexeme| !matches!(lexeme.kind, Lex::Quoted | Lex::Unclosed));
    unquoted
        .map(|lexeme| &line[lexeme.span.range()])
        .map(|it| count(it, ['(', '[', '{']) - count(it, [')', ']', '}']))
        .sum()
}

pub(crate) fn is_left_open(line: &str) -> bool {
    line.contains(['(', '[', '{']) && opened(line) > 0
}

/// The length of the statement that `text` starts with, up to the end of the line that closes its brackets. Returns
/// `None` if another statement starts first, so that a forgotten bracket spoils only its own line.
pub(crate) fn continued_length(text: &str) -> Option<usize> {
    let (mut depth, mut start) = (0, 0);
    for _ in 0..MOST_LINES {
        let (end, next) = line_end(text, start);
        let line = &text[start..end];
        let first = &line[lexeme_after(line, 0).span.range()];
        let is_statement =
            ["automaton", "assert", "show", "import", "const"].iter().any(|it| first.eq_ignore_ascii_case(it));
        if (start > 0 && is_statement) || lexemes(line, 0).any(|it| matches!(it.kind, Lex::Unclosed | Lex::Arrow)) {
            return None;
        }
        depth += opened(line);
        if depth <= 0 {
            return Some(end);
        }
        start = (next < text.len()).then_some(next)?;
    }
    None
}
