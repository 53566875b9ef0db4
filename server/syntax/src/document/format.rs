//! The formatter. It changes white space, the case of keywords and the spelling of signs, but never the meaning.

use super::Document;
use crate::language::layout::{Columns, INDENT, Reparsed, Row, pad, spaced_definition, spaced_number, width};
use crate::language::parse::Line;
use crate::text::lexer::{Lex, lexeme_after};
use crate::text::limits::MAX_LINE_BYTES;
use crate::text::span::{Edit, Span, is_blank, line_ending};
use crate::text::token::{Role, Statement};

/// The comment after a statement that is wider than this is not aligned with the comments on neighbouring lines.
const WIDEST_COMMENTED: usize = 72;
/// The same for a transition's clauses.
const WIDEST_GUARDED: usize = 90;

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
            let spaced: Vec<_> =
                run.iter().map(|line| is_sound(line).then(|| spaced(line, self.reparsed(line)))).collect();
            let mut columns = Columns::default();
            for (line, row) in run.iter().zip(&spaced).filter_map(|(line, it)| Some((line, row(line, it.as_ref()?)?))) {
                if self.reparsed(line).is_some() {
                    columns.fit_within(&row, Columns::WIDEST_IN_FAMILY)
                } else {
                    columns.fit(&row)
                }
            }
            let first = texts.len();
            for (line, spaced) in run.iter().zip(&spaced) {
                let mut text = String::from(if self.is_indented(line) { INDENT } else { "" });
                match spaced.as_ref().map(|spaced| (spaced, row(line, spaced))) {
                    Some((_, Some(row))) => columns.write(&row, &mut text),
                    Some((spaced, None)) => text.push_str(&spaced.text),
                    None => text.push_str(line.text.trim_matches(is_blank)),
                }
                texts.push(text);
            }
            align(&mut texts[first..], spaced.iter().map(|it| it.as_ref()?.clauses.as_deref()), WIDEST_GUARDED);
        }
        let comments = lines.iter().map(|line| line.comment.filter(|_| is_sound(line)).map(|it| it.text(line.text)));
        align(&mut texts, comments, WIDEST_COMMENTED);
        texts
    }

    fn is_indented(&self, line: &Line<'_>) -> bool {
        match line.statement {
            Statement::Header | Statement::Close => false,
            statement => statement.belongs_in_block() || self.automaton_at(line.start).is_some(),
        }
    }
}

/// Appends to each of `texts` its entry of `tails`, if it has one. The tails start in one column, except after a text that
/// is wider than `widest`.
fn align<'a>(texts: &mut [String], tails: impl Iterator<Item = Option<&'a str>> + Clone, widest: usize) {
    let widths = texts.iter().zip(tails.clone()).filter(|(_, tail)| tail.is_some()).map(|(text, _)| width(text));
    let column = widths.filter(|&width| width <= widest).max().unwrap_or(0);
    for (text, tail) in texts.iter_mut().zip(tails).filter_map(|(text, tail)| Some((text, tail?))) {
        let statement = std::mem::take(text);
        pad(text, &statement, column);
        text.extend(["  ", tail]);
    }
}

/// Whether `line` is a statement whose spacing can safely be changed. A line with a decimal comma is not, because
/// turning `0,5` into `0, 5` would hide the error. A statement over several lines keeps its author's layout.
fn is_sound(line: &Line<'_>) -> bool {
    line.statement != Statement::Blank
        && !line.faulty
        && !line.is_continued()
        && (line.is_definition() || line.decimal_comma().is_none())
}

/// The text of a statement with its spacing normalised, before columns are aligned.
struct Spaced {
    text: String,
    /// For a transition, the offsets in `text` of the spaces before the arrow, the colon and the first bar.
    cuts: Vec<usize>,
    /// The `for` and `if` clauses, which are not in `text`.
    clauses: Option<String>,
}

fn spaced(line: &Line<'_>, reparsed: Option<&Reparsed>) -> Spaced {
    if line.is_definition() {
        return Spaced { text: spaced_definition(line.text, line.tokens), cuts: Vec::new(), clauses: None };
    }
    if let Some(Reparsed { respelt, cuts, clauses, .. }) = reparsed.filter(|_| line.statement != Statement::Assert) {
        let (text, clauses) = respelt[0].1.split_at(clauses.unwrap_or(respelt[0].1.len()));
        let clauses = Some(clauses.trim_start().to_owned()).filter(|it| !it.is_empty());
        return Spaced { text: text.into(), cuts: cuts.clone(), clauses };
    }
    let (mut text, mut cuts) = (String::new(), Vec::new());
    let (mut tokens, mut respelt) =
        (line.tokens.iter().peekable(), reparsed.iter().flat_map(|it| &it.respelt).peekable());
    let (mut previous, mut applies, mut end) = (Lex::Open, false, 0);
    while let Some(mut lexeme) = Some(lexeme_after(line.text, end)).filter(|it| it.kind != Lex::End) {
        while tokens.next_if(|token| token.span().start < lexeme.span.start).is_some() {}
        let token = tokens.peek().filter(|token| token.span().start == lexeme.span.start);
        let (role, piece) =
            (token.map(|token| token.role), respelt.next_if(|(span, _)| span.start == lexeme.span.start));
        // An expression is written as a whole, like one long name.
        if let Some(span) = piece.map(|it| it.0).or(token.map(|it| it.span())).filter(|span| *span != lexeme.span) {
            (lexeme.span, lexeme.kind) = (span, if lexeme.kind == Lex::Close { Lex::Close } else { Lex::Word });
        }
        let is_tight = match lexeme.kind {
            Lex::Comma | Lex::Close => true,
            Lex::Colon => line.statement == Statement::Header,
            Lex::Open => applies || previous == Lex::Open,
            _ => previous == Lex::Open,
        };
        if matches!(lexeme.kind, Lex::Arrow | Lex::Colon | Lex::Bar) && cuts.len() < 3 {
            cuts.push(text.len());
        }
        text.push_str(if is_tight { "" } else { " " });
        match (&line.text[lexeme.span.range()], role) {
            _ if piece.is_some() => text.extend(piece.map(|(_, text)| text.as_str())),
            _ if lexeme.kind == Lex::Arrow => text.push_str("->"),
            (written, Some(Role::Number)) => text.push_str(&spaced_number(written)),
            ("≤", _) => text.push_str("<="),
            ("≥", _) => text.push_str(">="),
            (word, Some(Role::Keyword | Role::Measure | Role::Property)) => text.push_str(&word.to_ascii_lowercase()),
            (written, _) => text.push_str(written),
        }
        let is_operand =
            piece.is_some() && role != Some(Role::Letter) && lexeme.kind == Lex::Word && text.ends_with(')');
        (previous, applies, end) =
            (lexeme.kind, is_operand || matches!(role, Some(Role::Measure | Role::Automaton)), lexeme.span.end);
    }
    Spaced { text, cuts, clauses: None }
}

fn row<'a>(line: &Line<'_>, Spaced { text, cuts, .. }: &'a Spaced) -> Option<Row<'a>> {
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
