//! The words on which two transducers differ, where a word may have many outputs.
//!
//! Claim: every listed word has changed. If the list is said to be complete, no other word has.
//!
//! Why: if a word has changed, one side has a run on it that the other cannot match with the same output and as good a
//! weight. `search.rs` keeps every such run as a candidate, and `lookup.rs` decides each candidate's word exactly. The list
//! is complete once the candidates of both directions have all been decided.
//!
//! Why it succeeds in practice: equivalence is undecidable, but two versions of one grammar write their outputs at nearly
//! the same moments. A run that matches then stays within a few labels of the other, so few candidates are false. Where
//! they are, the search is repeated with a wider window.
//!
//! Needs: `sum`, `word` or `(word, sum)`. It proves nothing if the sides have weights and choose among them differently.

mod candidates;
mod followers;
mod lookup;
mod search;
mod tapes;
mod variety;

use crate::explore::Spelling;
use candidates::Candidates;
pub(crate) use followers::Precision;
use lookup::{Finding, look_up};
use rustc_hash::FxHashMap;
use search::follow;
use tapes::Tapes;

use crate::budget::{Budget, Limit};
use crate::change::{Candidate, Change, ChangeQuery};
use crate::construct::renumbered;
use crate::decide::Subject;
use crate::decide::compare::alignment::all_names;
use crate::decide::compare::counterexample::Sides;
use crate::decide::compare::tolerance::Tolerance;
use crate::graph::{BEGIN, Letter, StepId, Table};
use crate::model::Model;
use crate::normal::Valued;
use crate::verdict::Reason;
use crate::weight::{Rational, clear_denominators};

/// The searches, in the order in which they are tried. The first suits machines that were determinized with their labels
/// and weights encoded, as pynini's `optimize` does: they leave it no choice, so it takes linear time.
pub(crate) const ROUNDS: [Precision; 7] = [
    Precision { window: 0, writes_ahead: false, variants: 0 },
    Precision { window: 0, writes_ahead: false, variants: 4 },
    Precision { window: 2, writes_ahead: false, variants: 8 },
    Precision { window: 8, writes_ahead: true, variants: 8 },
    Precision { window: 8, writes_ahead: false, variants: 16 },
    Precision { window: 64, writes_ahead: true, variants: 32 },
    Precision { window: 32, writes_ahead: false, variants: 64 },
];

/// After this many false candidates, a wider window is a better use of the work than further candidates.
const MOST_FALSE: usize = 32;

/// The changes that have been found so far.
pub(crate) struct Collection<'a> {
    sides: Sides<'a>,
    query: ChangeQuery<'a>,
    tolerance: &'a Tolerance,
    names: std::sync::Arc<Model>,
    spellings: [Spelling; 2],
    changes: Vec<Change>,

    decided: FxHashMap<Vec<Letter>, Decision>,
    budget: &'a Budget,
}

/// How the search in one direction stands.
#[derive(Clone, Copy, PartialEq)]
enum Progress {
    /// All its changes are known.
    Complete,
    /// There may be further changes, but no candidate was false, so a wider window would give the same ones.
    Precise,
    Open,
}

impl<'a> Collection<'a> {
    pub(crate) fn new(sides: Sides<'a>, query: ChangeQuery<'a>, tolerance: &'a Tolerance, budget: &'a Budget) -> Self {
        let names = all_names(sides[0].model(), sides[1].model());
        let spellings = [names.letters(), names.outputs()].map(|it| Spelling::of(it, query.interpretation));
        Self { sides, query, tolerance, names, spellings, changes: Vec::new(), decided: FxHashMap::default(), budget }
    }

    /// One more than is to be listed, which shows that the list is not complete.
    fn wanted(&self) -> usize {
        self.query.most.map_or(1, |most| most.saturating_add(1))
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.changes.is_empty()
    }

    pub(crate) fn has_enough(&self) -> bool {
        self.changes.len() >= self.wanted()
    }

    /// The changes to list, and whether others were found.
    pub(crate) fn finish(self) -> (Vec<Change>, bool) {
        let (most, count) = (self.query.most.unwrap_or(1).max(1), self.changes.len());
        let mut changes = variety::in_varied_order(self.changes, &self.spellings);
        changes.truncate(most);
        (changes, count > most)
    }

