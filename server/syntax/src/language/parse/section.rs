//! Sections, which are the units that an edit reuses. A section is an automaton's block or definition, or the lines
//! between two automata.

use super::Line;
use crate::text::token::{Packed, Role, Statement, is_definition};

/// The parsed lines of one section. All offsets count from the section's start, so the section stays valid when the
/// text before it changes.
#[derive(Debug, Default)]
pub(crate) struct Section {
    pub(crate) length: u32,
    lines: Vec<Record>,
    tokens: Vec<Packed>,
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
}

impl Section {
    pub(crate) fn push(&mut self, line: &Parsed) {
        let &Parsed { statement, faulty, ending, .. } = line;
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
