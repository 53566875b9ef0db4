//! One version of one file and its imports, with the results that are known so far.

use std::path::Path;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use wfa_syntax::{Assertion, Automaton, Claim, Document, Problem, Property, Span};

use crate::stale::Stale;
use crate::verdicts::assertion::{Outcome, decide};
use crate::verdicts::{Subject, Task, operands};
use crate::workspace::{Scope, Unit, Visible};
use crate::{Audience, Job, Limits};

/// A span in some file.
#[derive(Clone, Debug)]
pub struct Place {
    pub path: Arc<Path>,
    /// The file's whole text.
    pub text: Arc<str>,
    pub span: Span,
}

/// What one version could not take over from the version before.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize)]
pub struct Rework {
    /// The lines that were parsed.
    pub lines: usize,
    /// The automata whose verdicts are worked out.
    pub automata: usize,
    /// The assertions that are decided.
    pub assertions: usize,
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

/// An assertion that can be decided.
pub(crate) struct Question {
    /// The subject, and what it is compared with or else the subject again.
    pub(crate) automata: [Visible; 2],
    /// The assertion, whatever its layout.
    words: String,
    pub(crate) task: Arc<Task<Arc<Outcome>>>,
    /// The outcome of the same words about earlier automata.
    pub(crate) stale: Option<Arc<Outcome>>,
}

/// A parsed file and its results. Work that only a dropped analysis wanted is cancelled.
pub struct Analysis {
    pub(crate) unit: Arc<Unit>,
    pub(crate) scope: Scope,
    terms: (Limits, Audience),
    /// For each assertion: its question, or what is wrong with it, unless that is reported elsewhere.
    pub(crate) questions: Vec<Result<Question, Option<Problem>>>,
    /// For each automaton's name, the properties that assertions say it lacks.
    pub(crate) denied: FxHashMap<String, Vec<Property>>,
    pub(crate) stale: FxHashMap<String, Stale>,
    rework: Rework,
}

impl Analysis {
    pub(crate) fn of(
        unit: Arc<Unit>,
        scope: Scope,
        terms: (Limits, Audience),
        earlier: Option<&Self>,
        succession: Succession,
    ) -> Self {
        let mut old = FxHashMap::<&str, Vec<&Question>>::default();
        for (_, question) in earlier.iter().flat_map(|earlier| earlier.asked()) {
            old.entry(&question.words).or_default().push(question);
        }
        let document = &unit.document;
        let question = |assertion: &Assertion| {
            let (automata, words) = (operands(&scope, assertion)?, words(document, assertion));
            let before = old.get_mut(words.as_str()).and_then(Vec::pop);
            let is_settled = |it: &Question| it.task.result().is_some_and(|outcome| outcome.holds.is_ok());
            let kept =
                before.filter(|it| it.is_about(&automata) && (succession != Succession::Retry || is_settled(it)));
            before.filter(|_| kept.is_none()).inspect(|it| succession.retire(&it.task));
            let stale = before.and_then(|it| it.task.result().or(it.stale.as_ref()).cloned());
            Ok(Question {
                automata,
                words,
                task: kept.map_or_else(|| Arc::new(Task::new()), |it| it.task.clone()),
                stale,
            })
        };
        let questions: Vec<_> = document.assertions().iter().map(question).collect();
        old.values().flatten().for_each(|question| succession.retire(&question.task));
        let is_new = earlier.is_none_or(|earlier| !Arc::ptr_eq(earlier.document().text(), document.text()));
        let rework = Rework {
            lines: if is_new { document.work().lines_parsed } else { 0 },
            automata: unit.sound().filter(|(_, subject)| !subject.task.has_started()).count(),
            assertions: questions.iter().flatten().filter(|question| !question.task.has_started()).count(),
        };
        let stale = earlier.map(|earlier| Stale::of(earlier, &unit)).unwrap_or_default();
        let mut denied = FxHashMap::<_, Vec<_>>::default();
        for assertion in document.assertions().iter().filter(|assertion| assertion.negated) {
            if let Claim::Is(property) = assertion.claim {
                denied.entry(assertion.subject.text.clone()).or_default().push(property);
            }
        }
        Self { unit, scope, terms, questions, denied, stale, rework }
    }

