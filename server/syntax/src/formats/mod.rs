//! Readers and writers for the files of other tools. Each format's reader and writer are in the same module.

mod arcs;
pub(crate) mod att;
pub(crate) mod binary;
mod daut;
mod detect;
mod draft;
pub(crate) mod drawing;
mod float;
pub(crate) mod losses;
mod quak;
mod spelling;

pub(crate) use att::reweighed;

use crate::dialect::Tool;
use crate::dialect::reading::{Format, Reading};
use crate::language::automaton::Automaton;
use crate::text::problem::Problem;
use crate::text::report::Report;
use crate::text::span::{Span, trimmed};

/// Reads the automata of a text in another tool's format. `tool` is the dialect of AT&T text if the user chose one;
/// otherwise the dialect is detected.
pub(crate) fn read(text: &str, reading: &Reading, tool: Option<Tool>) -> (Vec<Automaton>, Vec<Problem>) {
    let mut report = Report::default();
    let automata = match reading.format {
        Format::Att => att::read(text, reading, tool, &mut report),
        Format::Daut => vec![daut::read(text, reading, &mut report)],
        Format::Quak => vec![quak::read(text, reading, &mut report)],
        Format::Wfa => unreachable!("a `.wfa` text is read by sections"),
    };
    (automata, report.problems)
}

/// Splits `span` at the first `sign`, and returns the trimmed parts before and after the sign.
fn cut(text: &str, span: Span, sign: &str) -> Option<[Span; 2]> {
    let at = span.start + text[span.range()].find(sign)? as u32;
    Some([Span::new(span.start, at), Span::new(at + sign.len() as u32, span.end)].map(|part| trimmed(text, part)))
}

const ARROWS: [&str; 4] = ["->", "→", "⟶", "−>"];
