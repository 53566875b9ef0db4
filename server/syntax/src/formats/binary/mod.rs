//! Binary OpenFst files: `vector` and `const` machines, and `.far` archives of them.
//!
//! Models are built directly from the bytes. Each machine is also printed as text, but only so that diagnostics have
//! lines to point at.

mod decode;
mod patch;
mod print;
pub(crate) mod write;

use std::sync::Arc;

use decode::Machine;
pub use decode::{BinaryError, is_binary_fst};
pub use patch::BinaryPatch;
pub use print::ArcPlace;
use print::Printed;
use rustc_hash::{FxHashMap, FxHashSet};
use wfa_automata::{Combine, Edge, Measure, Names, Phrase, Rational};

use super::draft::{Draft, MachineNames};
use super::float;
use crate::dialect::reading::Reading;
use crate::dialect::{ArcType, Dialect, Kind, SymbolTable, Tape, Tool, flag};
use crate::language::automaton::Automaton;
use crate::style::{self, Style};
use crate::text::code::Code;
use crate::text::problem::{Problem, Severity, cite};
use crate::text::report::Report;
use crate::text::span::{Span, first_line, lines};

/// Reads a binary file. Returns its machines printed as text, and their automata, whose spans point into that text.
pub(crate) fn read(
    bytes: &[u8],
    reading: &Reading,
    report: &mut Report,
) -> Result<(String, Vec<Automaton>), BinaryError> {
    let (machines, mut text) = (decode::machines(bytes)?, String::new());
    let given = reading.usable_tables(Span::at(0), report);
    let mut printed = Vec::new();
    for mut machine in machines.into_iter().filter(|machine| !machine.is_thrax_table()) {
        let overruled = overruled_tables(&machine, &given);
        let tapes = [0, 1].map(|side| tape(&mut machine, side, &given[side]));
        let places = print::print(&machine, &tapes, &mut text)?;
        overruled.into_iter().for_each(|remark| report.remark(first_line(&text, places.block), remark));
        printed.push((places, machine, tapes));
    }
    let mut names = MachineNames::new(&reading.name);
    let automata = printed.into_iter().map(|(places, machine, tapes)| {
        let name = names.next(machine.key.as_deref());
        build(&text, (&machine, places), tapes, (name, reading), report)
    });
    let automata = automata.collect();
    Ok((text, automata))
}

/// Reads the automaton of a binary OpenFst file and its style, without the cost of printing the machine as text. The
/// automaton's source map therefore has no spans.
///
/// Returns `None` unless the file has exactly one machine and [`Document::of_binary`](crate::Document::of_binary) would
/// report no problem.
pub fn read_plain_binary(bytes: &[u8], reading: &Reading, labels: Option<style::Labels>) -> Option<(Automaton, Style)> {
    let [mut machine] = decode::machines(bytes).ok()?.try_into().ok()?;
    // `note_meaning` always reports log arcs, so a file with log arcs is never free of problems.
    if machine.arc_type != ArcType::Standard {
        return None;
    }
    let mut report = Report::default();
    let given = reading.usable_tables(Span::at(0), &mut report);
    if !overruled_tables(&machine, &given).is_empty() {
        return None;
    }
    let tapes = [0, 1].map(|side| tape(&mut machine, side, &given[side]));
    let name = MachineNames::new(&reading.name).next(machine.key.as_deref());
    let automaton = build("", (&machine, Printed::default()), tapes, (name, reading), &mut report);
    let style = Style::of_foreign(automaton.model.as_ref()?, automaton.dialect()?, labels);
    report.problems.is_empty().then_some((automaton, style))
}

/// A remark on each of the `given` tables that differs from the table inside `machine`, and so is not used.
fn overruled_tables(machine: &Machine<'_>, given: &[Option<Arc<SymbolTable>>; 2]) -> Vec<String> {
    let remark = |(side, labels): (usize, &str)| {
        let (inner, given) = machine.tables[side].as_ref().zip(given[side].as_ref())?;
        let differs = !inner.stored_entries().eq(given.stored_entries()) && !inner.has_entries_of(given);
        differs.then(|| format!("The {labels} are named by the table inside the file, and not by {}.", given.file))
    };
    ["inputs", "outputs"].into_iter().enumerate().filter_map(remark).collect()
}