    pub fn path(&self) -> &Path {
        &self.unit.path
    }

    /// The parsed text.
    pub fn document(&self) -> &Document {
        &self.unit.document
    }

    /// What each of its questions may spend.
    pub fn limits(&self) -> Limits {
        self.terms.0
    }

    pub fn rework(&self) -> Rework {
        self.rework
    }

    /// The automata that the file can name, its own first, each with the text that it is written in.
    pub fn automata(&self) -> impl Iterator<Item = (&str, &Automaton, &Document)> {
        self.scope.automata.iter().map(|it| (it.name.as_str(), it.automaton(), &it.unit.document))
    }

    /// The work that nobody has been given yet. A job calls `on_progress` when it has a result and goes on.
    pub fn jobs(&self, on_progress: &Arc<dyn Fn() + Send + Sync>) -> Vec<Job> {
        let (limits, audience) = self.terms;
        // Together, a file's automata keep no more than one question may use.
        let room = if audience == Audience::Editor { limits.bytes() / self.unit.subjects.len().max(1) } else { 0 };
        let unstarted = self.subjects().filter(|(_, subject)| !subject.task.has_started());
        let verdicts = unstarted.filter_map(|(_, subject)| subject.job(self.terms, room, on_progress.clone()));
        let assertions = self.asked().filter(|(_, it)| !it.task.has_started()).filter_map(|(assertion, question)| {
            let [study, other] = question.automata.each_ref().map(|it| it.subject().map(|it| it.study.clone()));
            let (studies, assertion) = ([study?, other?], assertion.clone());
            let declarations = question.automata[0].automaton().declarations.clone();
            question.task.job(limits, move |budget| {
                Arc::new(decide(&assertion, &declarations, [&studies[0], &studies[1]], &budget()))
            })
        });
        verdicts.chain(assertions).collect()
    }

    /// How many jobs have yet to finish.
    pub fn pending(&self) -> usize {
        self.subjects().filter(|(_, subject)| subject.task.is_pending()).count()
            + self.asked().filter(|(_, question)| question.task.is_pending()).count()
    }

    /// Stops the jobs, whose questions come out as undecided.
    pub fn cancel(&self) {
        self.subjects().for_each(|(_, subject)| subject.task.cancel());
        self.asked().for_each(|(_, question)| question.task.cancel());
    }

    /// Whether an assertion came out as unknown.
    pub fn has_undecided_assertion(&self) -> bool {
        self.asked().any(|(_, question)| question.task.result().is_some_and(|outcome| outcome.holds.is_err()))
    }

    pub(crate) fn subjects(&self) -> impl Iterator<Item = (&Automaton, &Subject)> {
        self.unit.sound().map(|(automaton, subject)| (automaton, &**subject))
    }

    pub(crate) fn subject_at(&self, offset: u32) -> Option<(&Automaton, &Subject)> {
        self.subjects().find(|(automaton, _)| automaton.block.touches(offset))
    }

    pub(crate) fn asked(&self) -> impl Iterator<Item = (&Assertion, &Question)> {
        let both = self.document().assertions().iter().zip(&self.questions);
        both.filter_map(|(assertion, question)| Some((assertion, question.as_ref().ok()?)))
    }
}

impl Question {
    /// The letters of the word that the outcome is about, if there is one and it is short.
    pub(crate) fn word(&self) -> Option<Vec<String>> {
        self.task.result()?.word.clone()
    }

    /// Whether all that the outcome depends on, beside the words, is the same for `automata`.
    fn is_about(&self, automata: &[Visible; 2]) -> bool {
        let model = |visible: &Visible| visible.automaton().model.as_ref().map(Arc::as_ptr);
        self.automata.iter().map(model).eq(automata.iter().map(model))
            && self.automata[0].automaton().declarations == automata[0].automaton().declarations
    }
}

fn words(document: &Document, assertion: &Assertion) -> String {
    let tokens = document.tokens(assertion.span).filter(|token| token.span.end <= assertion.span.end);
    tokens.flat_map(|token| [&document.text()[token.span.range()], "\n"]).collect()
}
