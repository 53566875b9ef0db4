//! One version of one file. Only its definitions depend on what it imports, once it is linked.

use std::path::Path;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use wfa_syntax::{Automaton, Declarations, Document, Format, Labels, Problem, Span, Style, Term, TermKind};

use crate::verdicts::{AutomatonCheck, Machine, Task};
use crate::wording;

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

/// What a file's definitions have come to.
#[derive(Default)]
pub(crate) struct Links {
    /// Those without errors, by their places among the automata.
    pub(crate) resolved: FxHashMap<usize, Resolved>,
    pub(crate) problems: Vec<Problem>,
    /// An error of the file's imports, which may be why a definition has none of its own.
    pub(crate) failed_import: Option<Problem>,
}

pub(crate) struct Resolved {
    /// With the measure and the declarations that its parts give it.
    pub(crate) automaton: Automaton,
    /// For each term of its definition.
    pub(crate) terms: Vec<ResolvedTerm>,
}

impl Resolved {
    /// What the operators that have been built so far have lost, each on its term.
    pub(crate) fn mismatches(&self) -> Vec<Problem> {
        let terms = self.automaton.definition().into_iter().flat_map(|definition| &definition.terms);
        let of_term = |(term, own): (&Term, &ResolvedTerm)| {
            let TermKind::Operation(_, operands) = &term.kind else { return Vec::new() };
            wording::mismatches(
                &own.machine,
                &Vec::from_iter(operands.iter().map(|&at| self.terms[at].style)),
                term.span,
            )
        };
        terms.zip(&self.terms).flat_map(of_term).collect()
    }

    pub(crate) fn whole(&self) -> &ResolvedTerm {
        &self.terms[self.terms.len() - 1]
    }
}

#[derive(Clone)]
pub(crate) struct ResolvedTerm {
    pub(crate) machine: Arc<Machine>,
    pub(crate) style: Style,
    pub(crate) declarations: Arc<Declarations>,
    /// How deeply its operators are nested.
    pub(crate) depth: usize,
    /// How many copies of blocks and patterns it holds side by side.
    pub(crate) copies: u64,
    /// Whether some part comes from a QuAK file, which is about infinite words.
    pub(crate) has_quak_part: bool,
    /// For a name.
    pub(crate) referent: Option<Referent>,
}

/// The automaton that a name stands for.
#[derive(Clone)]
pub(crate) struct Referent {
    /// `None` for the file that has the name.
    pub(crate) file: Option<Arc<SourceFile>>,
    pub(crate) index: usize,
}

#[derive(Clone)]
pub(crate) struct SourceFile {
    pub(crate) path: Arc<Path>,
    pub(crate) document: Document,
    /// For each automaton, unless it has errors.
    pub(crate) checks: Vec<Option<Arc<AutomatonCheck>>>,
    /// The file of the symbol table that was given for its inputs.
    pub(crate) input_table: Option<Place>,
    /// What its import says that bare numbers stand for.
    pub(crate) labels: Option<Labels>,
    pub(crate) links: Arc<Links>,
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
        Self { path: path.into(), document, checks, input_table: None, labels: None, links: Arc::default() }
    }

    /// The same, with the questions that were left undecided asked again.
    pub(crate) fn retried(&self) -> Self {
        let again = |check: &Arc<AutomatonCheck>| match check.is_worth_retrying() {
            true => Arc::new(AutomatonCheck::new(check.machine.clone())),
            false => check.clone(),
        };
        let checks = self.checks.iter().map(|check| check.as_ref().map(again)).collect();
        Self { checks, ..self.clone() }
    }

    /// The automata that have no errors.
    pub(crate) fn sound(&self) -> impl Iterator<Item = (&Automaton, &Arc<AutomatonCheck>)> {
        self.checks.iter().enumerate().filter_map(|(index, check)| Some((self.automaton(index), check.as_ref()?)))
    }

    pub(crate) fn automaton(&self, index: usize) -> &Automaton {
        self.links.resolved.get(&index).map_or(&self.document.automata()[index], |it| &it.automaton)
    }

    pub(crate) fn has_definitions(&self) -> bool {
        self.document.automata().iter().any(|automaton| automaton.definition().is_some())
    }

    /// The place of one of its automata, if that has a definition.
    pub(crate) fn index_of_definition(&self, automaton: &Automaton) -> Option<usize> {
        self.index_of_name(automaton.name_span).filter(|_| automaton.definition().is_some())
    }

    /// The definition without errors whose name is at `span`.
    pub(crate) fn definition_named_at(&self, span: Span) -> Option<(&Automaton, &AutomatonCheck)> {
        let index = self.index_of_name(span)?;
        Some((&self.links.resolved.get(&index)?.automaton, self.checks[index].as_deref()?))
    }

    fn index_of_name(&self, span: Span) -> Option<usize> {
        self.document.automata().binary_search_by_key(&span, |it| it.name_span).ok()
    }

    /// Whether the automaton at `index` is a QuAK file's, or is built from one.
    pub(crate) fn is_from_quak(&self, index: usize) -> bool {
        self.document.reading().format == Format::Quak
            || self.links.resolved.get(&index).is_some_and(|it| it.whole().has_quak_part)
    }

    /// How to speak of one of its automata.
    pub(crate) fn style(&self, automaton: &Automaton, labels: Option<Labels>) -> Style {
        let resolved = self.index_of_definition(automaton).and_then(|index| self.links.resolved.get(&index));
        resolved.map_or_else(|| self.document.style(automaton, self.labels.or(labels)), |it| it.whole().style)
    }

    pub(crate) fn place(&self, span: Span) -> Place {
        Place { path: self.path.clone(), text: self.document.text().clone(), span }
    }
}
