//! One version of one file and its imports, with the results that are known so far.

mod diagnostics;
mod parts;
mod report;
mod stale;
mod standalone;
mod style;
mod ties;
mod unmatched;

use std::path::Path;
use std::sync::Arc;

pub use parts::Blamed;
use rustc_hash::FxHashMap;
use stale::Stale;
use wfa_syntax::{Assert, Automaton, Document, Predicate, Problem};

use crate::host::Host;
use crate::source::{Binding, Scope, SourceFile, Succession, Traces, operands};
use crate::verdicts::{Audience, AutomatonCheck, Expected, Job, Limits, NoAnswer, Outcome, Task, Terms, decide};

/// The amount of work that a version of a file could not reuse from the previous version.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize)]
pub struct Rework {
    /// The number of lines that were parsed.
    pub lines: usize,
    /// The number of automata whose verdicts have to be computed.
    pub automata: usize,
    /// The number of assertions that have to be decided.
    pub assertions: usize,
}

pub(crate) type Decision = Result<Outcome, NoAnswer>;

/// The operands and the task of an assertion that has no errors.
pub(crate) struct AssertionCheck {
    /// The subject and the automaton that the subject is compared with. If the assertion is not a comparison, both
    /// entries are the subject.
    pub(crate) operands: [Binding; 2],
    /// The assertion's tokens without their layout, which identify the assertion across edits.
    words: String,
    pub(crate) task: Arc<Task<Arc<Decision>>>,
    /// The last decision on an assertion with the same `words` in an earlier version. It is shown until `task` ends.
    pub(crate) stale: Option<Arc<Decision>>,
}

/// A parsed file and its results. Dropping an `Analysis` cancels the jobs that no other analysis needs.
pub struct Analysis {
    pub(crate) file: Arc<SourceFile>,
    pub(crate) scope: Scope,
    terms: Terms,
    /// The check of each assertion, or the assertion's error. `Err(None)` means that the error is reported elsewhere.
    assertions: Vec<Result<AssertionCheck, Option<Problem>>>,
    /// The faults that the assertions already state, keyed by the automaton's name.
    expected: FxHashMap<String, Expected>,
    stale: Stale,
    traces: Traces,
    rework: Rework,
}

impl Analysis {
    pub(crate) fn of(
        file: Arc<SourceFile>,
        scope: Scope,
        terms: Terms,
        earlier: Option<&Self>,
        succession: Succession,
    ) -> Self {
        let document = &file.document;
        let assertions = assertion_checks(document, &scope, earlier, succession);
        let is_new = earlier.is_none_or(|earlier| !Arc::ptr_eq(earlier.document().text(), document.text()));
        let rework = Rework {
            lines: if is_new { document.work().lines_parsed } else { 0 },
            automata: file.sound().filter(|(_, check)| !check.task.has_started()).count(),
            assertions: assertions.iter().flatten().filter(|check| !check.task.has_started()).count(),
        };
        let stale = earlier.map(|earlier| earlier.stale_for(&file)).unwrap_or_default();
        let mut expected = FxHashMap::<_, Expected>::default();
        for Assert { subject, predicate, negated, .. } in document.asserts() {
            match *predicate {
                Predicate::Is(property) if *negated => {
                    expected.entry(subject.text.clone()).or_default().denied.push(property)
                }
                Predicate::HasNoTies => expected.entry(subject.text.clone()).or_default().has_ties = Some(*negated),
                _ => {}
            }
        }
        Self { file, scope, terms, assertions, expected, stale, traces: Traces::default(), rework }
    }

    pub fn path(&self) -> &Path {
        &self.file.path
    }

    /// The parsed text.
    pub fn document(&self) -> &Document {
        &self.file.document
    }

    /// The time and memory that each question about this file may use.
    pub fn limits(&self) -> Limits {
        self.terms.limits
    }

    pub fn rework(&self) -> Rework {
        self.rework
    }

    /// Iterates over the automata that the file can name, its own first. Each comes with its name and with the document
    /// that it is written in.
    pub fn automata(&self) -> impl Iterator<Item = (&str, &Automaton, &Document)> {
        self.scope.automata.iter().map(|it| (it.name.as_str(), it.automaton(), &it.file.document))
    }

    /// Returns the jobs that have not been handed out yet. A job calls `on_progress` whenever it has a new result but
    /// has not finished.
    pub fn jobs(&self, on_progress: &Arc<dyn Fn() + Send + Sync>) -> Vec<Job> {
        let Terms { limits, audience, host, .. } = &self.terms;
        // `room` is the memory that each automaton may keep for the next edit. Together, a file's automata keep no more
        // than the limit for one question.
        let room = if *audience == Audience::Editor { limits.bytes() / self.file.checks.len().max(1) } else { 0 };
        let unstarted = self.checked().filter(|(_, check)| !check.task.has_started());
        let automata = unstarted.filter_map(|(_, check)| check.job(&self.terms, room, on_progress.clone()));
        let assertions = self.asked().filter(|(_, it)| !it.task.has_started()).filter_map(|(assertion, check)| {
            let [subject, other] = check.operands.each_ref().map(|it| it.machine().cloned());
            let (machines, assertion) = ([subject?, other?], assertion.clone());
            let (declarations, style) =
                (check.operands[0].automaton().declarations.clone(), self.style_of(&check.operands[0]));
            // The terminal says nothing about an assertion that holds.
            let wants_tightness = *audience > Audience::Terminal;
            check.task.job(*limits, host, move |budget| {
                let decision = decide(&assertion, &declarations, [&machines[0], &machines[1]], style, &budget());
                let tightened = |it: Outcome| {
                    if wants_tightness { it.with_tightness(&assertion, &machines[0], budget()) } else { it }
                };
                let decision = decision.map(tightened);
                machines.iter().filter_map(|it| it.known()).for_each(|it| it.study.release_beyond(room));
                Arc::new(decision)
            })
        });
        automata.chain(assertions).collect()
    }

