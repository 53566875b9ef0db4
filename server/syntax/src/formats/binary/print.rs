//! Prints a binary machine as the lines that `fstprint` writes, so that diagnostics and hovers have text to point at.

use super::decode::{BinaryError, Machine, shown};
use crate::dialect::Tape;
use crate::dialect::fields::numeral;
use crate::formats::float;
use crate::text::limits::MAX_TEXT_BYTES;
use crate::text::span::{Span, line_at};

/// The spans of one machine's parts in the printed text.
#[derive(Default)]
pub(super) struct Printed {
    pub(super) key: Option<Span>,
    pub(super) block: Span,
    /// For each state, the span of its number at the start of its first line.
    pub(super) states: Vec<Span>,
}

/// Appends the lines of `machine` to `text`. A machine of an archive is preceded by a line with its key, and followed
/// by an empty line.
pub(super) fn print(machine: &Machine<'_>, tapes: &[Tape; 2], text: &mut String) -> Result<Printed, BinaryError> {
    let key = machine.key.as_ref().map(|key| {
        let start = text.len();
        text.extend([&shown(key), "\n"]);
        Span::from(start..text.len() - 1)
    });
    let (start, mut states) = (text.len(), vec![Span::default(); machine.start.map_or(0, |_| machine.states.len())]);
    let mut digits = itoa::Buffer::new();
    for number in machine.printing_order() {
        let (state, source) = (&machine.states[number], digits.format(number));
        states[number] = Span::from(text.len()..text.len() + source.len());
        for arc in machine.arcs(state) {
            text.extend([source, "\t", itoa::Buffer::new().format(arc.target)]);
            for (label, tape) in arc.labels.into_iter().zip(tapes) {
                text.push('\t');
                match tape.table.as_ref().and_then(|table| table.symbol(label.into())) {
                    Some(symbol) if symbol.len() < 50 && !symbol.contains(char::is_control) => text.push_str(symbol),
                    Some(symbol) => text.push_str(&shown(symbol)),
                    None => text.push_str(itoa::Buffer::new().format(label)),
                }
            }
            end_line(arc.weight, text)?;
        }
        if has_final_line(machine, number) {
            text.push_str(source);
            end_line(state.weight, text)?;
        }
    }
    let block = Span::from(start..text.len().saturating_sub(1).max(start));
    text.extend(key.map(|_| '\n'));
    Ok(Printed { key, block, states })
}

/// Whether `state` is printed with a final line. As in `fstprint`, a state without arcs gets that line even if it is
/// not final.
pub(super) fn has_final_line(machine: &Machine<'_>, state: usize) -> bool {
    machine.states[state].weight.is_finite() || machine.states[state].arc_count == 0
}

fn end_line(weight: f64, text: &mut String) -> Result<(), BinaryError> {
    if weight != 0.0 {
        text.push('\t');
        text.push_str(&float::as_fstprint(weight));
    }
    text.push('\n');
    if text.len() > MAX_TEXT_BYTES { Err(BinaryError::TooLarge) } else { Ok(()) }
}

/// A state or an arc of a binary file, identified by OpenFst's own numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ArcPlace {
    /// The number of the state.
    pub state: u64,
    /// The index of the arc among the state's arcs, from 0, or `None` if the place is the state itself.
    pub arc: Option<usize>,
}

impl ArcPlace {
    /// The state or arc that `span` of a printed machine points at. `block` is the span of the machine's lines.
    pub(crate) fn of(text: &str, block: Span, span: Span) -> Option<Self> {
        let line = Some(line_at(text, span.start)).filter(|line| line.start >= block.start && !block.is_empty())?;
        let mut fields = text[line.range()].split('\t');
        let source = fields.next()?;
        let is_arc = fields.count() > 1 && span.len() as usize > source.len();
        let earlier = text[block.start as usize..line.start as usize].lines().rev();
        let arc = is_arc.then(|| earlier.take_while(|line| line.split('\t').next() == Some(source)).count());
        Some(Self { state: numeral(source)?, arc })
    }
}

impl std::fmt::Display for ArcPlace {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self.arc {
            Some(arc) => write!(out, "state {}, arc {arc}", self.state),
            None => write!(out, "state {}", self.state),
        }
    }
}
