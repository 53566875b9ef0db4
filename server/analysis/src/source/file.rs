//! One version of one file. Imports affect only the file's definitions, and only once the file has been linked.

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

/// How a new version of a file relates to the previous version.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Succession {
    Replace,
    /// The new version replaces the previous version, and the questions that were left undecided are asked again.
    Retry,
    /// The previous version stays in use, so its jobs keep running.
    Fork,
}

impl Succession {
    /// Cancels `task`, which the new version does not need, unless the previous version stays in use.
    pub(crate) fn retire<T: Send + Sync + 'static>(self, task: &Task<T>) {
        if self != Self::Fork {
            task.cancel();
        }
    }
}

/// The result of linking a file's definitions.
#[derive(Default)]
pub(crate) struct Links {
    /// The definitions that have no errors, keyed by their index among the file's automata.
    pub(crate) resolved: FxHashMap<usize, Resolved>,
    pub(crate) problems: Vec<Problem>,
    /// The first error in the file's imports. It may explain why a definition is unresolved although `problems` has no
    /// error for that definition.
    pub(crate) failed_import: Option<Problem>,
}

pub(crate) struct Resolved {
    /// The defined automaton, with the measure and the declarations that follow from its parts.
    pub(crate) automaton: Automaton,
    /// One entry for each term of the definition, in the same order.
    pub(crate) terms: Vec<ResolvedTerm>,
}

