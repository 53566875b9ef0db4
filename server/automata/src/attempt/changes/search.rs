//! The graph of one transducer's runs, each together with its followers in the other.
//!
//! Claim: if the graph is whole, it has a path to the end for each run of the leading side for which the other side has
//! no run with the same word and output, and a weight that is as good up to the tolerance.
//!
//! Why: each follower stands for a real run, whose lead is at least the recorded one. Followers are only ever dropped, and
//! leads only lowered. So where a follower has ended with a lead that is not negative, the leading run is covered, and
//! every other run is led to the end.
//!
//! Why it ends: the window leaves finitely many *formations*, which are sets of followers without their leads, and each
//! gets a bounded number of lists of leads.

use super::followers::{Follower, Leader, Precision, Pursuit};
use super::tapes::Tapes;
use crate::budget::{Budget, Limit};
use crate::graph::{END, EPSILON, FINISH, FIRST_INNER, Gradual, Graph, Id, Interner, Node, START, Step, StepId, Table};
use crate::weight::Rational;

/// Where the runs end that the other side covers.
pub(super) const COVERED: Node = FIRST_INNER;

/// The runs of the leading side. Those that go to [`END`] are the candidates.
pub(super) struct Followed {
    pub(super) graph: Graph,
    /// The leading side's arc for each step.
    pub(super) arcs: Table<StepId, StepId>,
    /// The leading side's node for each node, and whether it has followers there.
    pub(super) places: Table<Node, (Node, bool)>,
    /// False if the work ran out, so that some nodes lack their steps.
    pub(super) is_whole: bool,
}

/// The leading run's node, and how many of its last input and output labels some follower owes.
type Head = (Node, [u32; 2]);

struct Position {
    formation: u32,
    /// Where the followers' leads start in `Search::leads`.
    leads: usize,
    /// The previous node with this formation.
    previous: Option<Node>,
}

struct Search {
    /// The list of a formation has the owed input and output labels, and then each follower's node, lags and advance.
    formations: Interner<u32, Head, u32>,
    /// The last node of each formation.
    latest: Vec<Option<Node>>,
    positions: Table<Node, Position>,
    leads: Vec<Rational>,
    variants: usize,
    list: Vec<u32>,
}

