//! The `Document`, which is one parsed version of a file.

mod call;
mod format;
mod marks;
mod names;
mod reader;
mod replace;
mod rewrite;
mod sections;
mod slot;
mod style;
mod tokens;

use std::any::Any;
use std::sync::{Arc, OnceLock};

pub use call::Callee;
pub use marks::DisambiguationSymbols;
pub use slot::Slot;

use crate::dialect::Tool;
use crate::dialect::reading::{Format, Reading};
use crate::formats;
use crate::formats::binary::{ArcPlace, BinaryError};
use crate::language::assertion::{Assert, Import};
use crate::language::automaton::Automaton;
use crate::language::constants::Constant;
use crate::language::expression::Mention;
use crate::language::import_options::ImportOptions;
use crate::language::layout::Reparsed;
use crate::language::lower::Contents;
use crate::language::parse::{Line, Section};
use crate::language::surroundings::{Environment, Surroundings};
use crate::style::Numbers;
use crate::text::code::Code;
use crate::text::limits::MAX_TEXT_BYTES;
use crate::text::problem::Problem;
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
    expressions: Vec<Automaton>,
    surroundings: Surroundings,
    environment: Environment,
    constants: Vec<Constant>,
    mentions: Vec<Mention>,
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
    /// The lines as each is parsed alone, which is how the next version can reuse them.
    parsed: Arc<Section>,
    /// The lines with the tokens that they have in their context.
    section: Arc<Section>,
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
        self.update_in(text.into(), (reading, tool), self.surroundings.clone())
    }

    fn update_in(&self, text: Arc<str>, (reading, tool): (Reading, Option<Tool>), surroundings: Surroundings) -> Self {
        let mut new = Self { text, reading, tool, surroundings, ..Self::default() };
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

    /// The assertions' operands that are expressions, such as `K * Best`, in the order of the text. Each is an automaton
    /// with a definition, whose name is its text.
    pub fn expressions(&self) -> &[Automaton] {
        &self.expressions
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

    /// Like [`line`](Self::line), but `None` if `offset` is past the end of that line's text.
    fn line_holding(&self, offset: u32) -> Option<Line<'_>> {
        self.line(offset).filter(|line| offset <= line.start + line.text.len() as u32)
    }

    /// Like [`line`](Self::line), with the tokens that the line has when it is parsed alone.
    #[inline]
    fn parsed_line(&self, offset: u32) -> Option<Line<'_>> {
        let (start, lowered) = self.section(offset)?;
        Some(lowered.parsed.line(lowered.parsed.line_index(offset - start), &self.text, *start))
    }

    fn reparsed(&self, line: &Line<'_>) -> Option<&Reparsed> {
        let (start, lowered) = self.section(line.start)?;
        lowered.contents.reparsed.get(&(line.start - start))
    }

    pub(crate) fn lines(&self, span: Span) -> impl Iterator<Item = Line<'_>> {
        let first = self.sections.partition_point(|it| it.0 <= span.start).saturating_sub(1);
        let lines = self.sections[first..].iter().flat_map(move |(start, lowered)| {
            let section = &lowered.section;
            let indices = section.line_index(span.start.saturating_sub(*start))..section.line_count();
            indices.map(|index| section.line(index, &self.text, *start))
        });
        // The end of a text that ends in a line break is on no line.
        let is_before =
            move |line: &Line<'_>| line.next <= span.start && line.start + (line.text.len() as u32) < line.next;
        lines.skip_while(is_before).take_while(move |line| line.start <= span.end)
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
