//! The diagnostics, for the editor and the command line alike.

use wfa_automata::{EdgeId, Usefulness, Verdict};
use wfa_syntax::{Automaton, Problem, Property, Severity, Span, notation};

use crate::verdicts::Subject;
use crate::verdicts::assertion::Outcome;
use crate::{Analysis, stale, wording};

/// The most hints of one kind, or places of one run, for one automaton.
const MOST_PLACES: usize = 50;
/// The hints of one kind that a file's automata share, since every edit sends them all again.
const MOST_HINTS: usize = 400;

impl Analysis {
    /// The problems known so far, in the order of the text. Those that an edit has put in doubt say so.
    pub fn diagnostics(&self) -> Vec<Problem> {
        let marked = |problem: Problem| Problem { message: format!("{}{}", stale::MARK, problem.message), ..problem };
        let mut problems = Vec::from_iter(self.reading_problems().cloned());
        problems.extend(self.questions.iter().filter_map(|question| question.as_ref().err()?.clone()));
        for (automaton, subject) in self.subjects() {
            problems.extend(self.findings(automaton, subject));
            problems.extend(self.stale_findings(automaton, subject).cloned().map(marked));
        }
        for (assertion, question) in self.asked() {
            let problem = |outcome: &Outcome| match (outcome.holds, &outcome.explanation) {
                (Ok(true), _) => None,
                (Ok(false), message) => Some(Problem::error("assertion-failed", assertion.body, message)),
                (Err(_), message) => {
                    Some(Problem::warning("undecided", assertion.body, format!("Undecided. {message}")))
                }
            };
            problems.extend(match question.task.result() {
                Some(outcome) => problem(outcome),
                None if question.task.has_panicked() => Some(internal_error(assertion.body)),
                None => question.stale.as_deref().and_then(problem).map(marked),
            });
        }
        problems.sort_by_key(|problem| (problem.span.start, problem.severity));
        problems
    }

    /// What is wrong with the text and its imports, which takes no job to find.
    pub fn reading_problems(&self) -> impl Iterator<Item = &Problem> {
        self.scope.problems.iter().chain(self.document().problems())
    }

    /// The earlier version's findings, for the verdicts that have not come yet.
    pub(crate) fn stale_findings(&self, automaton: &Automaton, subject: &Subject) -> impl Iterator<Item = &Problem> {
        let (verdicts, is_pending) = (&subject.verdicts, subject.task.is_pending());
        let awaited = [verdicts.functional.get().is_none(), verdicts.determinizable.get().is_none()];
        let stale =
            self.stale.get(&automaton.name).filter(|_| is_pending).into_iter().flat_map(|stale| &stale.problems);
        stale
            .filter(move |it| awaited[usize::from(["not-twinned", "nondeterministic", "undecided"].contains(&it.code))])
    }

    pub(crate) fn findings(&self, automaton: &Automaton, subject: &Subject) -> Vec<Problem> {
        let mut problems = Vec::new();
        self.about_automaton(automaton, subject, &mut problems);
        problems
    }

