//! The diagnostics, for the editor and the command line alike.

use wfa_syntax::{Assert, Automaton, Code, Problem, Span, Style};

use super::parts::Blamed;
use super::{Analysis, AssertionCheck, Decision, stale};
use crate::source::label_warning;
use crate::verdicts::{AutomatonCheck, Expected, Finding, NoAnswer};
use crate::wording::{Blame, Numbers};

/// The most hints of one kind for one automaton.
const MOST_OWN_HINTS: usize = 50;
/// The number of hints of one kind that is divided among a file's automata. The total is limited because every edit
/// sends all the hints to the editor again.
const MOST_HINTS: usize = 400;

impl Analysis {
    /// Returns the problems that are known so far, in the order of the text. A problem from before the last edit is
    /// marked as stale while it is being checked again.
    pub fn diagnostics(&self) -> Vec<Problem> {
        let mut problems = Vec::from_iter(self.reading_problems().cloned());
        problems.extend(self.assertions.iter().filter_map(|check| check.as_ref().err()?.clone()));
        for (automaton, check) in self.checked() {
            problems.extend(self.findings(automaton, check));
            problems.extend(self.stale_findings(automaton, check).cloned().map(stale::marked));
        }
        problems.extend(self.unmatched_in_definitions());
        for (assertion, check) in self.asked() {
            problems.extend(self.unread_letters(assertion, check));
            problems.extend(Self::finite_words_note(assertion, check));
            problems.extend(label_warning(assertion, &check.operands));
            problems.extend(match check.task.result() {
                Some(_) => self.objection_and_parts(assertion, check).map(|(problem, _)| problem),
                None if check.task.has_panicked() => Some(internal_error(assertion.body)),
                None => check
                    .stale
                    .as_ref()
                    .and_then(|decision| self.objection(assertion, check, decision))
                    .map(stale::marked),
            });
        }
        problems.sort_by_key(|problem| (problem.span.start, problem.severity));
        problems
    }

    /// Returns the problems that were found in reading and linking the text and its imports. No job is needed to find
    /// them.
    pub fn reading_problems(&self) -> impl Iterator<Item = &Problem> {
        self.scope.problems.iter().chain(self.document().problems()).chain(&self.file.links.problems)
    }

    pub(super) fn findings(&self, automaton: &Automaton, check: &AutomatonCheck) -> Vec<Problem> {
        self.findings_and_parts(automaton, check, None).into_iter().map(|(problem, _)| problem).collect()
    }

    /// Returns the diagnostics for `automaton`, each with the places that its witness passes through in the parts. If
    /// `code` is given, only the diagnostics with that code are traced to their parts.
    pub(super) fn findings_and_parts(
        &self,
        automaton: &Automaton,
        check: &AutomatonCheck,
        code: Option<&str>,
    ) -> Vec<(Problem, Vec<Blamed>)> {
        let most = (MOST_HINTS / self.file.checks.len()).clamp(2, MOST_OWN_HINTS);
        let mut findings = check.findings(self.expected.get(&automaton.name).unwrap_or(&Expected::default()), most);
        // All findings about a definition are placed on its name, where `Nondeterministic` hints would crowd the other
        // findings. So such a hint is kept only if it is the first finding.
        if automaton.definition().is_some() {
            let mut place = 0..;
            findings.retain(|it| place.next() == Some(0) || !matches!(it, Finding::Nondeterministic(_)));
        }
        let style = if findings.is_empty() { Style::default() } else { self.style(automaton) };
        let blame = Blame { automaton, meaning: check.meaning(), style, is_wfa: self.document().is_wfa() };
        let problems =
            findings.iter().flat_map(|finding| blame.problems(finding).into_iter().map(move |it| (finding, it)));
        let mut problems = Vec::from_iter(problems.map(|(finding, problem)| {
            let meaning = check.meaning().filter(|_| code.is_none_or(|code| code == problem.code));
            self.blame_finding((automaton, meaning, style), finding, problem)
        }));
        if automaton.family().is_some() {
            // A line stands for many transitions, but gets each diagnostic once. Further witnesses differ in their messages.
            let mut seen = rustc_hash::FxHashSet::default();
            problems.retain(|(problem, _)| {
                let is_witness = problem.code == Code::NonFunctional
                    || problem.code == Code::NotTwinned
                    || problem.code == Code::UselessState;
                let line = wfa_syntax::line_at(self.document().text(), problem.span.start);
                seen.insert((
                    problem.code,
                    line,
                    problem.message.lines().next().filter(|_| is_witness).map(String::from),
                ))
            });
        }
        // One nondeterministic choice can have many edges, and each edge gets a hint, so the limit is applied again.
        let mut choices = 0;
        problems.retain(|(problem, _)| {
            choices += usize::from(problem.code == Code::Nondeterministic);
            choices <= most || problem.code != Code::Nondeterministic
        });
        let panic = check.task.has_panicked().then(|| internal_error(automaton.name_span));
        problems.extend(self.why_unbuilt(automaton, check).or(panic).map(|problem| (problem, Vec::new())));
        problems
    }

    /// Returns the diagnostic for an assertion that fails, is undecided or is invalid, or `None` if the assertion
    /// holds.
    pub(super) fn objection(&self, assertion: &Assert, check: &AssertionCheck, decision: &Decision) -> Option<Problem> {
        let (span, message) = (assertion.body, || self.explanation(assertion, check, decision));
        Some(match decision {
            Ok(outcome) if outcome.holds => {
                let numbers = Numbers::new(assertion, outcome, self.style_of(&check.operands[0]));
                Problem::warning(Code::InvalidAssertion, span, numbers.vacuity()?)
            }
            Ok(_) => Problem::error(Code::AssertionFailed, span, message()),
            Err(NoAnswer::Unknown(_)) => Problem::warning(Code::Undecided, span, format!("Undecided. {}", message())),
            Err(NoAnswer::NoValues | NoAnswer::Unbuilt(_) | NoAnswer::NegativeDivisor(..)) => {
                Problem::error(Code::InvalidAssertion, span, message())
            }
            Err(NoAnswer::RunsAddUp(..)) => Problem::error(Code::Unsupported, span, message()),
        })
    }
}

fn internal_error(span: Span) -> Problem {
    Problem::error(Code::InternalError, span, "The analysis failed here, so there is no verdict. This is a bug in wfa.")
}
