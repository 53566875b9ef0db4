//! Writes a model as `.wfa` text.

use std::borrow::Cow;
use std::io::{self, Write};

use wfa_automata::{Combine, EdgeId, Measure, Model, State, Weight};

use super::automaton::Declarations;
use super::layout::{Columns, INDENT, Row, pad, width};
use crate::style::{Notation, Style};
use crate::text::notation;

/// Once a list of letters or states is this many bytes long, it continues in a new statement.
const LIST_LENGTH: usize = 80;

/// Writes a model as text that reads back with the same meaning, and that is laid out as the formatter would lay it
/// out.
pub struct Printer<'a> {
    /// The automaton's name.
    pub name: &'a str,
    /// The model to write.
    pub model: &'a Model,
    /// The `combine`, `alphabet`, `inputs` and `outputs` lines to keep.
    pub declarations: Option<&'a Declarations>,
    /// Gives a description of what a state stands for. The block opens with a legend of these descriptions, as comments
    /// of the form `# state = text`.
    pub comments: Option<&'a dyn Fn(State) -> Option<String>>,
    /// The line ending, which is written after every line, including the last.
    pub line_ending: &'a str,
}

/// Letters or states, each with its weight.
type Entries<'a> = Vec<(Cow<'a, str>, Weight)>;

impl<'a> Printer<'a> {
    /// Creates a printer that has no `declarations` or `comments`, and ends lines with LF.
    pub fn new(name: &'a str, model: &'a Model) -> Self {
        Self { name, model, declarations: None, comments: None, line_ending: "\n" }
    }

    /// Returns the whole text as a string.
    pub fn to_text(&self) -> String {
        let mut bytes = Vec::new();
        self.write(&mut bytes).expect("writing to memory succeeds");
        String::from_utf8(bytes).expect("only strings were written")
    }

    /// Writes the text to `out` in many small pieces, so `out` should be buffered.
    pub fn write(&self, out: &mut impl Write) -> io::Result<()> {
        self.write_in(Style::default(), out)
    }

    /// Like [`write`](Self::write), but writes numbers as `style` does.
    pub fn write_in(&self, style: Style, out: &mut impl Write) -> io::Result<()> {
        let (model, ending, style) = (self.model, self.line_ending, Style::with_numbers(style.numbers));
        let measure = match model.measure() {
            Measure::Dsum(discount) if style != Style::default() => format!("dsum({})", style.number(discount)),
            measure => measure.to_string(),
        };
        write!(out, "automaton {}: {measure} {{{ending}", notation::name(self.name))?;
        let mut page = Page { out, ending, style, written: false, gap: false };
        self.legend(&mut page)?;
        page.paragraph();
        self.declarations(&mut page)?;
        self.entries(&mut page, "initial", model.initial_edges().iter().copied())?;
        let all = self.states().flat_map(|state| model.edges_from(state)).copied();
        self.entries(&mut page, "final", all.filter(|&id| model.edge(id).target().is_none()))?;
        page.paragraph();
        let (mut columns, mut line) = (Columns::default(), String::new());
        self.rows(style, |row| {
            columns.fit(row);
            Ok(())
        })?;
        self.rows(style, |row| {
            line.clear();
            columns.write(row, &mut line);
            page.line(&line)
        })?;
        write!(out, "}}{ending}")
    }

    fn states(&self) -> std::ops::Range<State> {
        0..self.model.states().len() as State
    }

