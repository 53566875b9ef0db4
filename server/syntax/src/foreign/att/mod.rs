//! AT&T text, as OpenFst, Kaldi, foma, HFST and lttoolbox write it.

mod dialect;
mod fields;
mod labels;
mod machine;
mod survey;

use std::sync::Arc;

pub use dialect::Dialect;
pub(crate) use fields::numeral;
pub(crate) use labels::Tape;
use survey::Survey;

use super::{Kind, Reading, first_line};
use crate::report::Report;
use crate::{Automaton, Problem, Span};

/// HFST's spellings of the characters that would end a symbol.
pub(crate) const ESCAPES: [(&str, &str); 3] = [("@_SPACE_@", " "), ("@_TAB_@", "\t"), ("@_COLON_@", ":")];

/// 0 for OpenFst's names of ε, 1 for foma's and HFST's, and 2 for lttoolbox's.
pub(crate) fn epsilon_family(label: &str) -> Option<usize> {
    match label {
        _ if label.eq_ignore_ascii_case("<eps>") || label.eq_ignore_ascii_case("<epsilon>") => Some(0),
        "@0@" | "@_EPSILON_SYMBOL_@" => Some(1),
        "ε" => Some(2),
        _ => None,
    }
}

pub(super) fn read(text: &str, reading: &Reading, report: &mut Report) -> Vec<Automaton> {
    let survey = Survey::of(text, reading);
    for message in reading.tables.iter().flatten().filter_map(|table| table.as_ref().err()) {
        let message = format!("The symbol table cannot be read: {message}.");
        report.push_error(Problem::error("symbol-table", first_line(text, Span::from(0..text.len())), message));
    }
    if let Some(span) = survey.special {
        let message = "Wildcards and flags such as this are read as ordinary letters, so the verdicts are about a \
                       machine that treats them so.";
        report.problems.push(Problem::warning("read-as", span, message));
    }
    if let Some(span) = survey.doubtful.filter(|_| survey.is_xfst) {
        let message = "The space here was read as a separator, as HFST does. For foma it is part of a symbol; to have \
                       that, write it as `@_SPACE_@`.";
        report.problems.push(Problem::warning("ambiguous-input", span, message));
    }
    let kind = survey.kind(text, reading, report);
    let dialect = Dialect {
        kind,
        tapes: labels::tapes(text, &survey, reading, kind, report),
        separator: if survey.has_tabs { "\t" } else { " " },
        has_all_weights: survey.has_all_weights,
        is_xfst: survey.is_xfst,
    };
    let is_openfst = kind == Kind::Acceptor
        || survey.has_infinity
        || survey.epsilons[0].is_some()
        || dialect.tapes.iter().any(|tape| tape.is_numeric || tape.table.is_some());
    let starts_at_zero = match () {
        () if survey.is_xfst => Some(true),
        () if is_openfst => Some(false),
        () => (survey.has_escapes || survey.epsilons[2].is_some()).then_some(true),
    };
    let read = |(number, machine): (usize, &survey::Machine)| {
        let (draft, tapes) = machine::read(text, machine, reading, &dialect, starts_at_zero, report);
        let name = if number == 1 { reading.name.clone() } else { format!("{}_{number}", reading.name) };
        let mut automaton = draft.finish(name);
        automaton.map.dialect = Some(Arc::new(Dialect { tapes, ..dialect.clone() }));
        automaton
    };
    (1..).zip(&survey.machines).map(read).collect()
}
