//! What was known about an automaton before an edit. It is shown, marked, until the new verdicts come.

use rustc_hash::{FxHashMap, FxHashSet};
use wfa_syntax::{Problem, Span};

use crate::Analysis;
use crate::workspace::Unit;

pub(crate) const MARK: &str = "(Stale, checking again) ";

pub(crate) struct Stale {
    /// At their places in the new text.
    pub(crate) problems: Vec<Problem>,
    pub(crate) summary: Option<String>,
}

impl Stale {
    /// By name, for each automaton of `unit` that is not done with.
    pub(crate) fn of(earlier: &Analysis, unit: &Unit) -> FxHashMap<String, Self> {
        let pending = unit.sound().filter(|(_, subject)| subject.task.is_pending());
        let names: FxHashSet<&String> = pending.map(|(automaton, _)| &automaton.name).collect();
        let mut shift = None;
        let stale = earlier.subjects().filter(|(old, _)| names.contains(&old.name)).map(|(old, subject)| {
            let mut problems = earlier.findings(old, subject);
            problems.extend(earlier.stale_findings(old, subject).cloned());
            for problem in &mut problems {
                let shift =
                    shift.get_or_insert_with(|| Shift::between(earlier.document().text(), unit.document.text()));
                problem.span = shift.apply(problem.span);
                (problem.related, problem.fixes) = Default::default();
            }
            let summary = subject.summary().or_else(|| earlier.stale.get(&old.name)?.summary.clone());
            (old.name.clone(), Self { problems, summary })
        });
        stale.collect()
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
