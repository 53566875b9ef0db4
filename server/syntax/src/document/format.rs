//! The formatter. It changes white space, the case of keywords and the spelling of signs, but never the meaning.

use super::Document;
use crate::language::layout::{Columns, INDENT, Row, pad, width};
use crate::language::parse::Line;
use crate::text::lexer::{Lex, lexemes};
use crate::text::limits::MAX_LINE_BYTES;
use crate::text::span::{Edit, Span, is_blank, line_ending};
use crate::text::token::{Role, Statement};

/// The comment after a statement that is wider than this is not aligned with the comments on neighbouring lines.
const WIDEST_COMMENTED: usize = 72;

impl Document {
    /// The edits that format the text, in order, with one edit for each line or run of empty lines that changes. Faulty
    /// lines are only indented, and another tool's text is left alone.
    pub fn format(&self) -> Vec<Edit> {
        let lines: Vec<_> = self.lines(self.span()).collect();
        let is_empty = |line: &Line<'_>| line.statement == Statement::Blank && line.comment.is_none();
        let ending = line_ending(self.text());
        let mut edits = Vec::new();
        let mut replace = |span: Span, text: String| {
            if self.text()[span.range()] != text {
                edits.push(Edit { span, text });
            }
        };
        let mut index = 0;
        for run in lines.chunk_by(|left, right| is_empty(left) == is_empty(right)) {
            if is_empty(&run[0]) {
                let separates = lines[..index].last().is_some_and(|line| !line.opens_block())
                    && lines.get(index + run.len()).is_some_and(|line| line.statement != Statement::Close);
                replace(
                    Span::new(run[0].start, run[run.len() - 1].next),
                    if separates { ending } else { "" }.to_owned(),
                );
            } else {
                // Empty lines after `{` and before `}` are removed, so a paragraph must end at those places whether or
                // not an empty line is there.
                let parts = run.chunk_by(|left, right| !left.opens_block() && right.statement != Statement::Close);
                for (line, text) in run.iter().zip(parts.flat_map(|part| self.paragraph(part))) {
                    let fits = line.text.len().max(text.len()) <= MAX_LINE_BYTES;
                    replace(Span::new(line.start, line.next), if fits { text } else { line.text.to_owned() } + ending);
                }
            }
            index += run.len();
        }
        edits
    }

    /// Formats a paragraph, which is a run of lines with no empty line between them. Returns the new text of each line.
    fn paragraph(&self, lines: &[Line<'_>]) -> Vec<String> {
        let mut texts = Vec::with_capacity(lines.len());
        let is_tabular = |line: &Line<'_>| matches!(line.statement, Statement::Transition | Statement::Blank);
        for run in lines.chunk_by(|left, right| is_tabular(left) && is_tabular(right)) {
            let spaced: Vec<_> = run.iter().map(|line| is_sound(line).then(|| spaced(line))).collect();
            let mut columns = Columns::default();
            run.iter().zip(&spaced).filter_map(|(line, it)| row(line, it.as_ref()?)).for_each(|it| columns.fit(&it));
            for (line, spaced) in run.iter().zip(&spaced) {
                let mut text = String::from(if self.is_indented(line) { INDENT } else { "" });
                match spaced.as_ref().map(|spaced| (spaced, row(line, spaced))) {
                    Some((_, Some(row))) => columns.write(&row, &mut text),
                    Some((spaced, None)) => text.push_str(&spaced.text),
                    None => text.push_str(line.text.trim_matches(is_blank)),
                }
                texts.push(text);
            }
        }
        let is_commented = |line: &Line<'_>| line.comment.is_some() && is_sound(line);
        let widths = lines.iter().zip(&texts).filter(|(line, _)| is_commented(line)).map(|(_, text)| width(text));
        let column = widths.filter(|&width| width <= WIDEST_COMMENTED).max().unwrap_or(0);
        for (line, text) in lines.iter().zip(&mut texts) {
            if let Some(comment) = line.comment.filter(|_| is_sound(line)) {
                let statement = std::mem::take(text);
                pad(text, &statement, column);
                text.extend(["  ", comment.text(line.text)]);
            }
        }
        texts
    }

    fn is_indented(&self, line: &Line<'_>) -> bool {
        match line.statement {
            Statement::Header | Statement::Close => false,
            statement => statement.belongs_in_block() || self.automaton_at(line.start).is_some(),
        }
    }
}

/// Whether `line` is a statement whose spacing can safely be changed. A line with a decimal comma is not, because
/// turning `0,5` into `0, 5` would hide the error.
fn is_sound(line: &Line<'_>) -> bool {
    line.statement != Statement::Blank && !line.faulty && (line.is_definition() || line.decimal_comma().is_none())
}

/// The text of a statement with its spacing normalised, before columns are aligned.
struct Spaced {
    text: String,
    /// For a transition, the offsets in `text` of the spaces before the arrow, the colon and the first bar.
    cuts: Vec<usize>,
}

/// Writes a definition with single spaces between its parts, and no spaces within a pattern's item such as `a:x<1>*`.
fn spaced_definition(line: &Line<'_>) -> String {
    let (mut text, mut glues) = (String::new(), true);
    let mut previous = (Role::Unknown, String::new());
    for token in line.tokens {
        let written = match token.role {
            Role::Keyword | Role::Measure => token.text(line.text).to_ascii_lowercase(),
            _ => token.text(line.text).to_owned(),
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

fn spaced(line: &Line<'_>) -> Spaced {
    if line.is_definition() {
        return Spaced { text: spaced_definition(line), cuts: Vec::new() };
    }
    let (mut text, mut cuts) = (String::new(), Vec::new());
    let mut tokens = line.tokens.iter().peekable();
    let (mut previous, mut applies) = (Lex::Open, false);
    for lexeme in lexemes(line.text, 0) {
        let role = tokens.next_if(|token| token.span() == lexeme.span).map(|token| token.role);
        let is_tight = match lexeme.kind {
            Lex::Comma | Lex::Close => true,
            Lex::Colon => line.statement == Statement::Header,
            Lex::Open => applies,
            _ => previous == Lex::Open,
        };
        if matches!(lexeme.kind, Lex::Arrow | Lex::Colon | Lex::Bar) && cuts.len() < 3 {
            cuts.push(text.len());
        }
        text.push_str(if is_tight { "" } else { " " });
        match (&line.text[lexeme.span.range()], role) {
            _ if lexeme.kind == Lex::Arrow => text.push_str("->"),
            ("≤", _) => text.push_str("<="),
            ("≥", _) => text.push_str(">="),
            (word, Some(Role::Keyword | Role::Measure | Role::Property)) => text.push_str(&word.to_ascii_lowercase()),
            (written, _) => text.push_str(written),
        }
        (previous, applies) = (lexeme.kind, matches!(role, Some(Role::Measure | Role::Automaton)));
    }
    Spaced { text, cuts }
}

fn row<'a>(line: &Line<'_>, Spaced { text, cuts }: &'a Spaced) -> Option<Row<'a>> {
    (line.statement == Statement::Transition).then(|| {
        let bar = cuts.get(2).copied();
        Row {
            source: &text[..cuts[0]],
            target: &text[cuts[0] + " -> ".len()..cuts[1]],
            letters: &text[cuts[1] + " : ".len()..bar.unwrap_or(text.len())],
            rest: bar.map_or("", |bar| &text[bar + " | ".len()..]),
        }
    })
}