/// The tape for one `side` of `machine`. A symbol table inside the file takes precedence over the `given` table.
fn tape(machine: &mut Machine<'_>, side: usize, given: &Option<Arc<SymbolTable>>) -> Tape {
    let Some(mut table) = machine.tables[side].take() else {
        return Tape { lacks_symbols: true, ..Tape::new(Tool::OpenFst, given.is_none(), given.clone()) };
    };
    // OpenFst's algorithms work on numbers and accept a label that has no symbol, so such labels get made-up symbols.
    let labels: FxHashSet<i64> = machine.all_arcs().map(|arc| arc.labels[side].into()).collect();
    let mut unnamed = Vec::from_iter(labels.into_iter().filter(|&label| table.symbol(label).is_none()));
    unnamed.sort_unstable();
    table.make_up_symbols(&unnamed);
    Tape::new(Tool::OpenFst, false, Some(Arc::new(table)))
}

/// Whether every arc has the same number on both sides, which is `fstinfo`'s test for an acceptor. If there is an
/// output table, the input table must also give that number the same symbol.
fn is_acceptor(machine: &Machine<'_>, [inputs, outputs]: &[Tape; 2]) -> bool {
    let is_named_alike = |label: i32| match (&inputs.table, &outputs.table) {
        (_, None) => true,
        (None, Some(_)) => false,
        (Some(inputs), Some(outputs)) => label == 0 || inputs.symbol(label.into()) == outputs.symbol(label.into()),
    };
    machine.all_arcs().all(|arc| arc.labels[0] == arc.labels[1] && is_named_alike(arc.labels[0]))
}

