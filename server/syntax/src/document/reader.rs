//! Splits a text into sections, reusing the unchanged sections and lines of an earlier version.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{Document, Lowered, Work};
use crate::language::parse::{Parsed, Section, continued_length, is_left_open, parse_line};
use crate::text::limits::MAX_LINE_BYTES;
use crate::text::span::{common_prefix, line_end};
use crate::text::token::Statement;

/// Reads `text` with the help of the `old` version. Offsets only suggest candidates for reuse: a section or a line is
/// reused only after its text has been compared.
pub(super) struct Reader<'a> {
    text: &'a str,
    old: &'a Document,
    /// The length of the common prefix of the old and the new text.
    prefix: usize,
    /// The index of each old section, by the text of its first line. This finds an unchanged block between two changes,
    /// whose offset has moved relative to both ends of the text.
    by_first_line: FxHashMap<&'a str, usize>,

    /// The line that was read last. It is kept because each header is looked at twice: to end one section and to start
    /// the next.
    line: Parsed,
    line_start: Option<usize>,
    work: Work,
}

/// A section of the new text, with its start.
pub(super) struct Found {
    pub(super) start: u32,
    pub(super) section: Arc<Section>,
    /// What the old version made of the section, if it had it.
    pub(super) lowered: Option<Arc<Lowered>>,
}

impl<'a> Reader<'a> {
    pub(super) fn new(text: &'a str, old: &'a Document) -> Self {
        let first_line = |start: u32| &old.text[start as usize..line_end(&old.text, start as usize).0];
        Self {
            text,
            old,
            prefix: common_prefix(text.as_bytes(), old.text.as_bytes()),
            by_first_line: old.sections.iter().enumerate().map(|(index, it)| (first_line(it.0), index)).collect(),

            line: Parsed::default(),
            line_start: None,
            work: Work::default(),
        }
    }

    /// Returns the sections of the text, each with its start offset, and the work that was done to make them.
    pub(super) fn sections(mut self) -> (Vec<Found>, Work) {
        let (mut sections, mut start) = (Vec::new(), 0);
        while start < self.text.len() {
            let lowered = self.old_section(start);
            let section = lowered.as_ref().map_or_else(|| Arc::new(self.new_section(start)), |it| it.parsed.clone());
            let length = section.length as usize;
            sections.push(Found { start: start as u32, section, lowered });
            start += length;
        }
        (sections, self.work)
    }

    /// The candidates for where `offset` was in the old text: the same offset if the change comes later, and the same
    /// distance from the end in case the change comes earlier.
    fn old_offsets(&self, offset: usize) -> impl Iterator<Item = u32> + use<> {
        let from_end = self.old.text.len().checked_sub(self.text.len() - offset);
        (offset <= self.prefix).then_some(offset).into_iter().chain(from_end).map(|offset| offset as u32)
    }

    fn old_section(&mut self, start: usize) -> Option<Arc<Lowered>> {
        let (old, text) = (self.old, self.text);
        let by_place = self.old_offsets(start).filter_map(|at| old.sections.binary_search_by_key(&at, |it| it.0).ok());
        let by_text = self.by_first_line.get(&text[start..line_end(text, start).0]).copied();
        by_place.chain(by_text).find_map(|index| {
            let (old_start, lowered) = &old.sections[index];
            let section = &lowered.parsed;
            let old_text = &old.text[*old_start as usize..][..section.length as usize];
            let end = start + old_text.len();
            let same = !section.is_left_open
                && text[start..].starts_with(old_text)
                && (end == text.len()
                    || (is_line_start(text, end) && (section.is_closed() || self.read(end) == Statement::Header)));
            same.then(|| Arc::clone(lowered))
        })
    }

    fn new_section(&mut self, start: usize) -> Section {
        let mut section = Section::default();
        let mut end = start;
        while end < self.text.len() && !section.is_closed() && (self.read(end) != Statement::Header || end == start) {
            section.push(&self.line);
            end = start + section.length as usize;
        }
        section.shrink();
        section
    }

    /// Loads the line that starts at `start` into `self.line`, and returns its kind of statement. The line is parsed
    /// only if its tokens cannot be taken from the old version.
    #[inline]
    fn read(&mut self, start: usize) -> Statement {
        if self.line_start.replace(start) == Some(start) {
            return self.line.statement;
        }
        let (end, next) = line_end(self.text, start);
        let text = &self.text[start..end];
        let known = self.old_offsets(start).filter_map(|at| self.old.parsed_line(at)).find(|old| old.text == text);
        let line = &mut self.line;
        (line.length, line.ending) = (text.len() as u32, (next - end) as u8);
        (line.statement, line.faulty) = if let Some(old) = known {
            line.tokens.clear();
            line.tokens.extend(old.tokens.iter().chain(&old.comment));
            (old.statement, old.faulty)
        } else {
            self.work.lines_parsed += 1;
            parse_line(text, &mut line.tokens)
        };
        line.is_left_open = line.may_continue() && is_left_open(text);
        let length = line.is_left_open.then(|| continued_length(&self.text[start..])).flatten();
        if let Some(length) = length.filter(|&length| length <= MAX_LINE_BYTES) {
            (line.statement, line.faulty) = parse_line(&self.text[start..start + length], &mut line.tokens);
            let ending = line_end(self.text, start + length).1 - (start + length);
            (line.length, line.ending, line.is_left_open) = (length as u32, ending as u8, false);
        }
        line.statement
    }
}

fn is_line_start(text: &str, offset: usize) -> bool {
    matches!(text.as_bytes()[offset - 1..], [b'\n', ..] | [b'\r', ..])
        && !text.as_bytes()[offset - 1..].starts_with(b"\r\n")
}
