//! The results from before an edit. They are shown, marked as stale, until the new verdicts arrive.

use rustc_hash::{FxHashMap, FxHashSet};
use wfa_syntax::{Assert, Automaton, Code, Problem, Span};

use super::{Analysis, AssertionCheck, Decision, words};
use crate::source::SourceFile;
use crate::verdicts::{AutomatonCheck, NoAnswer};
use crate::wording;

/// The codes of the findings that arrive with the verdict on determinizability. Ties arrive after that verdict, and all
/// other findings before it.
const LATE: [Code; 2] = [Code::Nondeterministic, Code::Undecided];

#[derive(Default)]
pub(super) struct Stale {
    /// The earlier findings for each automaton that is being checked again, keyed by its name. Their spans have been
    /// moved to fit the new text.
    problems: FxHashMap<String, Vec<Problem>>,
    /// The earlier one-line summary of each automaton that is being checked again or has errors, keyed by its name.
    summaries: FxHashMap<String, String>,
    /// The earlier result of each assertion, keyed by its tokens. The map is filled only while the text has errors.
    results: FxHashMap<String, String>,
}

pub(super) fn marked(problem: Problem) -> Problem {
    Problem { message: format!("(Stale, checking again) {}", problem.message), ..problem }
}

impl Analysis {
    /// Collects the results of this version that are to be shown as stale in the next version, `file`.
    pub(super) fn stale_for(&self, file: &SourceFile) -> Stale {
        let has_errors = file.document.problems().iter().chain(&file.links.problems).any(Problem::is_error);
        Stale {
            problems: self.problems_for(file),
            summaries: self.summaries_for(file),
            results: if has_errors { self.results_by_words() } else { FxHashMap::default() },
        }
    }

    fn problems_for(&self, file: &SourceFile) -> FxHashMap<String, Vec<Problem>> {
        let pending = file.sound().filter(|(_, check)| check.task.is_pending());
        let names: FxHashSet<&String> = pending.map(|(automaton, _)| &automaton.name).collect();
        let mut shift = None;
        let stale = self.checked().filter(|(old, _)| names.contains(&old.name)).map(|(old, check)| {
            let mut problems = self.findings(old, check);
            problems.extend(self.stale_findings(old, check).cloned());
            for problem in &mut problems {
                let shift = shift.get_or_insert_with(|| Shift::between(self.document().text(), file.document.text()));
                problem.span = shift.apply(problem.span);
                (problem.related, problem.fixes) = Default::default();
            }
            (old.name.clone(), problems)
        });
        stale.collect()
    }

    fn summaries_for(&self, file: &SourceFile) -> FxHashMap<String, String> {
        let new = file.document.automata().iter().zip(&file.checks);
        let unsettled = new.filter(|(_, check)| check.as_ref().is_none_or(|check| check.task.is_pending()));
        let names: FxHashSet<&String> = unsettled.map(|(automaton, _)| &automaton.name).collect();
        let old = self.document().automata().iter().zip(&self.file.checks).filter(|(old, _)| names.contains(&old.name));
        let summaries = old.filter_map(|(old, check)| {
            let fresh = check.as_ref().and_then(|check| wording::summary(check, self.style(old)));
            Some((old.name.clone(), fresh.or_else(|| self.stale_summary(old).map(String::from))?))
        });
        summaries.collect()
    }

    fn results_by_words(&self) -> FxHashMap<String, String> {
        let fresh = self.asked().filter_map(|(assertion, check)| {
            let decision = check.task.result().or(check.stale.as_ref())?;
            Some((check.words.clone(), self.result(assertion, check, decision)))
        });
        let kept = self.stale_results().map(|(assertion, result)| (words(self.document(), assertion), result.into()));
        fresh.chain(kept).collect()
    }

    /// Returns `decision` as one word, such as "holds", or as "= VALUE" for a `show` line that has a value.
    pub(crate) fn result(&self, assertion: &Assert, check: &AssertionCheck, decision: &Decision) -> String {
        match decision {
            Ok(_) if assertion.predicate.is_shown() => format!("= {}", self.explanation(assertion, check, decision)),
            Ok(outcome) if outcome.holds => "holds".into(),
            Ok(_) => "fails".into(),
            Err(NoAnswer::Unknown(_)) => "undecided".into(),
            Err(_) => "invalid".into(),
        }
    }

    /// The assertions that cannot be decided while their automaton has errors, each with its earlier result.
    pub(crate) fn stale_results(&self) -> impl Iterator<Item = (&Assert, &str)> {
        let all = self.document().asserts().iter().zip(&self.assertions);
        let waiting = all.filter(|(_, check)| matches!(check, Err(None)));
        waiting.filter_map(|(it, _)| Some((it, self.stale.results.get(&words(self.document(), it))?.as_str())))
    }

    /// Returns the earlier version's findings about `automaton`, but only those whose new verdicts have not arrived
    /// yet.
    pub(super) fn stale_findings(
        &self,
        automaton: &Automaton,
        check: &AutomatonCheck,
    ) -> impl Iterator<Item = &Problem> {
        let (awaits_early, awaits_late) = (check.functional().is_none(), check.determinizable().is_none());
        let awaits_drift = check.twinned().is_none();
        let awaits_hints = awaits_early && awaits_drift;
        let stale = self.stale.problems.get(&automaton.name).filter(|_| check.task.is_pending());
        let awaits_ties = awaits_early || (check.results.ranking.get().is_some() && check.results.ties.get().is_none());
        let is_awaited = move |it: &&Problem| match () {
            () if it.code == Code::TiedOutputs => awaits_ties,
            () if it.code == Code::NotTwinned => awaits_drift,
            () if LATE.iter().any(|&code| it.code == code) => awaits_late,
            () if it.code == Code::NonFunctional => awaits_early,
            () => awaits_hints,
        };
        stale.into_iter().flatten().filter(is_awaited)
    }

    /// Returns the one-line summary of the earlier version's verdicts on `automaton`.
    pub(crate) fn stale_summary(&self, automaton: &Automaton) -> Option<&str> {
        self.stale.summaries.get(&automaton.name).map(String::as_str)
    }
}

/// The range in which two texts differ, once their common prefix and suffix are set aside.
struct Shift {
    start: u32,
    old_end: u32,
    new_end: u32,
}

impl Shift {
    fn between(old: &str, new: &str) -> Self {
        const CHUNK: usize = 256;
        fn common<'a>(pairs: impl Iterator<Item = (&'a [u8], &'a [u8])>) -> usize {
            pairs.take_while(|(left, right)| left == right).map(|(left, _)| left.len()).sum()
        }
        let (mut old, mut new, mut start) = (old.as_bytes(), new.as_bytes(), 0);
        for size in [CHUNK, 1] {
            let front = common(old.chunks(size).zip(new.chunks(size)));
            (old, new, start) = (&old[front..], &new[front..], start + front as u32);
        }
        for size in [CHUNK, 1] {
            let back = common(old.rchunks(size).zip(new.rchunks(size)));
            (old, new) = (&old[..old.len() - back], &new[..new.len() - back]);
        }
        Self { start, old_end: start + old.len() as u32, new_end: start + new.len() as u32 }
    }

    fn apply(&self, span: Span) -> Span {
        let moved = |offset: u32, inside: u32| match offset.checked_sub(self.old_end) {
            Some(beyond) => self.new_end + beyond,
            None if offset <= self.start => offset,
            None => inside,
        };
        Span::new(moved(span.start, self.start), moved(span.end, self.new_end))
    }
}