    fn state(&self, state: State) -> Cow<'a, str> {
        notation::name(self.model.states().name(state))
    }

    fn legend(&self, page: &mut Page<'_, impl Write>) -> io::Result<()> {
        let Some(comment) = self.comments else { return Ok(()) };
        let legend: Vec<_> = self.states().filter_map(|state| Some((self.state(state), comment(state)?))).collect();
        let column = legend.iter().map(|(name, _)| width(name)).max().unwrap_or(0);
        legend.iter().try_for_each(|(name, text)| {
            let mut line = String::from("# ");
            pad(&mut line, name, column);
            page.line(format!("{line} = {}", text.replace(['\r', '\n'], " ")).trim_end())
        })
    }

    fn declarations(&self, page: &mut Page<'_, impl Write>) -> io::Result<()> {
        if self.model.combine() == Combine::Min {
            page.line("combine min")?;
        } else if self.declarations.is_some_and(|it| it.combine) {
            page.line("combine max")?;
        }
        let Some(Declarations { alphabet, inputs, outputs, .. }) = self.declarations else { return Ok(()) };
        for (keyword, letters) in [("alphabet", alphabet), ("inputs", inputs), ("outputs", outputs)] {
            let entries =
                letters.iter().map(|letter| (notation::name(letter), self.model.measure().neutral())).collect();
            self.lists(page.style, entries, false, |names, _| page.line(&format!("{keyword} {names}")))?;
        }
        Ok(())
    }

    fn entries(
        &self,
        page: &mut Page<'_, impl Write>,
        keyword: &str,
        ids: impl Iterator<Item = EdgeId>,
    ) -> io::Result<()> {
        let (model, neutral) = (self.model, self.model.measure().neutral());
        let state = |id| model.edge(id).source().or(model.edge(id).target());
        let entries = ids.filter_map(|id| Some((self.state(state(id)?), model.weight(id))));
        let (plain, weighted) = entries.partition(|(_, weight)| *weight == neutral);
        self.lists(page.style, plain, false, |names, _| page.line(&format!("{keyword} {names}")))?;
        self.lists(page.style, weighted, true, |names, rest| page.line(&format!("{keyword} {names} | {rest}")))
    }

    /// Calls `emit` for each row of transitions. The transitions with the same source and target share one row, unless
    /// that row would be too long.
    fn rows(&self, style: Style, mut emit: impl FnMut(&Row<'_>) -> io::Result<()>) -> io::Result<()> {
        let (model, neutral) = (self.model, self.model.measure().neutral());
        let mut all = 0..model.edges().len() as EdgeId;
        let weighted = all.any(|id| model.edge(id).is_transition() && model.weight(id) != neutral);
        let letter = |id| model.edge(id).letter().map_or("eps".into(), |it| notation::name(model.letters().name(it)));
        let mut leaving = Vec::new();
        for state in self.states() {
            leaving.clear();
            leaving.extend(model.edges_from(state).iter().filter_map(|&id| Some((model.edge(id).target()?, id))));
            leaving.sort_by_key(|&(target, _)| target);
            for parallel in leaving.chunk_by(|left, right| left.0 == right.0) {
                let (source, target) = (&self.state(state), &self.state(parallel[0].0));
                let entries = parallel.iter().map(|&(_, id)| (letter(id), model.weight(id))).collect();
                self.lists(style, entries, weighted, |letters, rest| emit(&Row { source, target, letters, rest }))?;
            }
        }
        Ok(())
    }

    /// Writes `entries` as a list such as `a, b | 1, c | 2`, split into lines of about `LIST_LENGTH` bytes. For each
    /// line, `emit` gets the text before the first bar and the text after it.
    fn lists(
        &self,
        style: Style,
        mut entries: Entries<'_>,
        weighted: bool,
        mut emit: impl FnMut(&str, &str) -> io::Result<()>,
    ) -> io::Result<()> {
        entries.sort_by(|left, right| left.1.cmp(&right.1));
        let (mut text, mut bar) = (String::new(), None);
        for (index, (name, weight)) in entries.iter().enumerate() {
            text.extend([if text.is_empty() { "" } else { ", " }, name]);
            let next = entries.get(index + 1).filter(|_| text.len() < LIST_LENGTH);
            if weighted && next.is_none_or(|next| next.1 != *weight) {
                bar.get_or_insert(text.len());
                text.extend([" | ", &Notation::new(self.model, style).value(weight)]);
            }
            if next.is_none() {
                match bar.take() {
                    Some(bar) => emit(&text[..bar], &text[bar + " | ".len()..])?,
                    None => emit(&text, "")?,
                }
                text.clear();
            }
        }
        Ok(())
    }
}

/// Writes the lines inside a block, with a blank line between paragraphs that are not empty.
struct Page<'a, W> {
    out: &'a mut W,
    ending: &'a str,
    style: Style,
    written: bool,
    gap: bool,
}

impl<W: Write> Page<'_, W> {
    fn paragraph(&mut self) {
        self.gap = self.written;
    }

    fn line(&mut self, text: &str) -> io::Result<()> {
        let gap = if std::mem::take(&mut self.gap) { self.ending } else { "" };
        self.written = true;
        [gap, INDENT, text, self.ending].iter().try_for_each(|piece| self.out.write_all(piece.as_bytes()))
    }
}
