//! The layout that the printer and the formatter share.

use unicode_width::UnicodeWidthStr;

use super::expression::Scanner;
use crate::text::lexer::lexemes;
use crate::text::span::Span;
use crate::text::token::{Packed, Role, extent};

pub(crate) const INDENT: &str = "  ";

/// One line of transitions, split into the cells that are aligned in columns.
pub(crate) struct Row<'a> {
    pub(crate) source: &'a str,
    pub(crate) target: &'a str,
    /// The letters before the first bar.
    pub(crate) letters: &'a str,
    /// The text after the first bar, which is empty if the line has no bar.
    pub(crate) rest: &'a str,
}

/// The widths of the `source`, `target` and `letters` columns in a group of consecutive transition lines.
#[derive(Default)]
pub(crate) struct Columns([usize; 3]);

impl Columns {
    /// A cell wider than this does not widen its column, so that one long name does not push every other line to the
    /// right.
    const WIDEST: usize = 24;
    /// The same for the lines of a family, whose states have expressions in them.
    pub(crate) const WIDEST_IN_FAMILY: usize = 44;

    pub(crate) fn fit(&mut self, row: &Row<'_>) {
        self.fit_within(row, Self::WIDEST);
    }

    pub(crate) fn fit_within(&mut self, row: &Row<'_>, widest: usize) {
        let letters = if row.rest.is_empty() { "" } else { row.letters };
        for (column, cell) in self.0.iter_mut().zip([row.source, row.target, letters]) {
            *column = Some(width(cell)).filter(|&width| width <= widest).unwrap_or(0).max(*column);
        }
    }

    pub(crate) fn write(&self, row: &Row<'_>, line: &mut String) {
        pad(line, row.source, self.0[0]);
        line.push_str(" -> ");
        pad(line, row.target, self.0[1]);
        line.push_str(" : ");
        if row.rest.is_empty() {
            line.push_str(row.letters);
        } else {
            pad(line, row.letters, self.0[2]);
            line.extend([" | ", row.rest]);
        }
    }
}

/// The width of `text` in terminal cells.
pub(crate) fn width(text: &str) -> usize {
    if text.is_ascii() { text.len() } else { text.width() }
}

/// Appends `cell` to `line`, padded with spaces to the width `column`.
pub(crate) fn pad(line: &mut String, cell: &str, column: usize) {
    line.push_str(cell);
    line.extend(std::iter::repeat_n(' ', column.saturating_sub(width(cell))));
}

/// A line as it was parsed once its context was known, with what the formatter needs to write it.
#[derive(Debug, Default)]
pub(crate) struct Reparsed {
    /// The tokens, without the comment.
    pub(crate) tokens: Vec<Packed>,
    pub(crate) faulty: bool,
    /// The stretches of the line that the lexer's rules cannot space, in order, each as the formatter writes it.
    pub(crate) respelt: Vec<(Span, String)>,
    /// If one stretch is the whole line, where a transition's arrow, colon and first bar start in it.
    pub(crate) cuts: Vec<usize>,
    /// If one stretch is the whole line, where its clauses start in it.
    pub(crate) clauses: Option<usize>,
}

impl Reparsed {
    /// The line that `scanner` has read, to its end unless it is `faulty`.
    pub(crate) fn of(scanner: Scanner<'_>, faulty: bool) -> Self {
        let (start, last) = (scanner.start(), lexemes(scanner.line, scanner.last.end).last());
        let Scanner { mut tokens, spaced, .. } = scanner;
        tokens.extend(last.map(|last| Packed::new(Role::Unknown, Span::new(start, last.span.end))));
        Self { respelt: vec![(extent(&tokens), spaced)], tokens, faulty, ..Self::default() }
    }
}

/// Writes the `tokens` of a definition in `line` with single spaces between its parts, and no spaces within a pattern's
/// item such as `a:x<1>*`.
pub(crate) fn spaced_definition(line: &str, tokens: &[Packed]) -> String {
    let (mut text, mut glues) = (String::new(), true);
    let mut previous = (Role::Unknown, String::new());
    for token in tokens {
        let written = match token.role {
            Role::Keyword | Role::Measure => token.text(line).to_ascii_lowercase(),
            Role::Number => spaced_number(token.text(line)),
            _ => token.text(line).to_owned(),
        };
        let sign = if matches!(token.role, Role::Operator | Role::Punctuation) { written.as_str() } else { "" };
        let is_tight = match (sign, previous.0, previous.1.as_str()) {
            ("(" | "<", Role::Keyword, "pattern") | ("<", Role::Operator, "|") => false,
            ("(", role, _) => matches!(role, Role::Keyword | Role::Measure),
            (sign, ..) => !["", "=", "|"].contains(&sign),
        };
        text.push_str(if previous.0 == Role::Definition && sign != "=" { ":" } else { "" });
        text.extend([if glues || is_tight { "" } else { " " }, &written]);
        glues = ["(", "<", ":"].contains(&sign);
        previous = (token.role, written);
    }
    text
}

/// Writes a token that stands for a number, and may be a whole expression, with the formatter's spacing.
pub(crate) fn spaced_number(written: &str) -> String {
    let mut scanner = Scanner::new(written, 0);
    let is_expression =
        crate::text::number::parse(written).is_err() && scanner.expression().is_ok() && scanner.rest().is_empty();
    if is_expression { scanner.spaced } else { written.into() }
}
