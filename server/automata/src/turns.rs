//! The square and the subsets, run in turns until one of them settles a question.
//!
//! A word list has an enormous square and few subsets; "the 18th letter from the end" has it the other way round.
//! Turns are measured in counted work, and every question replays them from the first, so neither the clock nor the
//! order of the questions changes an answer or a witness.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use crate::graph::{Graph, Node};
use crate::group::{GroupKind, Unweighted, Weights};
use crate::square::{Aspect, Lasso, PathPair, Square, Stage, two_runs};
use crate::subsets::{Findings, Meeting, SubsetSearch, Subsets};
use crate::{Budget, Limit};

/// One side of the weights, and which of the subsets' findings concern it.
#[derive(Clone, Copy)]
pub(crate) struct Focus<'a> {
    pub(crate) aspect: &'a dyn Aspect,
    /// True for the outputs of a weighted transducer, whose weights may differ as they like.
    pub(crate) ignores_differences: bool,
    /// Set once every pair of the whole square is known to have one delay.
    pub(crate) has_one_delay: &'a AtomicBool,
}

impl Focus<'_> {
    /// Whether no two runs can conflict, for a reason that takes no search.
    fn is_settled(&self, graph: &Graph) -> bool {
        self.has_one_delay.load(Ordering::Relaxed) || self.aspect.follows_letters(graph)
    }

    /// Whether one pass shows that a stage has no conflict.
    fn clears(&self, stage: Stage<'_>, budget: &Budget) -> Result<bool, Limit> {
        let clears = self.aspect.has_one_delay(stage, budget)?;
        self.has_one_delay.fetch_or(clears && stage.is_complete(), Ordering::Relaxed);
        Ok(clears)
    }

    /// A loop that changes a delay, on the word of one of the latest subsets.
    fn drift_before(
        &self,
        latest: Node,
        subsets: &dyn SubsetSearch,
        graph: &Graph,
        budget: &Budget,
    ) -> Result<Option<Lasso>, Limit> {
        let rivals = subsets.rivals(latest, budget)?;
        let mut lassos = rivals.iter().skip(1).map(|rival| self.aspect.drift_along(graph, [&rivals[0], rival], budget));
        lassos.find_map(Result::transpose).transpose()
    }

    fn conflicts(&self, findings: Findings) -> impl Iterator<Item = Meeting> {
        findings.difference.filter(|_| !self.ignores_differences).into_iter().chain(findings.clash)
    }
}

/// How a question about loops came out.
pub(crate) enum Loops {
    Twinned,
    Drifting(Box<Lasso>),
    /// The subset construction ended first, which leaves twinning open.
    Constructed,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Question {
    Runs,
    Values,
    Loops,
}

/// What a turn of the subsets means for a question.
enum Progress<T> {
    Settled(T),
    GoOn,
    /// They can no longer settle it.
    Useless,
}

pub(crate) struct Turns<'a> {
    pub(crate) graph: &'a Arc<Graph>,
    pub(crate) square: &'a mut Square,
    pub(crate) subsets: &'a mut dyn SubsetSearch,
    pub(crate) budget: &'a Budget,
}

