//! Writes disambiguation symbols into a lexicon's text, and leaves the unaffected lines alone.

use std::collections::BTreeSet;

use wfa_automata::{EdgeId, Model};

use super::Document;
use crate::dialect::{Dialect, Tape};
use crate::formats::binary::BinaryPatch;
use crate::language::automaton::Automaton;
use crate::text::notation;
use crate::text::span::{Edit, Span, line_at, line_ending};
use crate::text::token::Role;

/// The disambiguation symbols (`#1`, `#2`…) that can be added to one automaton, and how its text must write them.
pub struct DisambiguationSymbols<'a> {
    /// The greatest `n` for which the automaton already has a letter `#n`, or 0 if it has no such letter.
    used: u32,
    inputs: Option<&'a Tape>,
    /// The greatest number in the input symbol table or, if there is no table, among the input labels.
    greatest: i64,
    may_be_foma: bool,
}

impl Automaton {
    /// The disambiguation symbols that can be added to this automaton. Returns `None` if the automaton has no model,
    /// has flags or wildcards, or is in a kind of file that does not use such symbols. To foma, for example, `#1` would
    /// be a further letter that every lookup must type.
    pub fn disambiguation_symbols(&self) -> Option<DisambiguationSymbols<'_>> {
        let (model, dialect) = (self.model.as_ref()?, self.dialect());
        let takes_them = |it: &Dialect| {
            it.tool.rules().has_disambiguation_symbols && !(it.is_lattice || it.is_wrapped || it.adds_runs())
        };
        if self.unexpanded().is_some() || !dialect.is_none_or(|it| takes_them(it)) {
            return None;
        }
        let used =
            model.letters().iter().filter_map(|name| name.strip_prefix('#')?.parse::<u16>().ok()).max().unwrap_or(0);
        let inputs = dialect.map(|dialect| &dialect.tapes[0]);
        let greatest = match inputs.and_then(|tape| tape.table.as_ref()) {
            Some(table) => table.entries().map(|(_, number)| number).max(),
            None => model.letters().iter().filter_map(|name| name.parse().ok()).max(),
        };
        Some(DisambiguationSymbols {
            used: used.into(),
            may_be_foma: dialect.is_some_and(|it| it.may_be_foma),
            inputs,
            greatest: greatest.unwrap_or(0).clamp(0, i32::MAX.into()),
        })
    }
}

impl DisambiguationSymbols<'_> {
    /// The name of the letter for the new symbol number `mark`, which counts from 1. If the input labels are bare
    /// numbers, the name is a number that the automaton does not use.
    pub fn name(&self, mark: u32) -> String {
        match self.inputs {
            Some(tape) if tape.is_numeric && tape.table.is_none() => (self.greatest + i64::from(mark)).to_string(),
            _ => format!("#{}", self.used + mark),
        }
    }

    /// Whether the input labels are bare numbers, so that no symbol may be written until the user gives a symbol table.
    /// A number that the automaton does not use may still stand for a phone in the user's table.
    pub fn need_table(&self) -> bool {
        self.inputs.is_some_and(|tape| tape.is_numeric && tape.table.is_none())
    }

    /// Whether the text could be foma's as well as OpenFst's, so that no symbol may be written until the user names the
    /// tool.
    pub fn need_tool(&self) -> bool {
        self.may_be_foma
    }

    /// Whether the input symbol table is stored inside a binary file, so that a [`BinaryPatch`] adds the symbols to it.
    pub fn have_table_inside(&self) -> bool {
        self.inputs.and_then(|tape| tape.table.as_ref()).is_some_and(|table| table.binary_header.is_some())
    }

    /// The symbols among the first `count` that the input table lacks, each with the number that it is to get in the
    /// table.
    pub fn missing_from_table(&self, count: u32) -> Vec<(String, i64)> {
        let Some(table) = self.inputs.and_then(|tape| tape.table.as_ref()) else { return Vec::new() };
        (1..=count)
            .map(|mark| self.name(mark))
            .filter(|name| table.number(name).is_none())
            .zip(self.greatest + 1..)
            .collect()
    }

    /// The label that is written on an arc for each of the first `count` symbols: the symbol's number in the table if
    /// the text has numeric labels, and otherwise its name.
    fn labels(&self, count: u32) -> Vec<String> {
        let (table, added) = (
            self.inputs.and_then(|tape| tape.table.as_ref().filter(|_| tape.is_numeric)),
            self.missing_from_table(count),
        );
        let label = |name: String| {
            let number =
                table.and_then(|table| table.number(&name).or(added.iter().find(|it| it.0 == name).map(|it| it.1)));
            number.map_or(name, |number| number.to_string())
        };
        (1..=count).map(|mark| self.name(mark)).map(label).collect()
    }
}