    /// Looks for changes among the words on which the two automata `searched` differ, which number their labels as the
    /// sides do. Their weights count only if `is_weighing`. Returns whether all those words have been decided.
    pub(crate) fn search(&mut self, searched: Sides, is_weighing: bool, rounds: &[Precision]) -> Result<bool, Reason> {
        let (budget, models) = (self.budget, searched.map(|it| it.model()));
        let valued = [searched[0].forms.valued(budget)?, searched[1].forms.valued(budget)?];
        let is_weighted = models.map(|it| is_weighing && it.is_weighted());
        let combine = models[usize::from(!is_weighted[0])].combine();
        // Under the other side's `combine`, a cycle without labels could raise a lead for ever. The weights are then left
        // out, and only changes of outputs are found.
        let can_prove = !is_weighted[1] || models[1].combine() == combine;
        let is_weighted = is_weighted.map(|it| it && can_prove);
        let gains = |side: usize| -> Table<StepId, Rational> {
            let gain =
                |step| if is_weighted[side] { combine.orient(valued[side].number(step)) } else { Rational::ZERO };
            valued[side].graph().steps().ids().map(gain).collect()
        };
        let mut tolerance = [if is_weighted == [false; 2] { Rational::ZERO } else { self.tolerance.each.clone() }];
        let [mut old, mut new] = [0, 1].map(gains);
        clear_denominators(&mut [&mut old, &mut new, &mut tolerance]);
        let tapes = [Tapes::of(valued[0], old, budget)?, Tapes::of(valued[1], new, budget)?];
        let (work, mut progress) = (budget.patience(tapes[0].size() + tapes[1].size()), [Progress::Open; 2]);
        // For each direction, and for waiting and for writing ahead: whether a search was too large, as wider ones will be.
        let mut is_hopeless = [[false; 2]; 2];
        for (round, &precision) in rounds.iter().enumerate() {
            for side in [1, 0] {
                if progress[side] != Progress::Open || is_hopeless[side][usize::from(precision.writes_ahead)] {
                    continue;
                }
                let earns = |letter| {
                    Some(letter) != self.tolerance.free && (letter == BEGIN || !self.spellings[0].is_silent(letter))
                };
                let followed =
                    follow([&tapes[side], &tapes[1 - side]], (&tolerance[0], &earns), precision, work, budget)?;
                let most_false = if round + 1 < rounds.len() { MOST_FALSE } else { usize::MAX };
                let found = self.examine(&followed, &tapes[side], most_false, work)?;
                match (followed.is_whole, precision.window) {
                    (true, _) => progress[side] = found,
                    (false, 0) => is_hopeless[side] = [true; 2],
                    (false, _) => is_hopeless[side][usize::from(precision.writes_ahead)] = true,
                }
            }
            if self.has_enough() {
                break;
            }
        }
        Ok(can_prove && progress == [Progress::Complete; 2])
    }

    /// Decides a sample of the candidates, and then all in turn. It stops when there are enough changes among the latter,
    /// or when `most_false` candidates or `work` units in a row have brought none.
    fn examine(
        &mut self,
        followed: &search::Followed,
        leading: &Tapes<'_>,
        most_false: usize,
        work: u64,
    ) -> Result<Progress, Reason> {
        let (budget, spellings) = (self.budget, self.spellings.clone());
        let Some(mut candidates) = Candidates::of(followed, leading, &spellings, budget)? else {
            return Ok(Progress::Complete);
        };
        let (mut false_ones, mut last) = (0, budget.spent().saturating_add(work));
        let sampled =
            if self.query.most.is_some() || self.query.only_best { self.wanted().min(64) * 4 + 32 } else { 4 };
        for candidate in candidates.sample(sampled, budget)? {
            if budget.spent() <= last {
                false_ones += usize::from(self.decide(&candidate)?.is_none_or(|it| !it.has_changed));
            }
        }
        let (mut is_precise, mut are_decided, mut listed) = (false_ones == 0, true, 0);
        (false_ones, last) = (0, budget.spent().saturating_add(work));
        while listed < self.wanted() && false_ones < most_false && budget.spent() <= last {
            let Some(candidate) = candidates.next(budget)? else {
                return Ok(if are_decided { Progress::Complete } else { Progress::Open });
            };
            match self.decide(&candidate)? {
                Some(Decision { is_listed: true, .. }) => {
                    (listed, false_ones, last) = (listed + 1, 0, budget.spent().saturating_add(work));
                }
                Some(Decision { has_changed: true, .. }) => {}
                decision => {
                    (is_precise, false_ones) = (false, false_ones + 1);
                    are_decided &= decision.is_some();
                }
            }
        }
        Ok(if is_precise { Progress::Precise } else { Progress::Open })
    }

    /// `None` if the word has too many outputs to tell.
    pub(crate) fn decide(&mut self, candidate: &Candidate) -> Result<Option<Decision>, Reason> {
        self.budget.spend(1 + candidate.word.len() as u64)?;
        if let Some(&known) = self.decided.get(&candidate.word) {
            return Ok(Some(known));
        }
        let interpreted = [self.interpreted(0, &candidate.word)?, self.interpreted(1, &candidate.word)?];
        let valued = |side: usize| interpreted[side].as_ref().unwrap_or(self.sides[side]).forms.valued(self.budget);
        let sides: [&Valued; 2] = [valued(0)?, valued(1)?];
        let size = self.sides.iter().map(|side| side.model().edges().len()).sum();
        let look = || look_up(sides, candidate, self.tolerance, self.query.only_best, self.budget);
        let finding = self.budget.within(self.budget.patience(size).saturating_mul(8), look)?;
        let decision = match finding.unwrap_or(Finding::Unsure) {
            Finding::Changed(change) => {
                self.changes.push(change);
                Decision { has_changed: true, is_listed: true }
            }
            Finding::Unwanted => Decision { has_changed: true, is_listed: false },
            Finding::Same => Decision { has_changed: false, is_listed: false },
            Finding::Unsure => return Ok(None),
        };
        self.decided.insert(candidate.word.clone(), decision);
        Ok(Some(decision))
    }

    /// The runs of one side on `word` that count, if not all do.
    fn interpreted(&self, side: usize, word: &[Letter]) -> Result<Option<Subject>, Limit> {
        let Some(interpretation) = self.query.interpretation else { return Ok(None) };
        let word = Vec::from_iter(word.iter().map(|&letter| self.names.letters().name(letter).to_owned()));
        let model = interpretation.along(side, &word, self.budget)?;
        Ok(Some(Subject::new(renumbered(&model, &all_names(&self.names, &model)))))
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Decision {
    has_changed: bool,
    is_listed: bool,
}