    /// How many jobs have yet to finish.
    pub fn pending(&self) -> usize {
        self.checked().filter(|(_, check)| check.task.is_pending()).count()
            + self.asked().filter(|(_, check)| check.task.is_pending()).count()
    }

    /// Cancels the jobs. Their unanswered questions come out as undecided.
    pub fn cancel(&self) {
        self.checked().for_each(|(_, check)| check.task.cancel());
        self.asked().for_each(|(_, check)| check.task.cancel());
    }

    /// Whether some assertion came out as undecided. `show` lines do not count.
    pub fn has_undecided_assertion(&self) -> bool {
        self.asked().any(|(assertion, check)| check.is_undecided() && !assertion.predicate.is_shown())
    }

    pub(crate) fn host(&self) -> &dyn Host {
        &*self.terms.host
    }

    /// The file's own automata that have no errors.
    pub(crate) fn checked(&self) -> impl Iterator<Item = (&Automaton, &AutomatonCheck)> {
        self.file.sound().map(|(automaton, check)| (automaton, &**check))
    }

    pub(crate) fn checked_at(&self, offset: u32) -> Option<(&Automaton, &AutomatonCheck)> {
        self.checked().find(|(automaton, _)| automaton.block.cover(automaton.header).touches(offset))
    }

    /// The assertions that have no errors, each with its check.
    pub(crate) fn asked(&self) -> impl Iterator<Item = (&Assert, &AssertionCheck)> {
        let both = self.document().asserts().iter().zip(&self.assertions);
        both.filter_map(|(assertion, check)| Some((assertion, check.as_ref().ok()?)))
    }
}

/// Creates the check of each assertion in `document`. A task of `earlier` is reused if its assertion has the same
/// tokens and is about unchanged automata. The other tasks of `earlier` are retired.
fn assertion_checks(
    document: &Document,
    scope: &Scope,
    earlier: Option<&Analysis>,
    succession: Succession,
) -> Vec<Result<AssertionCheck, Option<Problem>>> {
    let mut old = FxHashMap::<&str, Vec<&AssertionCheck>>::default();
    for (_, check) in earlier.iter().flat_map(|earlier| earlier.asked()) {
        old.entry(&check.words).or_default().push(check);
    }
    let mut checks = Vec::new();
    for assertion in document.asserts() {
        checks.push(operands(scope, assertion).map(|operands| {
            let words = words(document, assertion);
            let before = old.get_mut(words.as_str()).and_then(Vec::pop);
            let is_retried = |it: &AssertionCheck| succession == Succession::Retry && it.outcome().is_none();
            let kept = before.filter(|it| it.is_about(&operands) && !is_retried(it));
            before.filter(|_| kept.is_none()).inspect(|it| succession.retire(&it.task));
            let stale = before.and_then(|it| it.task.result().or(it.stale.as_ref()).cloned());
            AssertionCheck {
                operands,
                words,
                task: kept.map_or_else(|| Arc::new(Task::new()), |it| it.task.clone()),
                stale,
            }
        }));
    }
    old.values().flatten().for_each(|check| succession.retire(&check.task));
    checks
}

impl AssertionCheck {
    /// Returns the assertion's outcome, or `None` if the job has not finished or found neither a yes nor a no.
    pub(crate) fn outcome(&self) -> Option<&Outcome> {
        self.task.result()?.as_ref().as_ref().ok()
    }

    fn is_undecided(&self) -> bool {
        self.task.result().is_some_and(|decision| matches!(**decision, Err(NoAnswer::Unknown(_))))
    }

    /// Whether this check's decision is also valid for `operands`: their machines get the same verdicts, and the
    /// subject has the same declarations. The caller compares the assertion's tokens.
    fn is_about(&self, operands: &[Binding; 2]) -> bool {
        let is_same = |(old, new): (&Binding, &Binding)| {
            old.machine().zip(new.machine()).is_some_and(|(old, new)| old.has_verdicts_of(new))
        };
        self.operands.iter().zip(operands).all(is_same)
            && self.operands[0].automaton().declarations == operands[0].automaton().declarations
    }
}

fn words(document: &Document, assertion: &Assert) -> String {
    let tokens = document.tokens(assertion.span).filter(|token| token.span.end <= assertion.span.end);
    let written = |span: wfa_syntax::Span| &document.text()[span.range()];
    // The same tokens ask another question once a constant has changed.
    let values = document
        .mentions(assertion.span)
        .iter()
        .filter_map(|it| document.visible_constants().value(&document.name_at(it.span)));
    tokens.map(|token| written(token.span).to_owned()).chain(values).map(|word| word + "\n").collect()
}
