//! What was known about an automaton before an edit. It is shown, marked, until the new verdicts come.

use rustc_hash::{FxHashMap, FxHashSet};
use wfa_syntax::{Automaton, Code, Problem, Span};

use super::Analysis;
use crate::source::SourceFile;
use crate::verdicts::AutomatonCheck;
use crate::wording;

/// The findings that come with the verdict on determinizability. The others come with that on functionality.
const LATE: [Code; 3] = [Code::NotTwinned, Code::Nondeterministic, Code::Undecided];

pub(super) struct Stale {
    /// At their places in the new text.
    problems: Vec<Problem>,
    summary: Option<String>,
}

pub(super) fn marked(problem: Problem) -> Problem {
    Problem { message: format!("(Stale, checking again) {}", problem.message), ..problem }
}

impl Analysis {
    /// By name, for each automaton of the next version, `file`, that is not done with.
    pub(super) fn stale_for(&self, file: &SourceFile) -> FxHashMap<String, Stale> {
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
            let summary =
                wording::summary(check, self.style(old)).or_else(|| self.stale_summary(old).map(String::from));
            (old.name.clone(), Stale { problems, summary })
        });
        stale.collect()
    }

    /// The earlier version's findings, for the verdicts that have not come yet.
    pub(super) fn stale_findings(
        &self,
        automaton: &Automaton,
        check: &AutomatonCheck,
    ) -> impl Iterator<Item = &Problem> {
        let (awaits_early, awaits_late) = (check.functional().is_none(), check.determinizable().is_none());
        let stale = self.stale.get(&automaton.name).filter(|_| check.task.is_pending());
        let is_awaited =
            move |it: &&Problem| if LATE.iter().any(|&code| it.code == code) { awaits_late } else { awaits_early };
        stale.into_iter().flat_map(|stale| &stale.problems).filter(is_awaited)
    }

    /// The earlier version's verdicts in one line.
    pub(crate) fn stale_summary(&self, automaton: &Automaton) -> Option<&str> {
        self.stale.get(&automaton.name)?.summary.as_deref()
    }
}

/// The one stretch in which two texts differ.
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
