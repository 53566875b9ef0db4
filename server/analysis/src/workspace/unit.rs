//! One version of one file, apart from what it imports.

use std::path::Path;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use wfa_automata::Study;
use wfa_syntax::{Automaton, Document, Span};

use crate::Place;
use crate::analysis::Succession;
use crate::verdicts::Subject;

pub(crate) struct Unit {
    pub(crate) path: Arc<Path>,
    pub(crate) document: Document,
    /// For each automaton, unless it has errors.
    pub(crate) subjects: Vec<Option<Arc<Subject>>>,
}

impl Unit {
    /// Keeps the results for each automaton whose meaning is as in `earlier`, and retires the others.
    pub(crate) fn new(path: &Path, document: Document, earlier: Option<&Self>, succession: Succession) -> Self {
        let mut old: FxHashMap<_, _> =
            earlier.iter().flat_map(|it| it.sound()).map(|(automaton, subject)| (&automaton.name, subject)).collect();
        let subject = |automaton: &Automaton| {
            let model = automaton.model.clone()?;
            let study = match old.remove(&automaton.name) {
                Some(old) if Arc::ptr_eq(old.study.model(), &model) => return Some(old.clone()),
                Some(old) => {
                    succession.retire(&old.task);
                    Study::after(&old.study, model)
                }
                None => Study::new(model),
            };
            Some(Arc::new(Subject::new(Arc::new(study))))
        };
        let subjects = document.automata().iter().map(subject).collect();
        old.values().for_each(|subject| succession.retire(&subject.task));
        Self { path: path.into(), document, subjects }
    }

    /// The same, with the questions that were left undecided asked again.
    pub(super) fn retried(&self) -> Self {
        let again = |subject: &Arc<Subject>| match subject.verdicts.can_improve() || subject.task.is_pending() {
            true => Arc::new(Subject::new(subject.study.clone())),
            false => subject.clone(),
        };
        let subjects = self.subjects.iter().map(|subject| subject.as_ref().map(again)).collect();
        Self { path: self.path.clone(), document: self.document.clone(), subjects }
    }

    /// The automata that have no errors.
    pub(crate) fn sound(&self) -> impl Iterator<Item = (&Automaton, &Arc<Subject>)> {
        let both = self.document.automata().iter().zip(&self.subjects);
        both.filter_map(|(automaton, subject)| Some((automaton, subject.as_ref()?)))
    }

    pub(crate) fn place(&self, span: Span) -> Place {
        Place { path: self.path.clone(), text: self.document.text().clone(), span }
    }
}
