//! One version of one text, with the results that are known so far.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use wfa_automata::Model;
use wfa_syntax::{Assertion, Automaton, Claim, Document, Name, Problem, closest, notation};

use crate::assertion::{Outcome, decide};
use crate::task::Task;
use crate::verdicts::Subject;
use crate::{Job, Limits};

/// An assertion that can be decided.
pub(crate) struct Question {
    /// The subject, and what it is compared with or else the subject again.
    automata: [usize; 2],
    pub(crate) task: Arc<Task<Outcome>>,
}

/// A parsed text and its results. Work that only a dropped analysis wanted is cancelled.
pub struct Analysis {
    pub(crate) document: Document,
    pub(crate) limits: Limits,
    /// For each automaton, unless it has errors.
    subjects: Vec<Option<Arc<Subject>>>,
    /// For each assertion: its question, or what is wrong with it, unless that is reported on its automaton.
    pub(crate) questions: Vec<Result<Question, Option<Problem>>>,
}

impl Analysis {
    /// Parses `text`. Verdicts come from running the [`jobs`](Self::jobs).
    pub fn new(text: impl Into<Arc<str>>, limits: Limits) -> Self {
        Self::build(Document::parse(text), limits, None)
    }

    /// The next version, which keeps every result whose meaning has not changed.
    #[must_use]
    pub fn update(&self, text: impl Into<Arc<str>>) -> Self {
        Self::build(self.document.update(text), self.limits, Some(self))
    }

    fn build(document: Document, limits: Limits, earlier: Option<&Self>) -> Self {
        let address = |subject: &Arc<Subject>| Arc::as_ptr(subject.study.model());
        let kept: FxHashMap<*const Model, _> =
            earlier.iter().flat_map(|earlier| earlier.subjects.iter().flatten()).map(|it| (address(it), it)).collect();
        let subject = |model: &Arc<Model>| match kept.get(&Arc::as_ptr(model)) {
            Some(&subject) => subject.clone(),
            None => Arc::new(Subject::new(model.clone())),
        };
        let subjects = document.automata().iter().map(|automaton| automaton.model.as_ref().map(subject)).collect();
        let mut analysis = Self { document, limits, subjects, questions: Vec::new() };
        let answered: FxHashMap<_, _> = earlier
            .iter()
            .flat_map(|old| old.asked().map(|(assertion, it)| (old.meaning(assertion, it.automata), it.task.clone())))
            .collect();
        let question = |assertion| {
            let automata = analysis.resolve(assertion)?;
            let task = answered.get(&analysis.meaning(assertion, automata)).cloned();
            Ok(Question { automata, task: task.unwrap_or_else(|| Arc::new(Task::new())) })
        };
        analysis.questions = analysis.document.assertions().iter().map(question).collect();
        analysis
    }

    /// All that an assertion's outcome depends on.
    fn meaning(&self, assertion: &Assertion, automata: [usize; 2]) -> impl std::hash::Hash + Eq + use<> {
        let automata = automata.map(|index| &self.document.automata()[index]);
        let models = automata.map(|automaton| automaton.model.as_ref().map(Arc::as_ptr));
        (models, automata[0].declarations.clone(), self.document.text()[assertion.span.range()].to_owned())
    }

    fn find(&self, name: &Name) -> Result<usize, Option<Problem>> {
        let automata = self.document.automata();
        let Some(index) = automata.iter().position(|automaton| automaton.name == name.text) else {
            let similar = closest(&name.text, automata.iter().map(|automaton| automaton.name.as_str()));
            let message = format!("There is no automaton `{}`.", notation::name(&name.text));
            let problem = Problem::error("unknown-automaton", name.span, message);
            return Err(Some(problem.suggesting(similar.map(notation::automaton_name))));
        };
        Ok(index)
    }

