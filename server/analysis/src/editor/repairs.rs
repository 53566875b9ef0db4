//! Repairs that change a model so that a diagnostic about it goes away. The engine has checked that each repair works.

use wfa_automata::{Budget, EdgeId, MarkedLexicon, Verdict, Weight};
use wfa_syntax::{
    Automaton, BinaryPatch, Code, DisambiguationSymbols, Edit, Labels, Notation, Problem, Span, line_ending,
};

use crate::analysis::Analysis;
use crate::export::Export;
use crate::source::Place;
use crate::verdicts::{AutomatonCheck, Meaning};
use crate::wording;

/// A change that makes a diagnostic go away.
#[non_exhaustive]
pub struct Repair {
    pub title: String,
    /// Whether every entry of the lexicon keeps its output and weight. That is so when disambiguation symbols are
    /// added, and not when a weight is changed.
    pub keeps_values: bool,
    /// Each place to change, with its new text. The places are in the automaton's file or in its symbol table.
    pub edits: Vec<(Place, String)>,
    /// The repaired automaton, if the file is binary and so has no text to edit.
    pub replacement: Option<Export>,
    /// The change to the file's bytes, if the file is binary. The patch leaves the rest of the file as it is.
    pub patch: Option<BinaryPatch>,
}

impl Analysis {
    /// The repairs for a diagnostic of this analysis, the likeliest first.
    pub fn repairs(&self, problem: &Problem, budget: &Budget) -> Vec<Repair> {
        let Some((automaton, check)) = self.checked_at(problem.span.start) else { return Vec::new() };
        // Each edge must have its own place in the text. A definition's edges have none, and one arc of an expanded
        // machine stands for several edges, which an edit would all change.
        let is_as_written = |meaning: &&Meaning| automaton.definition().is_none() && meaning.expansion().is_none();
        let Some(meaning) = check.meaning().filter(is_as_written) else { return Vec::new() };
        let (changes, goal) =
            if problem.code == Code::NonFunctional && matches!(check.functional(), Some(Verdict::No(_))) {
                (meaning.study.reweighings(budget).unwrap_or_default(), "to make it functional")
            } else if problem.code == Code::NotTwinned {
                (check.loop_reweighings(budget), "so that the loops agree")
            } else {
                return Vec::new();
            };
        let reweighings =
            changes.iter().filter_map(|(id, weight)| self.reweighing(automaton, meaning, (*id, weight), goal));
        self.disambiguation(automaton, check, budget).into_iter().chain(reweighings).collect()
    }

    fn reweighing(
        &self,
        automaton: &Automaton,
        meaning: &Meaning,
        (id, weight): (EdgeId, &Weight),
        goal: &str,
    ) -> Option<Repair> {
        let (model, rule) = (meaning.model(), meaning.written_edge(id));
        let span = automaton.map.edge(rule);
        let (notation, old) = (Notation::new(model, self.style(automaton)), model.weight(id));
        let [from, to] = if automaton.dialect().is_some() {
            // In AT&T text only the weight's column is edited, so the output, which has another column, must stay the
            // same. The line must also hold just this edge, since lttoolbox can make several transitions of one line.
            let is_alone = automaton.map.edges_in(span).filter(|&id| model.edge(id).source().is_some()).eq([id]);
            [&old, weight].map(|it| it.number().filter(|_| is_alone && old.output() == weight.output())?.to_decimal())
        } else {
            [&old, weight].map(|it| Some(notation.value(it)))
        };
        let (from, to) = (from?, to?);
        let Edit { span, text } = match automaton.family() {
            // The engine has checked the change of one edge, so the line must give no other.
            Some(_) => Edit::new(
                automaton.map.numeral(rule).filter(|_| meaning.edges_from_written(rule..rule + 1).eq([id]))?,
                &to,
            ),
            None => self.document().reweigh(span, &to)?,
        };
        let title = format!("Change {} from {from} to {to}, {goal}", wording::edge(notation, id));
        Some(Repair {
            title,
            keeps_values: false,
            edits: vec![(self.file.place(span), text)],
            replacement: None,
            patch: None,
        })
    }