impl Turns<'_> {
    /// Two accepting paths on one word.
    pub(crate) fn two_runs(&mut self) -> Result<Option<PathPair>, Limit> {
        if let Some(known) = &self.square.ambiguity {
            return Ok(known.clone());
        }
        let budget = self.budget;
        let on_subsets = |subsets: &dyn SubsetSearch, findings: Findings| {
            Ok(match findings.ambiguity {
                Some(meeting) => Progress::Settled(Some(subsets.paths(meeting, budget)?)),
                None if findings.ended => Progress::Settled(None),
                None => Progress::GoOn,
            })
        };
        let paths = self.race((Question::Runs, None), |stage| two_runs(stage, budget), on_subsets, |paths| paths)?;
        Ok(self.square.ambiguity.insert(paths).clone())
    }

    /// Two accepting paths on one word, with different values.
    pub(crate) fn two_values(&mut self, focus: Focus<'_>) -> Result<Option<PathPair>, Limit> {
        if focus.is_settled(self.graph) || self.square.ambiguity == Some(None) {
            return Ok(None);
        }
        let budget = self.budget;
        let on_subsets = |subsets: &dyn SubsetSearch, findings: Findings| {
            let mut progress = if findings.ended { Progress::Settled(None) } else { Progress::GoOn };
            for meeting in focus.conflicts(findings) {
                let paths = subsets.paths(meeting, budget)?;
                if focus.aspect.tells_apart(&paths) {
                    return Ok(Progress::Settled(Some(paths)));
                }
                progress = Progress::Useless;
            }
            Ok(progress)
        };
        self.race(
            (Question::Values, Some(focus)),
            |stage| focus.aspect.two_values(stage, budget),
            on_subsets,
            |paths| paths,
        )
    }

    /// Looks for a loop that changes a delay. With `any_end`, a finished construction also ends the search.
    pub(crate) fn loops(&mut self, focus: Focus<'_>, any_end: bool) -> Result<Loops, Limit> {
        if focus.is_settled(self.graph) || self.graph.is_acyclic() {
            return Ok(Loops::Twinned);
        }
        let (graph, budget) = (self.graph, self.budget);
        let outcome = |lasso: Option<Lasso>| lasso.map_or(Loops::Twinned, |lasso| Loops::Drifting(Box::new(lasso)));
        let on_subsets = |subsets: &dyn SubsetSearch, findings: Findings| {
            // Finitely many subsets that dropped no delay show finitely many delays.
            let can_prove = focus.aspect.kind() == GroupKind::Infinitary && focus.conflicts(findings).next().is_none();
            Ok(match (findings.ended, can_prove, any_end) {
                (true, true, _) => Progress::Settled(Loops::Twinned),
                (true, false, true) => Progress::Settled(Loops::Constructed),
                (true, false, false) => Progress::Useless,
                // The construction may end in spite of a drift, and that would be the better answer.
                (false, false, true) => Progress::GoOn,
                (false, ..) => match focus.drift_before(findings.latest, subsets, graph, budget)? {
                    None => Progress::GoOn,
                    lasso => Progress::Settled(outcome(lasso)),
                },
            })
        };
        let on_square = |stage: Stage<'_>| Ok(focus.aspect.drift(stage, &|_| true, budget)?.map(|(_, lasso)| lasso));
        self.race((Question::Loops, Some(focus)), on_square, on_subsets, outcome)
    }

    /// Runs the subsets for as long as an attempt at an open question may take.
    pub(crate) fn attempt_construction(&mut self) -> Result<Findings, Limit> {
        self.subsets.advance(self.budget.patience(self.graph.steps().len()), self.budget)
    }

    fn race<Witness, T>(
        &mut self,
        (question, focus): (Question, Option<Focus<'_>>),
        on_square: impl Fn(Stage<'_>) -> Result<Option<Witness>, Limit>,
        on_subsets: impl Fn(&dyn SubsetSearch, Findings) -> Result<Progress<T>, Limit>,
        outcome: impl Fn(Option<Witness>) -> T,
    ) -> Result<T, Limit> {
        if self.graph.is_deterministic() {
            return Ok(outcome(None));
        }
        let budget = self.budget;
        let clears = |stage: Stage<'_>| focus.map_or(Ok(false), |focus| focus.clears(stage, budget));
        // A square that is already whole can say yes at once. A no must come with the witness of its own turn.
        let mut of_whole = None;
        if let Some(whole) = self.square.shortcut().filter(|_| !self.square.said_no[question as usize]) {
            let is_cleared = clears(whole)?;
            if !is_cleared && whole.has_shape() {
                of_whole = on_square(whole)?;
            }
            if is_cleared || (whole.has_shape() && of_whole.is_none()) {
                return Ok(outcome(None));
            }
        }
        let (mut turn, mut subsets_help, mut tried) = (0, true, 0);
        loop {
            let stage = self.square.stage(turn, self.budget)?;
            let witness = match of_whole.take_if(|_| stage.is_complete()) {
                None if !clears(stage)? => on_square(stage)?,
                known => known,
            };
            if witness.is_some() || stage.is_complete() {
                self.square.said_no[question as usize] = witness.is_some();
                return Ok(outcome(witness));
            }
            if subsets_help {
                let quota = self.subsets_quota(turn);
                let findings = self.subsets.advance(quota, self.budget)?;
                match on_subsets(self.subsets, findings)? {
                    Progress::Settled(answer) => return Ok(answer),
                    Progress::GoOn => {}
                    Progress::Useless => subsets_help = false,
                }
                // Perhaps only the weights keep them from ending.
                let may_have_one_run = question != Question::Loops && findings.ambiguity.is_none();
                if may_have_one_run && quota >= self.linear_work() && quota > tried {
                    if self.has_one_run_within(quota)? {
                        self.square.ambiguity = Some(None);
                        return Ok(outcome(None));
                    }
                    tried = quota;
                }
            }
            turn += 1;
        }
    }

    /// Whether the subsets without weights end within `quota`, and no two runs meet in them.
    fn has_one_run_within(&self, quota: u64) -> Result<bool, Limit> {
        let weights = Weights { group: Unweighted, of: vec![(); self.graph.steps().len()] };
        let findings = Subsets::new(self.graph.clone(), Arc::new(weights)).advance(quota, self.budget)?;
        Ok(findings.ended && findings.ambiguity.is_none())
    }

    fn linear_work(&self) -> u64 {
        8 * self.graph.steps().len() as u64
    }

    /// The subsets lead while their work is linear in the automaton, as it is for a word list. After that they are
    /// likely to be exponential, and the square, which is not, takes the lead.
    fn subsets_quota(&self, turn: usize) -> u64 {
        let square = Square::quota(turn);
        (8 * square).min(self.linear_work()).max(square / 16)
    }
}