    fn resolve(&self, assertion: &Assertion) -> Result<[usize; 2], Option<Problem>> {
        let (automata, index) = (self.document.automata(), self.find(&assertion.subject)?);
        let Automaton { model, declarations, .. } = &automata[index];
        let measure = model.as_ref().ok_or(None)?.measure();
        let refuse = |code, message: String| Err(Some(Problem::error(code, assertion.body, message)));
        match &assertion.claim {
            Claim::AtMost(_) | Claim::AtLeast(_) if !measure.is_ordered() => {
                refuse("invalid-assertion", format!("Values under `{measure}` have no order. Only `==` compares them."))
            }
            Claim::AtMost(name) | Claim::AtLeast(name) | Claim::Equals(name) => {
                let other = self.find(name)?;
                match automata[other].model.as_ref().ok_or(None)?.measure() {
                    theirs if theirs == measure => Ok([index, other]),
                    theirs => refuse("invalid-assertion", format!("The measures differ: `{measure}` and `{theirs}`.")),
                }
            }
            Claim::Exists(..) | Claim::Forall(..) | Claim::Realizable(..) if !measure.is_ordered() => refuse(
                "invalid-assertion",
                format!("Values under `{measure}` have no order, so they meet no threshold."),
            ),
            Claim::Realizable(..) if declarations.inputs.is_empty() || declarations.outputs.is_empty() => refuse(
                "invalid-assertion",
                "A game needs an `inputs` line and an `outputs` line in the automaton.".into(),
            ),
            Claim::Value(_, literal) => literal.read(measure).map(|_| [index; 2]).map_err(Some),
            _ => Ok([index; 2]),
        }
    }

    /// The parsed text.
    pub fn document(&self) -> &Document {
        &self.document
    }

    /// The work that nobody has been given yet. A job calls `on_progress` when it has a result and goes on.
    pub fn jobs(&self, on_progress: &Arc<dyn Fn() + Send + Sync>) -> Vec<Job> {
        let verdicts = self.subjects().filter_map(|(_, subject)| subject.job(self.limits, on_progress.clone()));
        let assertions = self.asked().filter_map(|(assertion, question)| {
            let [study, other] =
                question.automata.map(|index| self.subjects[index].as_ref().map(|it| it.study.clone()));
            let (studies, assertion) = ([study?, other?], assertion.clone());
            let automaton = self.document.automata()[question.automata[0]].clone();
            question
                .task
                .job(self.limits, move |budget| decide(&assertion, &automaton, [&studies[0], &studies[1]], &budget()))
        });
        verdicts.chain(assertions).collect()
    }

    /// How many jobs have yet to finish.
    pub fn pending(&self) -> usize {
        self.subjects().filter(|(_, subject)| subject.task.is_pending()).count()
            + self.asked().filter(|(_, question)| question.task.is_pending()).count()
    }

    /// Whether an assertion came out as unknown.
    pub fn has_undecided_assertion(&self) -> bool {
        self.asked().any(|(_, question)| question.task.result().is_some_and(|outcome| outcome.holds.is_err()))
    }

    pub(crate) fn subjects(&self) -> impl Iterator<Item = (&Automaton, &Subject)> {
        let both = self.document.automata().iter().zip(&self.subjects);
        both.filter_map(|(automaton, subject)| Some((automaton, subject.as_deref()?)))
    }

    pub(crate) fn subject_at(&self, offset: u32) -> Option<(&Automaton, &Subject)> {
        self.subjects().find(|(automaton, _)| automaton.block.touches(offset))
    }

    pub(crate) fn asked(&self) -> impl Iterator<Item = (&Assertion, &Question)> {
        let both = self.document.assertions().iter().zip(&self.questions);
        both.filter_map(|(assertion, question)| Some((assertion, question.as_ref().ok()?)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_edit_reruns_only_what_changed_its_meaning() {
        let block = |name| {
            format!("automaton {name}: sum {{\n initial p\n final p\n p -> p : a | 1\n}}\nassert exists {name} > 3\n")
        };
        let text = block("A") + &block("B");
        let jobs = |analysis: &Analysis| analysis.jobs(&(Arc::new(|| {}) as _)).len();
        let first =
            Analysis::new(text.clone(), Limits { timeout: std::time::Duration::from_secs(60), max_memory_mib: 64 });
        assert_eq!(jobs(&first), 4);
        assert_eq!(jobs(&first.update(text.replace("| 1", "|   1 # note"))), 0);
        assert_eq!(jobs(&first.update(text.replacen("> 3", "> 4", 1))), 1);
        assert_eq!(jobs(&first.update(text.replacen("| 1", "| 2", 1))), 2);
    }
}
