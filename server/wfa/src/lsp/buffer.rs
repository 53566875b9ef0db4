//! An open document, and the conversions between its byte offsets and the protocol's places.

use std::sync::Arc;

use lsp_types::{
    Diagnostic, DiagnosticRelatedInformation, DiagnosticSeverity, DiagnosticTag, Location, NumberOrString, Position,
    Range, Url,
};
use ropey::Rope;
use wfa_analysis::Analysis;
use wfa_syntax::{Problem, Severity, Span};

/// Cloning gives a snapshot.
#[derive(Clone)]
pub(super) struct Buffer {
    /// In the client's spelling.
    pub(super) uri: Url,
    pub(super) version: i32,
    pub(super) rope: Rope,
    pub(super) analysis: Arc<Analysis>,
}

/// Equal for two spellings of one file, such as `file:///c%3A/x` and `file:///C:/x`.
pub(super) fn key(uri: &Url) -> String {
    let path = uri.to_file_path().ok().filter(|_| uri.scheme() == "file");
    let mut key = path.map_or(uri.to_string(), |path| path.to_string_lossy().into_owned());
    if let Some(colon @ 1..=2) = key.find(':') {
        key[..colon].make_ascii_lowercase();
    }
    key
}

/// The character at a position. One past its line's end, or inside a surrogate pair, moves back.
pub(super) fn character(rope: &Rope, position: Position) -> usize {
    let Some(line) = rope.get_line(position.line as usize) else { return rope.len_chars() };
    let ending = line.chars_at(line.len_chars()).reversed().take_while(|it| matches!(it, '\r' | '\n')).count();
    let column = (position.character as usize).min(line.len_utf16_cu() - ending);
    rope.line_to_char(position.line as usize) + line.utf16_cu_to_char(column)
}

impl Buffer {
    pub(super) fn offset(&self, position: Position) -> u32 {
        self.rope.char_to_byte(character(&self.rope, position)) as u32
    }

    pub(super) fn range(&self, span: Span) -> Range {
        let [start, end] = [span.start, span.end].map(|offset| {
            let character = self.rope.byte_to_char((offset as usize).min(self.rope.len_bytes()));
            let line = self.rope.char_to_line(character);
            let column =
                self.rope.char_to_utf16_cu(character) - self.rope.char_to_utf16_cu(self.rope.line_to_char(line));
            Position::new(line as u32, column as u32)
        });
        Range { start, end }
    }

    pub(super) fn diagnostic(&self, problem: Problem) -> Diagnostic {
        let related = problem.related.into_iter().map(|(span, message)| DiagnosticRelatedInformation {
            location: Location::new(self.uri.clone(), self.range(span)),
            message,
        });
        Diagnostic {
            range: self.range(problem.span),
            severity: Some(match problem.severity {
                Severity::Error => DiagnosticSeverity::ERROR,
                Severity::Warning => DiagnosticSeverity::WARNING,
                Severity::Information => DiagnosticSeverity::INFORMATION,
                Severity::Hint => DiagnosticSeverity::HINT,
            }),
            code: Some(NumberOrString::String(problem.code.into())),
            source: Some("wfa".into()),
            message: problem.message,
            related_information: Some(related.collect()),
            tags: (problem.code == "useless-state").then(|| vec![DiagnosticTag::UNNECESSARY]),
            ..Diagnostic::default()
        }
    }
}
