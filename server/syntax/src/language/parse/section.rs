//! Sections, which are the units that an edit reuses. A section is an automaton's block or definition, or the lines
//! between two automata.

use super::Line;
use super::line::is_definition;
use crate::text::token::{Packed, Role, Statement};

/// The parsed lines of one section. All offsets count from the section's start, so the section stays valid when the
/// text before it changes.
#[derive(Debug, Default)]
pub(crate) struct Section {
    pub(crate) length: u32,
    lines: Vec<Record>,
    tokens: Vec<Packed>,
    /// The indices of the `import` and `const` lines, so that an edit need not search a long section for them.
    naming: Vec<usize>,
    /// Whether a line lacks a closing bracket, which an edit after the section could supply.
    pub(crate) is_left_open: bool,
}

#[derive(Clone, Copy, Debug)]
struct Record {
    start: u32,
    first_token: u32,
    /// The length in bytes of the line ending.
    ending: u8,
    statement: Statement,
    faulty: bool,
}

/// The result of parsing one line.
#[derive(Default)]
pub(crate) struct Parsed {
    pub(crate) statement: Statement,
    pub(crate) faulty: bool,
    pub(crate) tokens: Vec<Packed>,
    pub(crate) length: u32,
    pub(crate) ending: u8,
    pub(crate) is_left_open: bool,
}

impl Parsed {
    /// Whether the statement is of a kind that may go on over lines inside its brackets.
    pub(crate) fn may_continue(&self) -> bool {
        matches!(self.statement, Statement::Assert | Statement::Import)
            || (self.statement == Statement::Header && self.faulty && is_definition(&self.tokens))
    }
}

impl Section {
    pub(crate) fn push(&mut self, line: &Parsed) {
        let &Parsed { statement, faulty, ending, .. } = line;
        self.naming.extend((statement == Statement::Import).then_some(self.lines.len()));
        self.is_left_open |= line.is_left_open;
        self.lines.push(Record {
            start: self.length,
            first_token: self.tokens.len() as u32,
            ending,
            statement,
            faulty,
        });
        self.tokens.extend_from_slice(&line.tokens);
        self.length += line.length + u32::from(ending);
    }

    /// A copy in which `reparsed` gives some lines other tokens, and says whether they are faulty. It is given the
    /// line's start. Comments stay as they are.
    pub(crate) fn with_tokens<'a>(&self, text: &str, reparsed: impl Fn(u32) -> Option<(&'a [Packed], bool)>) -> Self {
        let (mut section, mut parsed) = (Self::default(), Parsed::default());
        for line in self.lines(text, |_| true) {
            let (tokens, faulty) = reparsed(line.start).unwrap_or((line.tokens, line.faulty));
            parsed.tokens.clear();
            parsed.tokens.extend(tokens.iter().chain(&line.comment));
            (parsed.statement, parsed.faulty, parsed.length) = (line.statement, faulty, line.text.len() as u32);
            parsed.ending = (line.next - line.start - parsed.length) as u8;
            section.push(&parsed);
        }
        section
    }

    /// The `import` and `const` lines, given a `text` in which the section starts at `offset`.
    pub(crate) fn naming_lines<'a>(&'a self, text: &'a str, offset: u32) -> impl Iterator<Item = Line<'a>> {
        self.naming.iter().map(move |&index| self.line(index, text, offset))
    }

    pub(crate) fn shrink(&mut self) {
        self.lines.shrink_to_fit();
        self.tokens.shrink_to_fit();
    }

    pub(crate) fn is_block(&self) -> bool {
        self.lines.first().is_some_and(|line| line.statement == Statement::Header)
    }

    pub(crate) fn is_closed(&self) -> bool {
        self.is_block()
            && match &self.lines[..] {
                [_] => is_definition(&self.tokens),
                lines => lines[lines.len() - 1].statement == Statement::Close,
            }
    }

    pub(crate) fn line_count(&self) -> usize {
        self.lines.len()
    }

    /// The index of the line that contains `offset`.
    pub(crate) fn line_index(&self, offset: u32) -> usize {
        self.lines.partition_point(|line| line.start <= offset).saturating_sub(1)
    }

    /// The line at `index`, given a `text` in which the section starts at `offset`.
    #[inline]
    pub(crate) fn line<'a>(&'a self, index: usize, text: &'a str, offset: u32) -> Line<'a> {
        let Record { start, first_token, ending, statement, faulty } = self.lines[index];
        let following = self.lines.get(index + 1);
        let (next, end) = following.map_or((self.length, self.tokens.len() as u32), |it| (it.start, it.first_token));
        let (tokens, comment) = match &self.tokens[first_token as usize..end as usize] {
            [tokens @ .., last] if last.role == Role::Comment => (tokens, Some(*last)),
            tokens => (tokens, None),
        };
        let (start, next) = (start + offset, next + offset);
        let text = &text[start as usize..next as usize - usize::from(ending)];
        Line { start, next, text, statement, faulty, tokens, comment }
    }

    /// The lines whose kind of statement satisfies `wanted`, given the section's own `text`.
    pub(crate) fn lines<'a>(
        &'a self,
        text: &'a str,
        wanted: impl Fn(Statement) -> bool + 'a,
    ) -> impl DoubleEndedIterator<Item = Line<'a>> {
        let indices = (0..self.lines.len()).filter(move |&index| wanted(self.lines[index].statement));
        indices.map(move |index| self.line(index, text, 0))
    }
}
