//! The `Document`, which is one parsed version of a file.

mod call;
mod format;
mod marks;
mod reader;
mod replace;
mod rewrite;
mod slot;
mod style;
mod tokens;

use std::any::Any;
use std::sync::{Arc, OnceLock};

pub use marks::DisambiguationSymbols;
use reader::Reader;
use rustc_hash::FxHashMap;
pub use slot::Slot;

use crate::dialect::Tool;
use crate::dialect::reading::{Format, Reading};
use crate::formats;
use crate::formats::binary::{ArcPlace, BinaryError};
use crate::language::assertion::{Assert, Import};
use crate::language::automaton::Automaton;
use crate::language::import_options::ImportOptions;
use crate::language::lower::Contents;
use crate::language::parse::{Line, Section};
use crate::style::Numbers;
use crate::text::code::Code;
use crate::text::limits::MAX_TEXT_BYTES;
use crate::text::problem::{Problem, cite};
use crate::text::report::Report;
use crate::text::span::Span;

/// One version of a file. Parsing always gives a document, and any errors are among the document's problems.
///
/// ```
/// let document = wfa_syntax::Document::parse("automaton A: sum {\n  initial p\n  p -> p : a | 1\n}\n");
/// assert!(document.problems().is_empty());
/// assert_eq!(document.automata()[0].model.as_ref().unwrap().transition_count(), 1);
/// ```
#[derive(Clone, Debug, Default)]
pub struct Document {
    text: Arc<str>,
    reading: Reading,
    /// The tool by whose rules AT&T text is read, if the caller chose a tool.
    tool: Option<Tool>,
    is_binary: bool,
    /// The sections of a `.wfa` text, each with its start offset. Together they cover the whole text.
    sections: Vec<(u32, Arc<Lowered>)>,
    automata: Vec<Automaton>,
    assertions: Vec<Assert>,
    /// The cache for the list that the deprecated `Document::assertions` lends out. The list is stored as `Any` so that
    /// this module need not depend on `compat`.
    pub(crate) superseded: OnceLock<Arc<dyn Any + Send + Sync>>,
    /// How the assertions write numbers that are not integers. `Document::style` computes this on first use.
    asserted_numbers: OnceLock<Option<Numbers>>,
    imports: Vec<Import>,
    /// The options of each entry of `imports`, at the same index.
    import_options: Vec<ImportOptions>,
    problems: Vec<Problem>,
    work: Work,
}

/// A parsed section, together with the `Contents` that lowering made of it.
#[derive(Debug)]
struct Lowered {
    section: Section,
    contents: Contents,
    /// How the section's automaton writes numbers that are not integers. `Document::style` computes this on first use.
    numbers: OnceLock<Option<Numbers>>,
}

/// The work that was done for one version of a `.wfa` text because it could not be reused from the previous version.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Work {
    /// The number of lines that were parsed.
    pub lines_parsed: usize,
    /// The number of automata that were built from their parsed lines.
    pub blocks_lowered: usize,
}

impl Document {
    /// Parses a whole `.wfa` text.
    pub fn parse(text: impl Into<Arc<str>>) -> Self {
        Self::default().update(text)
    }

    /// Gives the same result as parsing `text` afresh, but reuses the parts that are unchanged from this version. An
    /// automaton whose model is unchanged keeps its `Arc<Model>`.
    #[must_use]
    pub fn update(&self, text: impl Into<Arc<str>>) -> Self {
        self.update_for(text, self.reading.clone(), self.tool)
    }

    /// Like [`update`](Self::update), but reads `text` in the format that `reading` gives. Another tool's text is read
    /// again in full, unless only one arc's weight has changed.
    #[must_use]
    pub fn update_as(&self, text: impl Into<Arc<str>>, reading: Reading) -> Self {
        self.update_for(text, reading, None)
    }

