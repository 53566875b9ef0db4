//! Writes a model as the replacement for a machine in another tool's text.

use std::collections::BTreeSet;

use wfa_automata::{Combine, Measure, Model};

use super::Document;
use crate::dialect::Dialect;
use crate::formats::att::write::AttWriter;
use crate::formats::losses::Unwritable;
use crate::language::automaton::Automaton;
use crate::text::span::{Edit, line_ending};

impl Document {
    /// Writes `model` in the dialect of `automaton`, as a replacement for that automaton's block. Fails if the dialect
    /// cannot be rewritten, or if the changed file would not read back as meant. Returns `None` if `automaton` has no
    /// dialect, that is, if it is not from AT&T text or a binary OpenFst file.
    pub fn in_dialect_of(&self, automaton: &Automaton, model: &Model) -> Option<Result<String, Unwritable>> {
        automaton.dialect().map(|dialect| self.replacement(automaton, dialect, model))
    }

    fn replacement(&self, automaton: &Automaton, dialect: &Dialect, model: &Model) -> Result<String, Unwritable> {
        dialect.check_rewritable()?;
        let (ending, mut bytes) = (line_ending(&self.text), Vec::new());
        AttWriter::in_dialect(model, dialect, ending).write(&mut bytes).expect("writing to memory succeeds");
        let printed = String::from_utf8(bytes).expect("only strings were written");
        if dialect.may_be_foma && dialect.epsilons().iter().any(|name| printed.contains(&format!("\t{name}"))) {
            return Err(Unwritable::UnknownEpsilon);
        }
        let edit = Edit::new(automaton.block, printed.strip_suffix(ending).unwrap_or(&printed));
        let again = self.update(Edit::apply(&[edit], &self.text));
        let is_as_meant = |(before, after): (&Automaton, &Automaton)| {
            let meant = if before.block == automaton.block { Some(model) } else { before.model.as_deref() };
            let keeps_tool =
                after.dialect().is_some_and(|it| it.tool == dialect.tool || !(it.has_flags || dialect.has_wildcards));
            meant.zip(after.model.as_deref()).is_some_and(|(meant, read)| {
                meant.transition_count() == 0 || (keeps_tool && outline(meant) == outline(read))
            })
        };
        let reads_back =
            again.automata.len() == self.automata.len() && self.automata.iter().zip(&again.automata).all(is_as_meant);
        if reads_back { Ok(printed) } else { Err(Unwritable::Misread) }
    }
}

impl Dialect {
    /// Checks that a machine in this dialect can be replaced by another form of itself. The error says why it cannot.
    pub fn check_rewritable(&self) -> Result<(), Unwritable> {
        match (self.arc_type, self.is_lattice) {
            (Some(_), _) => Err(Unwritable::Binary),
            (None, true) => Err(Unwritable::Lattice),
            (None, false) if self.tool.rules().has_dot_wildcard => Err(Unwritable::Pyfoma),
            (None, false) => Ok(()),
        }
    }
}

/// The features of `model` that would change if its text were read in another dialect: the measure, which run counts as
/// best, and the letters and output symbols that occur.
fn outline(model: &Model) -> (&Measure, Combine, BTreeSet<&str>, BTreeSet<&str>) {
    let letters = model.edges().iter().filter_map(|edge| Some(model.letters().name(edge.letter()?)));
    let symbols = |id| Vec::from_iter(model.weight(id).output().iter().flat_map(|output| output.symbols()));
    let outputs = (0..model.edges().len() as u32).flat_map(symbols).map(|(it, _)| model.outputs().name(it));
    (model.measure(), model.combine(), letters.collect(), outputs.collect())
}