impl Document {
    /// Like [`mark_transitions`](Self::mark_transitions), but returns a patch for a binary file. The automaton's inputs
    /// must have a symbol table.
    pub fn mark_arcs(&self, automaton: &Automaton, marks: &[(EdgeId, u32)]) -> Option<BinaryPatch> {
        let (model, symbols) =
            (automaton.model.as_ref()?, automaton.disambiguation_symbols().filter(|_| self.is_binary)?);
        let (table, added) =
            (symbols.inputs?.table.as_ref()?, symbols.missing_from_table(marks.iter().map(|it| it.1).max()?));
        let label = |name: String| table.number(&name).or_else(|| Some(added.iter().find(|it| it.0 == name)?.1));
        let labelled = marks.iter().map(|&(id, mark)| Some((id, label(symbols.name(mark))?.try_into().ok()?)));
        let is_marked = |(_, first): &(EdgeId, EdgeId)| marks.binary_search_by_key(first, |it| it.0).is_ok();
        Some(BinaryPatch {
            automaton: self.automata.iter().position(|it| it.block == automaton.block)?,
            marks: labelled.collect::<Option<_>>()?,
            repeats: model.duplicates().iter().copied().filter(is_marked).collect(),
            symbols: added,
        })
    }

    /// The edits that insert a disambiguation symbol after each transition in `marks`. Each entry of `marks` is a
    /// transition and the number of its symbol, and the entries must be sorted by transition. The transition is
    /// redirected to a new state, from which a new transition reads the symbol. Returns `None` if `marks` is empty or
    /// the text cannot take such symbols.
    pub fn mark_transitions(&self, automaton: &Automaton, marks: &[(EdgeId, u32)]) -> Option<Vec<Edit>> {
        let (model, symbols) =
            (automaton.model.as_ref()?, automaton.disambiguation_symbols().filter(|_| !self.is_binary)?);
        let (labels, ending) = (symbols.labels(marks.iter().map(|&(_, mark)| mark).max()?), line_ending(&self.text));
        let (mut edits, mut new_states) = (Vec::new(), new_states(model, automaton.dialect().is_some()));
        let (mut dropped, is_marked) =
            (BTreeSet::new(), |id: &EdgeId| marks.binary_search_by_key(id, |it| it.0).is_ok());
        // Duplicates of a marked transition are removed, since they would keep a path that avoids the symbol.
        dropped.extend(model.duplicates().iter().filter(|(_, first)| is_marked(first)).map(|&(repeat, _)| repeat));
        for &(id, mark) in marks {
            let (line, label) = (line_at(&self.text, automaton.map.edge(id).start), &labels[mark as usize - 1]);
            let states = Vec::from_iter(self.tokens(line).filter(|token| token.role == Role::State));
            let (source, target, between) = (states.first()?.span, states.get(1)?.span, new_states.next()?);
            let added =
                marking_line(automaton.dialect().map(|it| &**it), [&between, &self.text[target.range()]], label);
            if automaton.map.edges_in(line).filter(|&id| model.edge(id).is_transition()).count() == 1 {
                edits.extend([Edit::new(target, between), Edit::new(Span::at(line.end), format!("{ending}{added}"))]);
            } else {
                // The transition shares its target with the other transitions on its line, so it must move to a line of
                // its own to get a new target.
                let letter =
                    model.edge(id).letter().map_or("eps".into(), |it| notation::name(model.letters().name(it)));
                let (source, weight) = (&self.text[source.range()], notation::weight(model, &model.weight(id)));
                let lines = format!("  {source} -> {between} : {letter} | {weight}{ending}{added}{ending}");
                edits.push(Edit::new(Span::at(line.start), lines));
                dropped.insert(id);
            }
        }
        match automaton.dialect() {
            Some(_) => edits.extend(dropped.iter().map(|&id| Edit::new(automaton.map.edge(id), ""))),
            None => edits.extend(self.remove_edges(automaton, |id| dropped.contains(&id))),
        }
        if !automaton.declarations.alphabet.is_empty() {
            let letters = Vec::from_iter(labels.iter().map(|label| notation::name(label))).join(", ");
            let header_end = Span::at(line_at(&self.text, automaton.header.start).end);
            edits.push(Edit::new(header_end, format!("{ending}  alphabet {letters}")));
        }
        Some(edits)
    }
}

/// The line for a transition from `source` to `target` that reads the symbol `label` and writes nothing.
fn marking_line(dialect: Option<&Dialect>, [source, target]: [&str; 2], label: &str) -> String {
    let Some(dialect) = dialect else { return format!("  {source} -> {target} : {}", notation::name(label)) };
    let weight = dialect.has_all_weights.then(|| dialect.weight("0"));
    Vec::from_iter([source, target, label, &dialect.tapes[1].epsilon].into_iter().chain(weight.as_deref()))
        .join(dialect.separator)
}

/// Names for new states, which no state of `model` has: numbers if `are_numbers`, and otherwise `end1`, `end2`…
fn new_states(model: &Model, are_numbers: bool) -> impl Iterator<Item = String> {
    let prefix = if are_numbers { "" } else { "end" };
    let taken =
        BTreeSet::from_iter(model.states().iter().filter_map(|name| name.strip_prefix(prefix)?.parse::<u64>().ok()));
    (taken.last().map_or(1, |last| last.saturating_add(1))..u64::MAX).map(move |number| format!("{prefix}{number}"))
}