    /// Like [`update_as`](Self::update_as), but reads AT&T text by the rules of `tool`. If `tool` is `None`, the tool
    /// is inferred from the text.
    #[must_use]
    pub fn update_for(&self, text: impl Into<Arc<str>>, reading: Reading, tool: Option<Tool>) -> Self {
        let mut new = Self { text: text.into(), reading, tool, ..Self::default() };
        if new.text.len() > MAX_TEXT_BYTES {
            let message = format!("This file is larger than the limit of {} MiB.", MAX_TEXT_BYTES >> 20);
            new.problems.push(Problem::error(Code::Limit, Span::at(0), message));
            return new;
        }
        if new.is_wfa() {
            new.read_sections(self);
        } else if let Some(automaton) = new.reweighed(self) {
            (new.automata, new.work.lines_parsed) = (vec![automaton], 1);
        } else {
            (new.automata, new.problems) = formats::read(&new.text, &new.reading, tool);
            for (new, old) in new.automata.iter_mut().zip(&self.automata).filter(|(new, old)| new.model == old.model) {
                new.model.clone_from(&old.model);
            }
        }
        new.problems.sort_by_key(|problem| problem.span);
        new
    }

    /// Reads a binary OpenFst machine or archive. The document's [`text`](Self::text) is what `fstprint` would show.
    pub fn of_binary(bytes: &[u8], reading: Reading) -> Result<Self, BinaryError> {
        let (reading, mut report) = (Reading { format: Format::Att, ..reading }, Report::default());
        let (text, automata) = formats::binary::read(bytes, &reading, &mut report)?;
        report.problems.sort_by_key(|problem| problem.span);
        Ok(Self { text: text.into(), reading, is_binary: true, automata, problems: report.problems, ..Self::default() })
    }

    /// Marks this document as another tool's text that was decoded from Windows-1252. Symbols are then written in that
    /// code page too, since the tools compare symbols byte by byte.
    #[must_use]
    pub fn in_windows_1252(mut self) -> Self {
        for dialect in self.automata.iter_mut().filter_map(|automaton| automaton.map.dialect.as_mut()) {
            Arc::make_mut(dialect).tapes.iter_mut().for_each(|tape| tape.is_windows_1252 = true);
        }
        self
    }

    /// A shortcut for another tool's text: if this text differs from `old` only in the weight of one arc, returns the
    /// automaton of `old` with that weight changed. Returns `None` if the text must be read in full.
    fn reweighed(&self, old: &Self) -> Option<Automaton> {
        let is_read_alike = (&self.reading, self.tool) == (&old.reading, old.tool) && old.problems.is_empty();
        let [automaton] = &old.automata[..] else { return None };
        is_read_alike.then(|| formats::reweighed(automaton, &old.text, &self.text))?
    }

    fn read_sections(&mut self, old: &Self) {
        (self.sections, self.work) = Reader::new(&self.text, old).sections();
        for &(start, ref lowered) in &self.sections {
            let contents = &lowered.contents;
            self.automata.extend(contents.automaton.iter().map(|it| it.clone().shifted(start)));
            self.assertions.extend(contents.assertions.iter().map(|it| it.clone().shifted(start)));
            self.imports.extend(contents.imports.iter().map(|(import, _)| import.clone().shifted(start)));
            self.import_options.extend(contents.imports.iter().map(|(_, options)| options.clone().shifted(start)));
            self.problems.extend(contents.problems.iter().map(|it| it.clone().shifted(start)));
        }
        self.refuse_repeated_names();
    }

    fn refuse_repeated_names(&mut self) {
        let mut first = FxHashMap::default();
        for Automaton { name, name_span, model, map, .. } in self.automata.iter_mut().filter(|it| !it.name.is_empty()) {
            let earlier = *first.entry(name.as_str()).or_insert(*name_span);
            if earlier != *name_span {
                let message = format!("There is already an automaton named {}. Rename one of them.", cite(name));
                let problem = Problem::error(Code::DuplicateName, *name_span, message);
                self.problems.push(problem.with_related(earlier, "The first one with this name"));
                (*model, *map) = Default::default();
            }
        }
    }

