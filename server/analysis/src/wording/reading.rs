//! Describes how another tool's file was read, for the lens, the hover and the JSON report.

use serde_json::{Value, json};
use wfa_automata::Measure;
use wfa_syntax::{Automaton, Dialect, Document, Format, Labels, Style};

fn has_outputs(automaton: &Automaton) -> bool {
    automaton.measure.as_ref().is_some_and(Measure::has_outputs)
}

fn kind(automaton: &Automaton) -> &'static str {
    if has_outputs(automaton) { "transducer" } else { "acceptor" }
}

/// What the automaton was read as, such as `foma transducer with flags`. Returns `None` for a `.wfa` file.
pub(crate) fn summary(document: &Document, automaton: &Automaton) -> Option<String> {
    let Some(dialect) = automaton.dialect() else {
        return match document.reading().format {
            Format::Daut => Some(format!("Vcsn {}", kind(automaton))),
            Format::Quak => Some("QuAK automaton".into()),
            Format::Wfa | Format::Att => None,
        };
    };
    let binary = if dialect.arc_type().is_some() { "binary " } else { "" };
    let what = if dialect.is_lattice() { "lattice" } else { kind(automaton) };
    let with = match (dialect.has_flags(), dialect.has_wildcards()) {
        (true, true) => " with flags and wildcards",
        (true, false) => " with flags",
        (false, true) => " with wildcards",
        (false, false) if dialect.adds_runs() => " with log arcs",
        (false, false) if dialect.tool().has_scores() => " with scores",
        (false, false) => "",
    };
    Some(format!("{binary}{} {what}{with}", dialect.tool().title()))
}

/// The hover's rows for the input tape and, in a transducer, the output tape. Each row says what the labels stand for,
/// and which label is ε.
pub(crate) fn tapes(automaton: &Automaton, style: Style) -> Vec<(&'static str, String)> {
    let describe = |dialect: &Dialect, side: usize| {
        let labels = match (dialect.tables()[side], dialect.bare_numbers()[side]) {
            (Some(table), _) => format!("symbols of {table}"),
            (None, true) if style.labels()[side] == Labels::Bytes => "numbers, shown as the bytes of text".into(),
            (None, true) if style.labels()[side] == Labels::Utf8 => "numbers, shown as code points".into(),
            (None, true) => "numbers".into(),
            (None, false) => "names".into(),
        };
        (["inputs", "outputs"][side], format!("{labels}; ε is {}", dialect.epsilons()[side]))
    };
    let sides = 0..1 + usize::from(has_outputs(automaton));
    automaton.dialect().map(|dialect| sides.map(|side| describe(dialect, side)).collect()).unwrap_or_default()
}

pub(crate) fn to_json(document: &Document) -> Value {
    let mut input = json!({"format": if document.is_binary() { "fst" } else { document.reading().format.name() }});
    let Some((automaton, dialect)) = document.automata().first().and_then(|it| Some((it, it.dialect()?))) else {
        return input;
    };
    let tape = |side: usize| json!({"epsilon": dialect.epsilons()[side], "table": dialect.tables()[side]});
    input["dialect"] = json!(dialect.tool().name());
    input["kind"] = json!(kind(automaton));
    input["tapes"] = (0..1 + usize::from(has_outputs(automaton))).map(tape).collect();
    input["arcs"] = json!(dialect.arc_type().map(|it| it.name()));
    input["flags"] = json!(document.automata().iter().filter_map(Automaton::dialect).any(|it| it.has_flags()));
    input["wildcards"] = json!(document.automata().iter().filter_map(Automaton::dialect).any(|it| it.has_wildcards()));
    input
}
