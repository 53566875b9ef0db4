//! The files of other tools. Each format's reader stands beside its writer.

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

/// The automata of a text in one of the other tools' formats. `tool` is the dialect of AT&T text, if that is chosen.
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

/// What stands before and after the first `sign` in `span`, trimmed.
fn cut(text: &str, span: Span, sign: &str) -> Option<[Span; 2]> {
    let at = span.start + text[span.range()].find(sign)? as u32;
    Some([Span::new(span.start, at), Span::new(at + sign.len() as u32, span.end)].map(|part| trimmed(text, part)))
}

const ARROWS: [&str; 4] = ["->", "→", "⟶", "−>"];