impl Resolved {
    /// Returns a problem for each `Mismatch` between the operands of an operator, placed on the operator's term. Only
    /// the operators that have been built so far are covered.
    pub(crate) fn mismatches(&self) -> Vec<Problem> {
        let terms = self.automaton.definition().into_iter().flat_map(|definition| &definition.terms);
        let of_term = |(term, own): (&Term, &ResolvedTerm)| {
            let TermKind::Operation(operator, operands) = &term.kind else { return Vec::new() };
            if *operator == wfa_automata::Operator::Sync {
                return Vec::from_iter(wording::family::partly_shared(&own.machine, term.span));
            }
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
    /// How deeply the term's operators are nested, counting those in the definitions that it names.
    pub(crate) depth: usize,
    /// How many copies of blocks and patterns the term's automaton holds side by side. For example, the union of a
    /// block with itself holds two.
    pub(crate) copies: u64,
    /// Whether some part comes from a QuAK file, which is about infinite words.
    pub(crate) has_quak_part: bool,
    /// The automaton that the term refers to, if the term is a name.
    pub(crate) referent: Option<Referent>,
}

/// The automaton that a name stands for.
#[derive(Clone)]
pub(crate) struct Referent {
    /// The file that holds the automaton, or `None` if that is the file in which the name is used.
    pub(crate) file: Option<Arc<SourceFile>>,
    pub(crate) index: usize,
}

#[derive(Clone)]
pub(crate) struct SourceFile {
    pub(crate) path: Arc<Path>,
    pub(crate) document: Document,
    /// The check of each automaton in `document`, or `None` for an automaton that has errors. A definition gets its
    /// check only when the file is linked.
    pub(crate) checks: Vec<Option<Arc<AutomatonCheck>>>,
    /// The file of the symbol table for the input labels, if a table was given or found.
    pub(crate) input_table: Option<Place>,
    /// What bare numeric labels stand for, if the import of this file says so.
    pub(crate) labels: Option<Labels>,
    pub(crate) links: Arc<Links>,
}

impl SourceFile {
    /// Creates a version of the file at `path`. An automaton whose meaning is the same as in `earlier` keeps its check,
    /// with the results. The other checks of `earlier` are retired.
    pub(crate) fn new(path: &Path, document: Document, earlier: Option<&Self>, succession: Succession) -> Self {
        let mut old: FxHashMap<_, _> =
            earlier.iter().flat_map(|it| it.sound()).map(|(automaton, check)| (&automaton.name, check)).collect();
        let check = |automaton: &Automaton| {
            if let Some(family) = automaton.family() {
                let is_same = old.get(&automaton.name).is_some_and(|old| old.machine.family() == Some(family));
                let kept = is_same.then(|| old.remove(&automaton.name)).flatten().cloned();
                return kept
                    .or_else(|| Some(Arc::new(AutomatonCheck::new(Arc::new(Machine::of_family(family.clone()))))));
            }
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

    /// Returns a copy of this file in which each check that is unfinished, or ran out of budget, starts afresh.
    pub(crate) fn retried(&self) -> Self {
        let again = |check: &Arc<AutomatonCheck>| match check.is_worth_retrying() {
            true => Arc::new(AutomatonCheck::new(check.machine.clone())),
            false => check.clone(),
        };
        let checks = self.checks.iter().map(|check| check.as_ref().map(again)).collect();
        Self { checks, ..self.clone() }
    }

    /// Iterates over the automata that have no errors, each with its check.
    pub(crate) fn sound(&self) -> impl Iterator<Item = (&Automaton, &Arc<AutomatonCheck>)> {
        self.checks.iter().enumerate().filter_map(|(index, check)| Some((self.automaton(index), check.as_ref()?)))
    }

    pub(crate) fn automaton(&self, index: usize) -> &Automaton {
        self.links.resolved.get(&index).map_or(self.as_written(index), |it| &it.automaton)
    }

    /// The automaton at `index` before it is linked. After the file's automata come the expressions in its assertions,
    /// which are linked like definitions but have no checks, since only the assertion's question is asked of them.
    pub(crate) fn as_written(&self, index: usize) -> &Automaton {
        let named = self.document.automata();
        named.get(index).unwrap_or_else(|| &self.document.expressions()[index - named.len()])
    }

    /// The number of the file's automata and expressions.
    pub(crate) fn count(&self) -> usize {
        self.checks.len() + self.document.expressions().len()
    }

    pub(crate) fn has_definitions(&self) -> bool {
        (0..self.count()).any(|index| self.as_written(index).definition().is_some())
    }

    /// Returns the index of `automaton` among this file's automata, or `None` if it is not a definition.
    pub(crate) fn index_of_definition(&self, automaton: &Automaton) -> Option<usize> {
        self.index_of_name(automaton.name_span).filter(|_| automaton.definition().is_some())
    }

    /// Returns the definition whose name is at `span`, with its check, unless the definition has errors.
    pub(crate) fn definition_named_at(&self, span: Span) -> Option<(&Automaton, &AutomatonCheck)> {
        let index = self.index_of_name(span)?;
        Some((&self.links.resolved.get(&index)?.automaton, self.checks.get(index)?.as_deref()?))
    }

    pub(crate) fn index_of_name(&self, span: Span) -> Option<usize> {
        let find = |all: &[Automaton]| all.binary_search_by_key(&span, |it| it.name_span).ok();
        find(self.document.automata()).or_else(|| Some(self.checks.len() + find(self.document.expressions())?))
    }

    /// Whether the automaton at `index` comes from a QuAK file, or is built from a part that does.
    pub(crate) fn is_from_quak(&self, index: usize) -> bool {
        self.document.reading().format == Format::Quak
            || self.links.resolved.get(&index).is_some_and(|it| it.whole().has_quak_part)
    }

    /// Returns the style in which messages show the labels and numbers of `automaton`, which belongs to this file. The
    /// import's choice in `self.labels` takes precedence over `labels`.
    pub(crate) fn style(&self, automaton: &Automaton, labels: Option<Labels>) -> Style {
        let resolved = self.index_of_definition(automaton).and_then(|index| self.links.resolved.get(&index));
        resolved.map_or_else(|| self.document.style(automaton, self.labels.or(labels)), |it| it.whole().style)
    }

    pub(crate) fn place(&self, span: Span) -> Place {
        Place { path: self.path.clone(), text: self.document.text().clone(), span }
    }
}