    /// The text that the document was parsed from.
    pub fn text(&self) -> &Arc<str> {
        &self.text
    }

    /// The automata in the order of the text, faulty ones included.
    pub fn automata(&self) -> &[Automaton] {
        &self.automata
    }

    /// The assertions that have no syntax errors, in the order of the text.
    pub fn asserts(&self) -> &[Assert] {
        &self.assertions
    }

    /// The imports that have no syntax errors, in the order of the text.
    pub fn imports(&self) -> &[Import] {
        &self.imports
    }

    /// For each of the [`imports`](Self::imports), the options that say how to read the imported file.
    pub fn import_options(&self) -> &[ImportOptions] {
        &self.import_options
    }

    /// The problems that were found in reading the text, in the order of the text.
    pub fn problems(&self) -> &[Problem] {
        &self.problems
    }

    /// How much of this version had to be parsed and built, rather than reused.
    pub fn work(&self) -> Work {
        self.work
    }

    /// The whole text's span.
    pub fn span(&self) -> Span {
        Span::from(0..self.text.len())
    }

    /// The format and the options with which the text was read.
    pub fn reading(&self) -> &Reading {
        &self.reading
    }

    /// Whether the text is in the `.wfa` language, rather than another tool's format.
    pub fn is_wfa(&self) -> bool {
        self.reading.format == Format::Wfa
    }

    /// Whether the document is another tool's file that has several machines, or a single machine with a key.
    pub fn is_archive(&self) -> bool {
        !self.is_wfa() && (self.automata.len() > 1 || self.automata.iter().any(|it| it.header.end < it.block.start))
    }

    /// Whether the document was read from a binary file, so that its text is only a printout of that file.
    pub fn is_binary(&self) -> bool {
        self.is_binary
    }

    /// The state and arc of the binary file that are printed at `span`. Returns `None` if the file is not binary.
    pub fn arc_at(&self, span: Span) -> Option<ArcPlace> {
        ArcPlace::of(&self.text, self.automaton_at(span.start).filter(|_| self.is_binary)?.block, span)
    }

    #[inline]
    fn section(&self, offset: u32) -> Option<&(u32, Arc<Lowered>)> {
        self.sections.get(self.sections.partition_point(|it| it.0 <= offset).checked_sub(1)?)
    }

    /// The `.wfa` line that contains `offset`, or the last line if `offset` is past the end of the text.
    #[inline]
    fn line(&self, offset: u32) -> Option<Line<'_>> {
        let (start, lowered) = self.section(offset)?;
        let section = &lowered.section;
        Some(section.line(section.line_index(offset - start), &self.text, *start))
    }

    pub(crate) fn lines(&self, span: Span) -> impl Iterator<Item = Line<'_>> {
        let first = self.sections.partition_point(|it| it.0 <= span.start).saturating_sub(1);
        let lines = self.sections[first..].iter().flat_map(move |(start, lowered)| {
            let section = &lowered.section;
            let indices = section.line_index(span.start.saturating_sub(*start))..section.line_count();
            indices.map(|index| section.line(index, &self.text, *start))
        });
        lines.take_while(move |line| line.start <= span.end)
    }
}

/// Parses a measure as it is written in a header, such as `dsum(1/2)`. The error is a message that says what is wrong.
pub fn read_measure(written: &str) -> Result<wfa_automata::Measure, String> {
    let document = Document::parse(format!("automaton A: {written} {{\n}}"));
    match (document.problems(), document.automata()) {
        ([], [Automaton { measure: Some(measure), .. }]) => Ok(measure.clone()),
        (problems, _) => Err(problems.first().map_or("This is not a measure.".into(), |it| it.message.clone())),
    }
}
