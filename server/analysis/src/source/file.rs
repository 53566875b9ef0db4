//! One version of one file, apart from what it imports.

use std::path::Path;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use wfa_syntax::{Automaton, Document, Span};

use crate::verdicts::{AutomatonCheck, Machine, Task};

/// A span in some file.
#[derive(Clone, Debug)]
pub struct Place {
    pub path: Arc<Path>,
    /// The file's whole text.
    pub text: Arc<str>,
    pub span: Span,
}

/// How a new version stands to the one before.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Succession {
    Replace,
    /// Replace it, and ask again what it left undecided.
    Retry,
    /// The earlier one stays in use, and its work goes on.
    Fork,
}

impl Succession {
    /// Called for work that the new version has no use for.
    pub(crate) fn retire<T: Send + Sync + 'static>(self, task: &Task<T>) {
        if self != Self::Fork {
            task.cancel();
        }
    }
}

pub(crate) struct SourceFile {
    pub(crate) path: Arc<Path>,
    pub(crate) document: Document,
    /// For each automaton, unless it has errors.
    pub(crate) checks: Vec<Option<Arc<AutomatonCheck>>>,
    /// The file of the symbol table that was given for its inputs.
    pub(crate) input_table: Option<Place>,
}

impl SourceFile {
    /// Keeps the results for each automaton whose meaning is as in `earlier`, and retires the others.
    pub(crate) fn new(path: &Path, document: Document, earlier: Option<&Self>, succession: Succession) -> Self {
        let mut old: FxHashMap<_, _> =
            earlier.iter().flat_map(|it| it.sound()).map(|(automaton, check)| (&automaton.name, check)).collect();
        let check = |automaton: &Automaton| {
            let (model, old) = (automaton.model.clone()?, old.remove(&automaton.name));
            if let Some(old) = old.filter(|old| old.machine.is(&model, automaton.dialect())) {
                return Some(old.clone());
            }
            old.inspect(|old| succession.retire(&old.task));
            let machine =
                Machine::new(model, automaton.dialect().cloned(), automaton.unexpanded(), old.map(|it| &*it.machine));
            Some(Arc::new(AutomatonCheck::new(Arc::new(machine))))
        };
        let checks = document.automata().iter().map(check).collect();
        old.values().for_each(|check| succession.retire(&check.task));
        Self { path: path.into(), document, checks, input_table: None }
    }

    /// The same, with the questions that were left undecided asked again.
    pub(crate) fn retried(&self) -> Self {
        let again = |check: &Arc<AutomatonCheck>| match check.can_improve() || check.task.is_pending() {
            true => Arc::new(AutomatonCheck::new(check.machine.clone())),
            false => check.clone(),
        };
        let checks = self.checks.iter().map(|check| check.as_ref().map(again)).collect();
        Self { path: self.path.clone(), document: self.document.clone(), checks, input_table: self.input_table.clone() }
    }

    /// The automata that have no errors.
    pub(crate) fn sound(&self) -> impl Iterator<Item = (&Automaton, &Arc<AutomatonCheck>)> {
        let both = self.document.automata().iter().zip(&self.checks);
        both.filter_map(|(automaton, check)| Some((automaton, check.as_ref()?)))
    }

    pub(crate) fn place(&self, span: Span) -> Place {
        Place { path: self.path.clone(), text: self.document.text().clone(), span }
    }
}