fn build(
    text: &str,
    (machine, places): (&Machine<'_>, Printed),
    tapes: [Tape; 2],
    (name, reading): (String, &Reading),
    report: &mut Report,
) -> Automaton {
    let wants_outputs =
        reading.kind == Some(Kind::Transducer) || reading.measure.as_ref().is_some_and(Measure::has_outputs);
    let has_outputs = wants_outputs || !is_acceptor(machine, &tapes);
    let usual = if has_outputs { Measure::WordSum } else { Measure::Sum };
    let mut draft = Draft::new(text, places.block, (usual, reading.measure.as_ref()), Combine::Min, report);
    draft.warns_of_repeats = false;
    let size: usize =
        machine.states.iter().map(|state| state.arc_count as usize + usize::from(state.weight.is_finite())).sum();
    draft.reserve(size + 1);
    let mut labels = tapes.map(|tape| Labels { tape, dense: vec![0; size], sparse: FxHashMap::default() });
    let exact = |weight: f64| weight.is_finite().then(|| float::exact(weight, machine.arc_type));
    let mut spans = lines(&text[places.block.range()]).map(|line| line.shifted(places.block.start));
    let mut next_line =
        || if text.is_empty() { Span::default() } else { spans.next().expect("each arc and final state was printed") };
    if let Some(start) = machine.start {
        let span = places.states.get(start).copied().unwrap_or_default();
        draft.number_states(machine.states.len(), places.states);
        draft.add(Edge::initial(start as u32), Phrase::default(), Rational::ZERO, span);
    }
    for number in machine.printing_order() {
        let (state, source) = (&machine.states[number], number as u32);
        let mut seen = None;
        for arc in machine.arcs(state) {
            let (span, Draft { builder, report, .. }) = (next_line(), &mut draft);
            let letter = labels[0].read(arc.labels[0], span, &mut builder.letters, report);
            let output = has_outputs.then(|| labels[1].read(arc.labels[1], span, &mut builder.outputs, report));
            let Some(weight) = exact(arc.weight) else { continue };
            let (output, target) = (output.flatten().into_iter().collect(), arc.target as u32);
            if machine.arc_type == ArcType::Standard
                || seen.get_or_insert_with(FxHashSet::default).insert((arc.labels, arc.target, weight.clone()))
            {
                draft.add(Edge::transition(source, letter, target), output, weight, span);
            } else {
                // The weights of two equal log arcs add up, but a model counts equal edges once. An intermediate state
                // keeps both runs.
                let between = draft.new_state(&format!("{number}+{}", draft.builder.states.len()), span);
                draft.add(Edge::transition(source, letter, between), output, weight, span);
                draft.add(Edge::transition(between, None, target), Phrase::default(), Rational::ZERO, span);
            }
        }
        let span = print::has_final_line(machine, number).then(&mut next_line);
        if let Some((span, weight)) = span.zip(exact(state.weight)) {
            draft.add(Edge::accepting(source), Phrase::default(), weight, span);
        }
    }
    note_meaning(machine, labels.each_ref().map(|it| &it.tape), first_line(text, places.block), &mut draft);
    let mut automaton = draft.finish(name);
    automaton.open_with(places.key);
    let dialect = Dialect::new(Tool::OpenFst, Kind::Transducer, labels.map(|labels| labels.tape));
    automaton.map.dialect =
        Some(Arc::new(Dialect { arc_type: Some(machine.arc_type), is_wrapped: machine.wrapper.is_some(), ..dialect }));
    automaton
}

fn note_meaning(machine: &Machine<'_>, tapes: [&Tape; 2], span: Span, draft: &mut Draft<'_>) {
    let renumbered = [("ilabel_lookahead", "inputs"), ("olabel_lookahead", "outputs")].into_iter().zip(tapes);
    for ((wrapper, side), tape) in renumbered.filter(|((wrapper, _), _)| machine.wrapper == Some(wrapper)) {
        let consequence = match tape.table.as_deref().filter(|_| tape.lacks_symbols) {
            Some(SymbolTable { file, .. }) => format!("{file} must be the table that was renumbered with them"),
            None => "they match only those of a machine that was renumbered with them, as by `fstrelabel`".into(),
        };
        let remark = format!("`{wrapper}` renumbers a machine's {side}, so {consequence}.");
        draft.report.remark(span, remark);
    }
    if machine.arc_type != ArcType::Standard {
        let message = "These are log arcs, so the weights of a word's runs add up. What wfa says of outputs and of single \
                       runs holds all the same. Values, comparisons and other forms are given only if no word has two runs.";
        draft.report.problems.push(Problem::new(Severity::Information, Code::ReadAs, span, message));
    }
    if let Some(symbol) = draft.builder.letters.iter().find(|symbol| flag::is_special(symbol)) {
        let message = format!(
            "{} was read as an ordinary label, as OpenFst does. To give flags and wildcards their meaning, use \
             `fstprint FILE | wfa check - --from hfst`.",
            cite(symbol)
        );
        draft.report.doubt(span, message);
    }
}

/// Gives the labels on one side their numbers in the model. Each distinct label is resolved once, then cached.
struct Labels {
    tape: Tape,
    /// The cache, indexed by label: 0 if the label has not been seen, 1 if it has no name (ε or an error), and
    /// otherwise its name's number plus 2. `sparse` holds the labels that are negative or too large to index `dense`.
    dense: Vec<u32>,
    sparse: FxHashMap<i32, u32>,
}

impl Labels {
    /// Returns the number in `names` of `label`, adding the name if it is new. Returns `None` for ε, and for a label
    /// that the table lacks, which is reported as an error.
    #[inline(always)]
    fn read(&mut self, label: i32, span: Span, names: &mut Names, report: &mut Report) -> Option<u32> {
        let entry = match usize::try_from(label).ok().and_then(|index| self.dense.get_mut(index)) {
            Some(entry) => entry,
            None => self.sparse.entry(label).or_default(),
        };
        if *entry == 0 {
            *entry = learn(&mut self.tape, label, span, names, report).map_or(1, |number| number + 2);
        }
        entry.checked_sub(2)
    }
}

/// Adds the name of a label that has not been seen before to `names`, and returns its number as [`Labels::read`] does.
fn learn(tape: &mut Tape, label: i32, span: Span, names: &mut Names, report: &mut Report) -> Option<u32> {
    if label == 0 {
        tape.surprising_epsilon().into_iter().for_each(|remark| report.remark(span, remark));
        return None;
    }
    let Some(table) = &tape.table else {
        let mut digits = itoa::Buffer::new();
        let spelling = digits.format(label);
        tape.spellings.push_new(spelling);
        return Some(names.push_new(spelling));
    };
    let Some(spelling) = table.symbol(label.into()) else {
        let message = format!("The label {label} is not in the symbol table {}.", table.file);
        report.push_error(Problem::error(Code::UnknownLetter, span, message));
        return None;
    };
    let number = names.intern(&tape.name(spelling).ok()??);
    tape.spellings.push_new(spelling);
    Some(number)
}
