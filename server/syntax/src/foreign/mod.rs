//! The files of other tools.

pub(crate) mod att;
mod daut;
mod detect;
mod draft;
mod quak;
mod symbols;

use std::sync::Arc;

pub use symbols::SymbolTable;
use wfa_automata::Measure;

use crate::parse::lexer::is_blank;
use crate::report::Report;
use crate::{Automaton, MAX_LINE_BYTES, Problem, Span, lines};

/// A way to write automata as text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Format {
    /// Our own language.
    #[default]
    Wfa,
    /// The AT&T text of OpenFst, Kaldi, foma, HFST and lttoolbox.
    Att,
    /// Vcsn's daut.
    Daut,
    /// QuAK's.
    Quak,
}

impl Format {
    /// Each format, by its name in flags and settings.
    pub const NAMED: [(&str, Self); 4] =
        [("wfa", Self::Wfa), ("att", Self::Att), ("daut", Self::Daut), ("quak", Self::Quak)];

    /// The format with this name in [`NAMED`](Self::NAMED).
    pub fn named(name: &str) -> Option<Self> {
        Self::NAMED.iter().find(|(known, _)| *known == name).map(|&(_, format)| format)
    }
}

/// What the columns of AT&T text mean.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// One label, then a weight.
    Acceptor,
    /// Two labels, then a weight.
    Transducer,
}

/// How to read a text, beyond what it says itself.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Reading {
    /// Its format. The other fields do not concern `.wfa`.
    pub format: Format,
    /// What to call the automaton.
    pub name: String,
    /// For AT&T text; otherwise its columns decide.
    pub kind: Option<Kind>,
    /// In place of the format's usual one.
    pub measure: Option<Measure>,
    /// The input and output tables of AT&T text, or why they could not be had.
    pub tables: [Option<Result<Arc<SymbolTable>, String>>; 2],
}

/// The automata of a text in one of the other tools' formats.
pub(crate) fn read(text: &str, reading: &Reading) -> (Vec<Automaton>, Vec<Problem>) {
    let mut report = Report::default();
    let automata = match reading.format {
        Format::Att => att::read(text, reading, &mut report),
        Format::Daut => vec![daut::read(text, reading, &mut report)],
        Format::Quak => vec![quak::read(text, reading, &mut report)],
        Format::Wfa => unreachable!("a `.wfa` text is read by sections"),
    };
    (automata, report.problems)
}

/// `span` without the white space at its ends.
fn trimmed(text: &str, span: Span) -> Span {
    let rest = text[span.range()].trim_start_matches(is_blank);
    let start = span.end - rest.len() as u32;
    Span::new(start, start + rest.trim_end_matches(is_blank).len() as u32)
}

/// What stands before and after the first `sign` in `span`, trimmed.
fn cut(text: &str, span: Span, sign: &str) -> Option<[Span; 2]> {
    let at = span.start + text[span.range()].find(sign)? as u32;
    Some([Span::new(span.start, at), Span::new(at + sign.len() as u32, span.end)].map(|part| trimmed(text, part)))
}

const ARROWS: [&str; 4] = ["->", "→", "⟶", "−>"];

fn is_too_long(line: Span, report: &mut Report) -> bool {
    let too_long = line.len() as usize > MAX_LINE_BYTES;
    if too_long {
        report.push_error(crate::parse::overlong_line().shifted(line.start));
    }
    too_long
}

/// The first line that is not blank, which stands in for a header.
fn first_line(text: &str, block: Span) -> Span {
    let mut all = lines(&text[block.range()]).map(|line| trimmed(text, line.shifted(block.start)));
    all.find(|line| !line.is_empty()).unwrap_or(Span::at(block.start))
}