    /// Advice on the flag that the user must give before disambiguation symbols can be added. Returns `None` if no flag
    /// is missing, or if the symbols would not repair `problem`.
    pub fn needed_for_repair(&self, problem: &Problem, budget: &Budget) -> Option<&'static str> {
        let (automaton, check) = self.checked_at(problem.span.start)?;
        let is_fault = problem.code == Code::NonFunctional || problem.code == Code::NotTwinned;
        let symbols = self.disambiguation_symbols(automaton).filter(|_| is_fault)?;
        let needed = needed_first(&symbols)?;
        check.marked_lexicon(&|mark| symbols.name(mark), budget).map(|_| needed)
    }

    fn disambiguation_symbols<'a>(&self, automaton: &'a Automaton) -> Option<DisambiguationSymbols<'a>> {
        let can_be_written = self.document().is_wfa() || automaton.dialect().is_some();
        // Where labels are bytes or code points, a new label would not be a fresh symbol, and would corrupt the text.
        let reads_symbols = self.style(automaton).labels()[0] == Labels::Numbers;
        automaton.disambiguation_symbols().filter(|_| can_be_written && reads_symbols)
    }

    fn disambiguation(&self, automaton: &Automaton, check: &AutomatonCheck, budget: &Budget) -> Option<Repair> {
        let (document, symbols) =
            (self.document(), self.disambiguation_symbols(automaton).filter(|it| needed_first(it).is_none())?);
        let MarkedLexicon { model, marks, entries, silence, .. } =
            check.marked_lexicon(&|mark| symbols.name(mark), budget)?;
        let count = marks.iter().map(|&(_, mark)| mark).max()?;
        let (mut edits, mut replacement, mut patch) = (Vec::new(), None, None);
        if document.is_binary() {
            patch = Some(document.mark_arcs(automaton, marks)?);
            replacement = Export::new(&automaton.name, automaton, "\n").map(|export| export.with_model(model.clone()));
        } else {
            edits.extend(
                document.mark_transitions(automaton, marks)?.into_iter().map(|it| (self.file.place(it.span), it.text)),
            );
        }
        let names = match count - u32::from(silence.is_some()) {
            1 => format!("`{}`", symbols.name(1)),
            last => format!("`{}`…`{}`", symbols.name(1), symbols.name(last)),
        };
        let colliding = match entries {
            0 => None,
            1 => Some(format!("{names} to the entry that collides")),
            _ => Some(format!("{names} to the {entries} entries that collide")),
        };
        let after_silence = silence.map(|mark| format!("`{}` after the optional silence", symbols.name(mark)));
        let mut title = format!("Add {}", Vec::from_iter(colliding.into_iter().chain(after_silence)).join(", and "));
        let missing = symbols.missing_from_table(count);
        let has_table_beside =
            automaton.dialect().is_some_and(|it| it.tables()[0].is_some()) && !symbols.have_table_inside();
        if let Some(table) = self.file.input_table.as_ref().filter(|_| has_table_beside && !missing.is_empty()) {
            title += &format!(", and to {}", table.path.file_name().unwrap_or_default().display());
            edits.push(table_edit(table, &missing));
        }
        Some(Repair { title, keeps_values: true, edits, replacement, patch })
    }
}

fn needed_first(symbols: &DisambiguationSymbols<'_>) -> Option<&'static str> {
    match () {
        () if symbols.need_table() => Some(
            "Disambiguation symbols would repair this, but only the table of inputs shows which numbers are free. Name \
             it with `--isymbols`",
        ),
        () if symbols.need_tool() => Some(
            "Disambiguation symbols would repair this for OpenFst, but they would break it for foma. If the text is \
             OpenFst's, say so with `--from openfst`",
        ),
        () => None,
    }
}

/// The edit that appends `symbols` to a symbol table, with the separator and line ending that the table uses.
fn table_edit(table: &Place, symbols: &[(String, i64)]) -> (Place, String) {
    let (ending, separator) = (line_ending(&table.text), if table.text.contains('\t') { '\t' } else { ' ' });
    let end = Span::at(table.text.trim_end_matches(['\r', '\n']).len() as u32);
    let lines = symbols.iter().map(|(symbol, number)| format!("{ending}{symbol}{separator}{number}"));
    (Place { span: end, ..table.clone() }, lines.collect())
}