    fn about_automaton(&self, automaton: &Automaton, subject: &Subject, problems: &mut Vec<Problem>) {
        let (model, verdicts, map) = (&**subject.study.model(), &subject.verdicts, &automaton.map);
        problems.extend(subject.task.has_panicked().then(|| internal_error(automaton.name_span)));
        if let Some(cycle) = verdicts.unbounded_cycle.get() {
            let message = "This ε-cycle improves the value with every round, so words through it have no value.";
            problems.extend(
                cycle
                    .iter()
                    .take(MOST_PLACES)
                    .map(|&id| Problem::error("unbounded-epsilon-cycle", map.edge(id), message)),
            );
        }
        let Some(functional) = verdicts.functional.get() else { return };
        let most_hints = (MOST_HINTS / self.unit.subjects.len()).clamp(2, MOST_PLACES);
        // Each diagnostic below appears only where such an assertion holds.
        let expected = |property| self.denied.get(&automaton.name).is_some_and(|denied| denied.contains(&property));
        if let (Verdict::No(witness), false) = (functional, expected(Property::Functional)) {
            let accepted = automaton.declarations.combine && model.measure().is_ordered();
            let severity = if accepted { Severity::Information } else { Severity::Warning };
            let message = format!("{} The runs part here.", wording::two_runs(model, witness));
            let labels =
                witness.values.each_ref().map(|value| format!("the run worth {}", notation::weight(model, value)));
            let template = Problem::new(severity, "non-functional", automaton.name_span, message);
            blame(template, automaton, witness.parting(), &witness.runs, &labels, problems);
        }
        if let Some(Verdict::No(drift)) = verdicts.twinned.get()
            && let Some(determinizable) = verdicts.determinizable.get()
            && !(expected(Property::Twinned)
                || expected(Property::Determinizable) && determinizable.holds() == Some(false))
        {
            let consequence = match determinizable {
                Verdict::Yes(()) => "A deterministic form exists all the same.",
                Verdict::No(_) => "No deterministic form exists.",
                Verdict::Unknown(_) => "Whether a deterministic form exists is unknown.",
            };
            let message = format!("{} {consequence}", wording::drift(model, drift));
            let labels = drift.states.map(|state| format!("the loop at {}", wording::state(model, state)));
            let template = Problem::new(Severity::Information, "not-twinned", automaton.name_span, message);
            blame(
                template,
                automaton,
                drift.cycle_runs.each_ref().map(|run| run[0]),
                &drift.cycle_runs,
                &labels,
                problems,
            );
        }
        if matches!(verdicts.determinizable.get(), Some(Verdict::Yes(()))) && !expected(Property::Deterministic) {
            for (clash, &id) in
                model.clashes().flat_map(|clash| clash.iter().map(move |id| (clash, id))).take(most_hints)
            {
                let message = format!("{} A deterministic form exists.", wording::clash(model, clash));
                problems.push(Problem::new(Severity::Hint, "nondeterministic", map.edge(id), message));
            }
        }
        let useless = (0..).zip(subject.study.usefulness()).filter(|(_, it)| **it != Usefulness::Useful);
        for (state, usefulness) in useless.take(most_hints) {
            let why = if *usefulness == Usefulness::Unreachable { "is unreachable" } else { "cannot accept" };
            let message = format!("State {} {why}.", wording::state(model, state));
            problems.push(Problem::new(Severity::Hint, "useless-state", map.state(state), message));
        }
        if let Some((property, limit)) = verdicts.stopped() {
            let (name, why) = (notation::name(&automaton.name), wording::describe_reason(limit.into()));
            problems.push(Problem::warning(
                "undecided",
                automaton.name_span,
                format!("Whether {name} is {property} is undecided. {why}"),
            ));
        }
    }
}

fn internal_error(span: Span) -> Problem {
    Problem::error("internal-error", span, "The analysis failed here, so there is no verdict. This is a bug in wfa.")
}

/// Puts `template` on one edge of each run, with both runs as related places.
fn blame(
    mut template: Problem,
    automaton: &Automaton,
    edges: [EdgeId; 2],
    runs: &[Vec<EdgeId>; 2],
    labels: &[String; 2],
    problems: &mut Vec<Problem>,
) {
    for (run, label) in runs.iter().zip(labels) {
        // Entries that both runs share say nothing, and would crowd the hover.
        let is_telling = |id: &&EdgeId| {
            automaton.model.iter().any(|it| it.edge(**id).is_transition()) || runs.iter().any(|run| !run.contains(id))
        };
        let steps = run.iter().filter(is_telling).take(MOST_PLACES).enumerate();
        template
            .related
            .extend(steps.map(|(index, &id)| (automaton.map.edge(id), format!("step {} of {label}", index + 1))));
    }
    let mut spans = edges.map(|id| automaton.map.edge(id)).to_vec();
    spans.dedup();
    problems.extend(spans.into_iter().map(|span| Problem { span, ..template.clone() }));
}
