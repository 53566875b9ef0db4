//! A parsed `.wfa` file.

mod line;
mod reader;
mod section;

use std::borrow::Cow;
use std::sync::Arc;

pub(crate) use line::{Item, Line};
use reader::Reader;
use rustc_hash::FxHashMap;
pub(crate) use section::Section;

use crate::parse::cite;
use crate::token::name_of;
use crate::{Assertion, Automaton, Import, MAX_TEXT_BYTES, Problem, Span, Token};

/// One version of a `.wfa` file. Parsing always gives a document; what is wrong with it is among its problems.
///
/// ```
/// let document = wfa_syntax::Document::parse("automaton A: sum {\n  initial p\n  p -> p : a | 1\n}\n");
/// assert!(document.problems().is_empty());
/// assert_eq!(document.automata()[0].model.as_ref().unwrap().transition_count(), 1);
/// ```
#[derive(Clone, Debug, Default)]
pub struct Document {
    text: Arc<str>,
    /// Each with its start; together they cover the text.
    sections: Vec<(u32, Arc<Section>)>,
    automata: Vec<Automaton>,
    assertions: Vec<Assertion>,
    imports: Vec<Import>,
    problems: Vec<Problem>,
    work: Work,
}

/// What it took to make one version of a document.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Work {
    /// The lines whose parse could not be taken from the version before.
    pub lines_parsed: usize,
    /// The automata whose models were built.
    pub blocks_lowered: usize,
}

impl Document {
    /// Parses a whole text.
    pub fn parse(text: impl Into<Arc<str>>) -> Self {
        Self::default().update(text)
    }

    /// The same as parsing `text`, but only what differs from this version is worked on. An automaton that means what
    /// it did keeps its `Arc<Model>`.
    #[must_use]
    pub fn update(&self, text: impl Into<Arc<str>>) -> Self {
        let mut new = Self { text: text.into(), ..Self::default() };
        if new.text.len() > MAX_TEXT_BYTES {
            let message = format!("This file is larger than the limit of {} MiB.", MAX_TEXT_BYTES >> 20);
            new.problems.push(Problem::error("limit", Span::at(0), message));
            return new;
        }
        (new.sections, new.work) = Reader::new(&new.text, self).sections();
        for &(start, ref section) in &new.sections {
            let contents = &section.contents;
            new.automata.extend(contents.automaton.iter().map(|it| it.clone().shifted(start)));
            new.assertions.extend(contents.assertions.iter().map(|it| it.clone().shifted(start)));
            new.imports.extend(contents.imports.iter().map(|it| it.clone().shifted(start)));
            new.problems.extend(contents.problems.iter().map(|it| it.clone().shifted(start)));
        }
        new.refuse_repeated_names();
        new.problems.sort_by_key(|problem| problem.span);
        new
    }

    fn refuse_repeated_names(&mut self) {
        let mut first = FxHashMap::default();
        for Automaton { name, name_span, model, map, .. } in self.automata.iter_mut().filter(|it| !it.name.is_empty()) {
            let earlier = *first.entry(name.as_str()).or_insert(*name_span);
            if earlier != *name_span {
                let message = format!("There is already an automaton named {}. Rename one of them.", cite(name));
                let problem = Problem::error("duplicate-name", *name_span, message);
                self.problems.push(problem.with_related(earlier, "The first one with this name"));
                (*model, *map) = Default::default();
            }
        }
    }

    /// The text.
    pub fn text(&self) -> &Arc<str> {
        &self.text
    }

    /// The automata in the order of the text, faulty ones included.
    pub fn automata(&self) -> &[Automaton] {
        &self.automata
    }

    /// The assertions that have no syntax errors, in the order of the text.
    pub fn assertions(&self) -> &[Assertion] {
        &self.assertions
    }

    /// The imports that have no syntax errors, in the order of the text.
    pub fn imports(&self) -> &[Import] {
        &self.imports
    }

    /// What is wrong, in the order of the text.
    pub fn problems(&self) -> &[Problem] {
        &self.problems
    }

    /// What it took to make this version.
    pub fn work(&self) -> Work {
        self.work
    }

    /// The whole text's span.
    pub fn span(&self) -> Span {
        Span::from(0..self.text.len())
    }

    /// The tokens of every line that `span` meets.
    pub fn tokens(&self, span: Span) -> impl Iterator<Item = Token> + '_ {
        self.lines(span).flat_map(|line| {
            let tokens = line.tokens.iter().copied().chain(line.comment);
            tokens.map(move |token| Token { role: token.role, span: line.place(token) })
        })
    }

    /// The token that a cursor at `offset` touches. Between a name and a sign, that is the name.
    pub fn token_at(&self, offset: u32) -> Option<Token> {
        use crate::Role::{Comment, Operator, Punctuation};
        let touched = self.tokens(Span::at(offset)).filter(|token| token.span.touches(offset));
        touched.min_by_key(|token| matches!(token.role, Comment | Operator | Punctuation))
    }

    /// The name that a token stands for, without quotes and in NFC.
    pub fn name(&self, token: Token) -> Cow<'_, str> {
        name_of(&self.text[token.span.range()])
    }

    /// The line that holds `offset`, or the last one.
    #[inline]
    fn line(&self, offset: u32) -> Option<Line<'_>> {
        let (start, section) = &self.sections[self.sections.partition_point(|it| it.0 <= offset).checked_sub(1)?];
        Some(section.line(section.line_index(offset - start), &self.text, *start))
    }

    pub(crate) fn lines(&self, span: Span) -> impl Iterator<Item = Line<'_>> {
        let first = self.sections.partition_point(|it| it.0 <= span.start).saturating_sub(1);
        let lines = self.sections[first..].iter().flat_map(move |(start, section)| {
            let indices = section.line_index(span.start.saturating_sub(*start))..section.line_count();
            indices.map(|index| section.line(index, &self.text, *start))
        });
        lines.take_while(move |line| line.start <= span.end)
    }
}
