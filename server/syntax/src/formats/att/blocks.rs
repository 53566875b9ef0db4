//! Divides AT&T text into the blocks of lines that hold one machine each.

use super::tool::Evidence;
use crate::dialect::Tool;
use crate::dialect::tool::Machines;
use crate::text::span::{Span, line_at, trimmed};

/// The lines of one machine.
pub(super) struct Block {
    /// The machine's key, if the text is a Kaldi archive.
    pub(super) key: Option<Span>,
    /// The machine's sections, each from the start of its first line to the end of its last. Only lttoolbox's machines
    /// have more than one section.
    pub(super) sections: Vec<Span>,
}

impl Block {
    pub(super) fn span(&self) -> Span {
        self.sections[0].cover(self.sections[self.sections.len() - 1])
    }
}

impl Evidence<'_> {
    /// Divides the text into machines by the rules of `tool`. There is always at least one block, which may be empty.
    pub(super) fn blocks(&self, tool: Tool) -> Vec<Block> {
        let (survey, block) = (self.survey, |key, section| Block { key, sections: vec![section] });
        match tool.rules().machines {
            Machines::Keyed if self.has_keys() => {
                let keys = survey.lone_first_lines.iter().map(|&line| Some(trimmed(self.text, line)));
                keys.zip(self.between(&survey.lone_first_lines).skip(1)).map(|(key, lines)| block(key, lines)).collect()
            }
            Machines::One | Machines::Keyed => self.between(&[]).map(|lines| block(None, lines)).collect(),
            Machines::Dashed => self.between(&survey.dashes).map(|lines| block(None, lines)).collect(),
            Machines::Sections => vec![Block { key: None, sections: self.between(&survey.dashes).collect() }],
        }
    }

    /// The stretches of text before, between and after the lines `separators`, without leading or trailing empty lines.
    fn between<'a>(&'a self, separators: &'a [Span]) -> impl Iterator<Item = Span> + 'a {
        let starts = [0].into_iter().chain(separators.iter().map(|line| line.end));
        let ends = separators.iter().map(|line| line.start).chain([self.text.len() as u32]);
        starts.zip(ends).map(|(start, end)| match trimmed(self.text, Span::new(start, end)) {
            content if content.is_empty() => Span::at(start),
            content => line_at(self.text, content.start).cover(line_at(self.text, content.end)),
        })
    }
}
