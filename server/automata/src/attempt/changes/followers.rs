//! The runs of one transducer that follow a run of the other, and may yet give its word and its output.
//!
//! What a follower has still to read and to write is the end of what the leading run has read and written, so two lengths
//! describe it. One that must write before the leader does either waits, and falls behind on the input, or writes ahead.
//! Waiting remembers all that is read meanwhile, and writing ahead all that could be written, so neither is always better.

use super::tapes::{Arc, Labels, SILENT, Tapes, only};
use crate::budget::{Budget, Limit};
use crate::graph::{END, EPSILON, Interner, Node, Table};
use crate::weight::Rational;

/// The most followers that writing ahead may lead to in one step. Loops that write without reading can give any number.
const MOST_AHEAD: usize = 2000;

/// How finely one search follows the runs.
#[derive(Clone, Copy)]
pub(crate) struct Precision {
    /// By how many labels a follower may be behind or ahead, on both tapes together.
    pub(super) window: u32,
    /// Whether followers write ahead in order to read a letter, rather than wait.
    pub(super) writes_ahead: bool,
    /// How many lists of leads a formation may have before lower leads are made to do for higher ones. With 0, a follower
    /// must match the leader's weights step by step.
    pub(super) variants: usize,
}

#[derive(Clone)]
pub(super) struct Follower {
    pub(super) node: Node,
    /// By how many labels it is behind on the input and on the output tape.
    pub(super) lags: [u32; 2],
    /// The number in `Pursuit::advances` of what it has written beyond the leader's output, or 0 for nothing.
    pub(super) ahead: u32,
    /// By how much its weight is better than the leading run's, with the tolerance that has been earned so far.
    pub(super) lead: Rational,
}

/// What the followers see of the leading run.
pub(super) struct Leader<'a> {
    /// The last labels on each tape: at least as many as any follower is behind.
    pub(super) past: [&'a [u32]; 2],
    /// The labels that can come next on each tape.
    pub(super) next: [Labels; 2],
}

impl Leader<'_> {
    #[inline]
    fn owed(&self, tape: usize, lags: [u32; 2]) -> &[u32] {
        &self.past[tape][self.past[tape].len() - lags[tape] as usize..]
    }

    /// Whether a follower with these `lags`, whose next labels are among `next`, could match the leader's.
    #[inline]
    fn admits(&self, lags: [u32; 2], next: [Labels; 2]) -> bool {
        (0..2).all(|tape| next[tape] & self.owed(tape, lags).first().map_or(self.next[tape], |&it| only(it)) != 0)
    }
}

struct Reached {
    follower: Follower,
    /// The previous entry of `Pursuit::reached` with the same node.
    previous: Option<u32>,
    is_pending: bool,
    is_waiting: bool,
}

/// Moves followers on. It keeps its lists between calls, as there is one call for each step of the search.
pub(super) struct Pursuit<'a> {
    tapes: &'a Tapes<'a>,
    precision: Precision,
    advances: Interner<u32, (), u32>,
    reached: Vec<Reached>,
    /// For each node, its last entry in `reached`.
    latest: Table<Node, Option<u32>>,
    pending: std::collections::VecDeque<u32>,
}

impl<'a> Pursuit<'a> {
    pub(super) fn new(tapes: &'a Tapes<'a>, precision: Precision) -> Self {
        let (mut advances, latest) = (Interner::new(), Table::filled(None, tapes.node_count()));
        advances.intern((), &[]);
        Self { tapes, precision, advances, reached: Vec::new(), latest, pending: Default::default() }
    }

    /// The followers that `before` become when the leader takes an arc that reads or not, writes `output`, and moves
    /// their leads by `shift`. They are in order, have ended or wait for a further label, and are within the window.
    pub(super) fn catch_up(
        &mut self,
        before: &[Follower],
        (is_reading, output, shift): (bool, &[u32], &Rational),
        leader: &Leader<'_>,
        followers: &mut Vec<Follower>,
        budget: &Budget,
    ) -> Result<(), Limit> {
        budget.spend(1 + before.len() as u64)?;
        for Follower { node, lags, ahead, lead } in before {
            let written = self.advances.list(*ahead);
            let matched = written.len().min(output.len());
            if written[..matched] == output[..matched] {
                let lags = [lags[0] + u32::from(is_reading), lags[1] + (output.len() - matched) as u32];
                let rest = (matched > 0).then(|| written[matched..].to_vec());
                let ahead = rest.map_or(*ahead, |rest| self.advances.intern((), &rest));
                self.reach(Follower { node: *node, lags, ahead, lead: lead + shift }, leader);
            }
        }
        // A lead rises only finitely often, as no cycle without labels improves a weight.
        while let Some(place) = self.pending.pop_front() {
            self.reached[place as usize].is_pending = false;
            let follower = self.reached[place as usize].follower.clone();
            self.reached[place as usize].is_waiting = match follower.lags[0] {
                0 if follower.ahead != 0 => true,
                1.. if self.precision.writes_ahead => self.hurry(&follower, leader, budget).map(|()| false)?,
                _ => self.advance(&follower, leader, budget)?,
            };
        }
        followers.clear();
        for Reached { follower, is_waiting, .. } in self.reached.drain(..) {
            self.latest[follower.node] = None;
            if is_waiting && follower.lags[0] + follower.lags[1] <= self.precision.window {
                followers.push(follower);
            }
        }
        followers.sort_unstable_by_key(|it| (it.node, it.lags, it.ahead));
        Ok(())
    }