/// Follows the runs of `leading` breadth first. A follower's lead grows by `tolerance` at the start and with each letter
/// that `earns` it. After `work` units only the runs without followers go on, which takes linear time.
pub(super) fn follow(
    [leading, following]: [&Tapes<'_>; 2],
    (tolerance, earns): (&Rational, &dyn Fn(u32) -> bool),
    precision: Precision,
    work: u64,
    budget: &Budget,
) -> Result<Followed, Limit> {
    let (formations, positions, variants) = (Interner::new(), Table::default(), precision.variants);
    let mut search =
        Search { formations, latest: Vec::new(), positions, leads: Vec::new(), variants, list: Vec::new() };
    let mut followers = vec![Follower { node: START, lags: [0; 2], ahead: 0, lead: Rational::ZERO }];
    search.node(START, [&[], &[]], &mut followers, budget)?;
    // These two become END and COVERED. Their formations do not matter, as the leading side has no arcs there.
    search.node(END, [&[], &[]], &mut Vec::new(), budget)?;
    search.node(END, [&[], &[]], &mut followers, budget)?;

    let (mut steps, mut arcs, mut pursuit) = (Table::default(), Table::default(), Pursuit::new(following, precision));
    let (last, mut is_whole, mut source) = (budget.spent().saturating_add(work), true, START);
    let (mut past, mut before, widest) = ([Vec::new(), Vec::new()], Vec::new(), tolerance + tolerance);
    while source < search.positions.next_id() {
        let node = search.unpack(source, &mut past, &mut before);
        let lengths = past.each_ref().map(Vec::len);
        for (number, arc) in leading.numbers(node).zip(leading.leaving(node)) {
            if budget.spent() > last && !before.is_empty() {
                is_whole = false;
                break;
            }
            let (is_reading, output) = (arc.letter != EPSILON, leading.output(arc));
            past.iter_mut().zip(lengths).for_each(|(labels, length)| labels.truncate(length));
            past[0].extend(is_reading.then_some(arc.letter));
            past[1].extend_from_slice(output);
            let earned =
                if is_reading && arc.letter != FINISH && earns(arc.letter) { tolerance } else { &Rational::ZERO };
            let leader = Leader { past: [&past[0], &past[1]], next: leading.outlooks[arc.target].next };
            pursuit.catch_up(&before, (is_reading, output, &(earned - &arc.gain)), &leader, &mut followers, budget)?;
            let covers = |it: &Follower| (it.node, it.lags, it.ahead) == (END, [0; 2], 0) && !it.lead.is_negative();
            let target = match arc.target {
                END if followers.iter().any(covers) => COVERED,
                END => END,
                target => {
                    if variants == 0 {
                        followers.retain(|it| !it.lead.is_negative() && it.lead <= widest);
                        followers.iter_mut().for_each(|it| it.lead = Rational::ZERO);
                    }
                    search.node(target, leader.past, &mut followers, budget)?
                }
            };
            steps.push(Step { source, letter: arc.letter, target });
            arcs.push(number);
        }
        source = source.next();
    }
    let place =
        |it: &Position| (search.formations.head(it.formation).0, !search.formations.list(it.formation).is_empty());
    let places: Table<_, _> = search.positions.iter().map(place).collect();
    Ok(Followed { graph: Graph::new(places.len(), steps), arcs, places, is_whole })
}

impl Search {
    /// Writes out the owed labels and the followers of `node`, and returns the leading run's node.
    fn unpack(&self, node: Node, past: &mut [Vec<u32>; 2], followers: &mut Vec<Follower>) -> Node {
        let Position { formation, leads, .. } = self.positions[node];
        let (&(leading, owed), mut list) = (self.formations.head(formation), self.formations.list(formation));
        for (labels, count) in past.iter_mut().zip(owed) {
            labels.clear();
            labels.extend_from_slice(&list[..count as usize]);
            list = &list[count as usize..];
        }
        followers.clear();
        followers.extend(list.chunks(4).zip(&self.leads[leads..]).map(|(it, lead)| Follower {
            node: Node::new(it[0] as usize),
            lags: [it[1], it[2]],
            ahead: it[3],
            lead: lead.clone(),
        }));
        leading
    }

    fn formation(&mut self, leading: Node, past: [&[u32]; 2], followers: &[Follower]) -> u32 {
        let owed = [0, 1].map(|tape| followers.iter().map(|it| it.lags[tape]).max().unwrap_or(0));
        self.list.clear();
        for (labels, count) in past.into_iter().zip(owed) {
            self.list.extend_from_slice(&labels[labels.len() - count as usize..]);
        }
        self.list.extend(followers.iter().flat_map(|it| [it.node.index() as u32, it.lags[0], it.lags[1], it.ahead]));
        let formation = self.formations.intern((leading, owed), &self.list);
        if formation as usize == self.latest.len() {
            self.latest.push_gradually(None);
        }
        formation
    }

    /// The node for these followers, or for fewer of them with lower leads.
    fn node(
        &mut self,
        leading: Node,
        past: [&[u32]; 2],
        followers: &mut Vec<Follower>,
        budget: &Budget,
    ) -> Result<Node, Limit> {
        loop {
            let formation = self.formation(leading, past, followers);
            let (previous, size) = (self.latest[formation as usize], followers.len());
            let known = || std::iter::successors(previous, |&node| self.positions[node].previous);
            let leads = |node: Node| &self.leads[self.positions[node].leads..][..size];
            let pairs = |node: Node| leads(node).iter().zip(followers.iter().map(|it| &it.lead));
            let count = known().count();
            budget.spend(1 + (self.list.len() + count * size) as u64 / 4)?;
            if let Some(same) = known().find(|&node| pairs(node).all(|(theirs, own)| theirs == own)) {
                return Ok(same);
            }
            if count >= self.variants {
                let lower = known().filter(|&node| pairs(node).all(|(theirs, own)| theirs <= own));
                if let Some(nearest) = lower.max_by_key(|&node| leads(node)) {
                    return Ok(nearest);
                }
            }
            if count >= (2 * self.variants).max(1) {
                // The lowest leads are to do for all that come. A follower that is lower still is given up if its lead is
                // negative, and else gets the lead 0.
                let lowest = |at: usize| known().map(|node| &leads(node)[at]).min().cloned().unwrap_or_default();
                let mut lowest = Vec::from_iter((0..size).map(lowest)).into_iter();
                followers.retain_mut(|follower| {
                    let lowest = lowest.next().filter(|lowest| *lowest <= follower.lead);
                    let lowered = lowest.or((!follower.lead.is_negative()).then_some(Rational::ZERO));
                    lowered.map(|lead| follower.lead = lead).is_some()
                });
                if followers.len() < size {
                    continue;
                }
            }
            let node = self.positions.push(Position { formation, leads: self.leads.len(), previous });
            followers.iter().for_each(|it| self.leads.push_gradually(it.lead.clone()));
            self.latest[formation as usize] = Some(node);
            return Ok(node);
        }
    }
}
