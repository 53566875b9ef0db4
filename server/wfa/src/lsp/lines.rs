//! Converts between byte offsets and the protocol's positions, which are lines and UTF-16 columns.

use lsp_types::{Position, Range, TextDocumentContentChangeEvent, TextEdit};
use ropey::Rope;
use wfa_syntax::{Edit, Span};

/// A document's text, indexed by line. It is a rope, so it is cheap to clone.
#[derive(Clone)]
pub(super) struct Lines(Rope);

impl Lines {
    pub(super) fn new(text: &str) -> Self {
        Self(Rope::from_str(text))
    }

    pub(super) fn text(&self) -> String {
        String::from(&self.0)
    }

    pub(super) fn are(&self, text: &str) -> bool {
        self.0 == text
    }

    pub(super) fn apply(&mut self, change: &TextDocumentContentChangeEvent) {
        let Some(range) = change.range else { return *self = Self::new(&change.text) };
        let [start, end] = [range.start, range.end].map(|end| self.character(end));
        self.0.remove(start..end.max(start));
        self.0.insert(start, &change.text);
    }

    /// The index of the character at `position`. A position beyond its line's end moves back to that end, and a
    /// position inside a surrogate pair moves back to the pair's start.
    fn character(&self, position: Position) -> usize {
        let Some(line) = self.0.get_line(position.line as usize) else { return self.0.len_chars() };
        let ending = line.chars_at(line.len_chars()).reversed().take_while(|it| matches!(it, '\r' | '\n')).count();
        let column = (position.character as usize).min(line.len_utf16_cu() - ending);
        self.0.line_to_char(position.line as usize) + line.utf16_cu_to_char(column)
    }

    pub(super) fn offset(&self, position: Position) -> u32 {
        self.0.char_to_byte(self.character(position)) as u32
    }

    pub(super) fn span(&self, range: Range) -> Span {
        let start = self.offset(range.start);
        Span::new(start, self.offset(range.end).max(start))
    }

    pub(super) fn position(&self, offset: u32) -> Position {
        let (rope, offset) = (&self.0, (offset as usize).min(self.0.len_bytes()));
        let line = rope.byte_to_line(offset);
        let units = |character| rope.char_to_utf16_cu(character);
        let column = match rope.len_chars() == rope.len_bytes() {
            true => offset - rope.line_to_byte(line),
            false => units(rope.byte_to_char(offset)) - units(rope.line_to_char(line)),
        };
        Position::new(line as u32, column as u32)
    }

    pub(super) fn range(&self, span: Span) -> Range {
        Range::new(self.position(span.start), self.position(span.end))
    }

    pub(super) fn edit(&self, edit: Edit) -> TextEdit {
        TextEdit::new(self.range(edit.span), edit.text)
    }
}