    /// Takes each arc on the way to the one letter that the follower owes, whatever it has to write for that.
    fn hurry(&mut self, follower: &Follower, leader: &Leader<'_>, budget: &Budget) -> Result<(), Limit> {
        let (tapes, owed) = (self.tapes, leader.owed(1, follower.lags));
        let arcs = [leader.owed(0, follower.lags)[0], EPSILON].map(|letter| tapes.reading(follower.node, letter));
        for arc in arcs.into_iter().flatten() {
            let written = tapes.output(arc);
            let (matched, mut ahead) = (written.len().min(owed.len()), follower.ahead);
            budget.spend(1 + follower.lead.extra_work())?;
            if written[..matched] != owed[..matched] {
                continue;
            } else if matched < written.len() {
                let advance = [self.advances.list(ahead), &written[matched..]].concat();
                budget.spend(advance.len() as u64)?;
                if advance.len() > self.precision.window as usize || self.reached.len() > MOST_AHEAD {
                    continue;
                }
                ahead = self.advances.intern((), &advance);
            }
            let lags = [u32::from(arc.letter == EPSILON), (owed.len() - matched) as u32];
            self.reach(Follower { node: arc.target, lags, ahead, lead: &follower.lead + &arc.gain }, leader);
        }
        Ok(())
    }

    /// Takes each arc whose labels the follower owes. Returns whether it has ended, or has an arc to wait for.
    fn advance(&mut self, follower: &Follower, leader: &Leader<'_>, budget: &Budget) -> Result<bool, Limit> {
        let (tapes, &Follower { node, lags, .. }) = (self.tapes, follower);
        let (letter, output) = (leader.owed(0, lags).first().copied(), leader.owed(1, lags));
        let mut is_waiting = letter.is_none() && (node == END || leader.admits(lags, tapes.outlooks[node].on_reading));
        for letter in letter.into_iter().chain([EPSILON]) {
            let arcs = tapes.reading(node, letter);
            let (writing, silent) = arcs.split_at(arcs.partition_point(|arc| arc.first != SILENT));
            let fitting: &[Arc] = match output.first() {
                Some(&symbol) => {
                    let rest = &writing[writing.partition_point(|arc| arc.first < symbol)..];
                    &rest[..rest.partition_point(|arc| arc.first == symbol)]
                }
                None => {
                    let awaited = writing.iter().position(|arc| leader.admits(lags, tapes.next_through(arc)));
                    budget.spend(awaited.unwrap_or(writing.len()) as u64 / 4)?;
                    is_waiting |= awaited.is_some();
                    &[]
                }
            };
            budget.spend((1 + fitting.len() + silent.len()) as u64 + follower.lead.extra_work())?;
            for arc in fitting.iter().chain(silent) {
                let written = tapes.output(arc);
                if output.starts_with(written) {
                    let lags = [lags[0] - u32::from(letter != EPSILON), lags[1] - written.len() as u32];
                    self.reach(Follower { node: arc.target, lags, ahead: 0, lead: &follower.lead + &arc.gain }, leader);
                } else {
                    is_waiting |= written.starts_with(output);
                }
            }
        }
        Ok(is_waiting)
    }

    /// Of two followers that differ only in their leads, the one with the greater lead is kept.
    #[inline]
    fn reach(&mut self, follower: Follower, leader: &Leader<'_>) {
        let [reads, writes] = self.tapes.outlooks[follower.node].next;
        let writes = self.advances.list(follower.ahead).first().map_or(writes, |&symbol| only(symbol));
        if !leader.admits(follower.lags, [reads, writes]) {
            return;
        }
        let previous = self.latest[follower.node];
        let mut alike = std::iter::successors(previous, |&place| self.reached[place as usize].previous);
        let is_level = |other: &Follower| (other.lags, other.ahead) == (follower.lags, follower.ahead);
        let Some(place) = alike.find(|&place| is_level(&self.reached[place as usize].follower)) else {
            self.latest[follower.node] = Some(self.reached.len() as u32);
            self.pending.push_back(self.reached.len() as u32);
            return self.reached.push(Reached { follower, previous, is_pending: true, is_waiting: false });
        };
        let known = &mut self.reached[place as usize];
        if follower.lead > known.follower.lead {
            known.follower = follower;
            if !std::mem::replace(&mut known.is_pending, true) {
                self.pending.push_back(place);
            }
        }
    }
}
