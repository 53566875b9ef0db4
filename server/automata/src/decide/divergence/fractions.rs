//! Proofs that a `dsum` automaton has no deterministic form, although its gaps may stay small.
//!
//! Claim: let λ = p/q with p > 1, and all gains be whole. There is no deterministic form if two runs have a gap that is
//! not whole, and can go on together for ever so that each remains the best for some ending.
//!
//! Why: a step turns the gap d into d/λ plus a whole number. So its denominator gains a factor of p with every step, and
//! so does that of the difference between the two endings' values, in the units of the current step. In a deterministic
//! automaton that difference is a sum of its weights times powers of λ, which puts no p into a denominator.
//!
//! Method: no loop shows this, since loops make a gap grow or stand still. A *duel* holds the two runs' nodes, and upper
//! bounds on the other runs relative to one of the two. It is *open* for the gaps at which each is the best for some
//! ending. Those intervals are narrowed, and rounded inwards, until each gap in them has a step that leads into them.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::candidates::prefixes;
use crate::budget::{Budget, Limit};
use crate::evidence::Refinement;
use crate::explore::{Gains, Matrix, best_score};
use crate::graph::{BEGIN, Digraph, END, FINISH, Interner, Letter, Node, StepId, Table, id_type};
use crate::weight::Rational;

/// The ends of intervals are rounded to multiples of one over this.
const GRID: i64 = 32;
const ENDINGS: usize = 24;
/// How many letters of the endless way the witness shows.
const SHOWN: usize = 6;

id_type! {
    /// Two runs on one word. Their gap is the second's residual less the first's.
    Duel
}

/// One of the two runs, a node, and the most by which a further run to that node leads it.
type Rival = (usize, Node, Rational);

/// Closed, and perhaps empty.
type Interval = [Rational; 2];

/// A word, and what each node gains on it, in the units of the step before.
type Ending = (Vec<Letter>, BTreeMap<Node, Rational>);

struct Move {
    letter: Letter,
    target: Duel,
    shift: Rational,
    /// The new gaps at which neither run is overtaken by a rival in its own node.
    allowed: Interval,
}

struct Duels<'a> {
    gains: &'a Gains,
    /// No ending makes up for a gap of this size.
    far: Rational,
    /// Rivals' leads are rounded up to multiples of one over this.
    resolution: Rational,
    endings: Vec<Ending>,
    found: Interner<Duel, [Node; 2], Rival>,
    /// For the duels that have been explored.
    moves: Table<Duel, Vec<Move>>,
    gaps: Table<Duel, Vec<Interval>>,
}

/// The witness has its difference as a gain. Unless the claim does not apply, this ends only with it or with the budget.
pub(crate) fn find_refinement(gains: &Gains, budget: &Budget) -> Result<Option<Refinement>, Limit> {
    let Some(discount) = gains.discount.as_ref().filter(|&it| !(Rational::ONE / it).is_integer()) else {
        return Ok(None);
    };
    if !gains.of.iter().all(Rational::is_integer) {
        return Ok(None);
    }
    let far = (Rational::from(2) * gains.largest() / (Rational::ONE - discount)).ceil();
    let (endings, mut size) = (endings(gains, budget)?, 1);
    loop {
        let (far, resolution, endings) = (far.clone(), Rational::from(size), endings.clone());
        let (moves, gaps) = Default::default();
        let mut duels = Duels { gains, far, resolution, endings, found: Interner::new(), moves, gaps };
        let mut starts = Vec::new();
        for prefix in prefixes(gains, 8 * size as usize, budget)? {
            let begun = duels.begin(&Matrix::after(gains, &prefix, budget)?, budget)?;
            starts.extend(begun.into_iter().map(|(duel, gap)| (prefix.clone(), duel, gap)));
        }
        duels.explore(64 * (size * size) as usize, budget)?;
        duels.narrow(budget)?;
        if let Some((prefix, duel, gap)) = starts.into_iter().find(|(_, duel, gap)| duels.is_open(*duel, gap)) {
            return duels.witness(prefix, duel, gap, budget).map(Some);
        }
        budget.spend(size as u64)?;
        size *= 2;
    }
}

/// Short words on which the nodes do differently.
fn endings(gains: &Gains, budget: &Budget) -> Result<Vec<Ending>, Limit> {
    let (graph, entering) = (&gains.graph, gains.graph.entering());
    let (mut found, mut seen) = (vec![(Vec::new(), BTreeMap::from([(END, Rational::ZERO)]))], FxHashSet::default());
    let mut next = 0;
    while next < found.len() && found.len() < ENDINGS {
        let (word, ahead): Ending = found[next].clone();
        let mut longer = BTreeMap::<Letter, BTreeMap<Node, Rational>>::new();
        for (step, rest) in ahead.iter().flat_map(|(&node, rest)| entering.get(node).iter().map(move |&it| (it, rest)))
        {
            budget.spend_on(rest)?;
            let gain = gains.earlier(&(&gains.of[step] + rest));
            keep_best(longer.entry(graph.step(step).letter).or_default(), graph.step(step).source, gain);
        }
        for (letter, ahead) in longer {
            if letter != BEGIN && seen.insert(ahead.clone()) {
                found.push(((letter != FINISH).then_some(letter).into_iter().chain(word.clone()).collect(), ahead));
            }
        }
        next += 1;
    }
    Ok(found.split_off(1))
}

fn keep_best<Key: Ord>(best: &mut BTreeMap<Key, Rational>, key: Key, gain: Rational) {
    let known = best.entry(key).or_insert_with(|| gain.clone());
    *known = gain.max(known.clone());
}

impl Duels<'_> {
    /// The duels of the runs whose gap is not whole, each with that gap.
    fn begin(&mut self, reached: &Matrix, budget: &Budget) -> Result<Vec<(Duel, Rational)>, Limit> {
        let residual = |([_, node], gain): ([Node; 2], &Rational)| (node, self.gains.earlier(gain) / &reached.unit);
        let (members, mut begun) = (Vec::from_iter(reached.gains().map(residual)), Vec::new());
        for (place, first) in members.iter().enumerate() {
            for second in members[place + 1..].iter().filter(|second| !(&second.1 - &first.1).is_integer()) {
                budget.spend(members.len() as u64)?;
                let rival = |(node, residual): &(Node, Rational)| match residual - &second.1 {
                    lead if lead.is_integer() => ((1, *node), lead),
                    _ => ((0, *node), residual - &first.1),
                };
                let rivals = members.iter().filter(|&other| other != first && other != second).map(rival).collect();
                begun.extend(self.intern([first.0, second.0], rivals).map(|duel| (duel, &second.1 - &first.1)));
            }
        }
        Ok(begun)
    }

    /// `None` if a rival is far ahead.
    fn intern(&mut self, nodes: [Node; 2], rivals: BTreeMap<(usize, Node), Rational>) -> Option<Duel> {
        let rounded = |((side, node), lead): ((usize, Node), Rational)| {
            let lead = ((lead * &self.resolution).ceil() / &self.resolution).max(-&self.far);
            (lead <= self.far).then_some((side, node, lead))
        };
        let rivals: Vec<Rival> = rivals.into_iter().map(rounded).collect::<Option<_>>()?;
        Some(self.found.intern(nodes, &rivals))
    }

    fn explore(&mut self, room: usize, budget: &Budget) -> Result<(), Limit> {
        let graph = &self.gains.graph;
        while self.moves.len() < room.min(self.found.len()) {
            let (duel, mut moves) = (self.moves.next_id(), Vec::new());
            budget.spend((self.endings.len() * (1 + self.found.list(duel).len())) as u64)?;
            let open = self.best_ending(duel, 0).zip(self.best_ending(duel, 1));
            let open = open.map(|((most, _), (least, _))| [-least, most]).filter(|[least, most]| least <= most);
            let [first, second] = *self.found.head(duel);
            for own in graph.leaving(first).filter(|_| open.is_some()) {
                for other in graph.reading(second, graph.step(own).letter) {
                    budget.spend(4 * (1 + self.found.list(duel).len()) as u64)?;
                    moves.extend(self.follow(duel, [own, other]));
                }
            }
            self.moves.push(moves);
            self.gaps.push(Vec::from_iter(open));
        }
        Ok(())
    }

    /// The greatest lead of the other run at which one side is still the best for some ending, and that ending.
    fn best_ending(&self, duel: Duel, side: usize) -> Option<(Rational, &Ending)> {
        let (nodes, rivals) = (self.found.head(duel), self.found.list(duel));
        let margin = |ending| {
            let (_, ahead): &Ending = ending;
            let own = ahead.get(&nodes[side])?;
            let mut margin = ahead.get(&nodes[1 - side]).map_or(self.far.clone(), |other| own - other);
            for (of, node, lead) in rivals {
                match ahead.get(node).map(|gain| own - gain - lead) {
                    Some(spare) if *of != side => margin = margin.min(spare),
                    Some(spare) if spare.is_negative() => return None,
                    _ => {}
                }
            }
            Some((margin, ending))
        };
        self.endings.iter().rev().filter_map(margin).max_by(|a, b| a.0.cmp(&b.0))
    }

    fn follow(&mut self, duel: Duel, steps: [StepId; 2]) -> Option<Move> {
        let (gains, graph) = (self.gains, &self.gains.graph);
        let (letter, targets) = (graph.step(steps[0]).letter, steps.map(|step| graph.target(step)));
        let own = [0, 1].map(|side| (side, self.found.head(duel)[side], Rational::ZERO));
        let mut rivals = BTreeMap::new();
        for (side, node, lead) in own.iter().chain(self.found.list(duel)) {
            for step in graph.reading(*node, letter) {
                let lead = gains.later(lead) + &gains.of[step] - &gains.of[steps[*side]];
                keep_best(&mut rivals, (*side, graph.target(step)), lead);
            }
        }
        let mut lead = |side: usize, at: usize| rivals.remove(&(side, targets[at])).unwrap_or(-&self.far);
        if targets[0] == targets[1] || lead(0, 0).is_positive() || lead(1, 1).is_positive() {
            return None;
        }
        let (allowed, shift) = ([lead(0, 1), -lead(1, 0)], &gains.of[steps[1]] - &gains.of[steps[0]]);
        Some(Move { letter, target: self.intern(targets, rivals)?, shift, allowed })
    }

    /// Keeps only the gaps from which some move leads to a gap that is kept.
    fn narrow(&mut self, budget: &Budget) -> Result<(), Limit> {
        let (grid, mut has_changed) = (Rational::from(GRID), true);
        while std::mem::take(&mut has_changed) {
            for duel in self.gaps.ids().rev() {
                let (Some([least, _]), Some([_, most])) = (self.gaps[duel].first(), self.gaps[duel].last()) else {
                    continue;
                };
                let mut before = Vec::new();
                for Move { target, shift, allowed, .. } in &self.moves[duel] {
                    for [from, to] in self.gaps.get(*target).into_iter().flatten() {
                        budget.spend(2)?;
                        let [from, to] = [from.max(&allowed[0]), to.min(&allowed[1])];
                        let [from, to] = [from, to].map(|end| self.gains.earlier(&(end - shift)));
                        before.push([from.max(least.clone()), to.min(most.clone())]);
                    }
                }
                let inwards = |[from, to]: Interval| [(from * &grid).ceil() / &grid, (to * &grid).floor() / &grid];
                let kept = Vec::from_iter(union(before).into_iter().map(inwards).filter(|[from, to]| from < to));
                has_changed |= kept != self.gaps[duel];
                self.gaps[duel] = kept;
            }
        }
        Ok(())
    }

    fn is_open(&self, duel: Duel, gap: &Rational) -> bool {
        self.gaps.get(duel).into_iter().flatten().any(|interval| contains(interval, gap))
    }

    /// Goes on for some letters, and confirms that both runs are then the best for their endings.
    fn witness(
        &self,
        prefix: Vec<Letter>,
        mut duel: Duel,
        mut gap: Rational,
        budget: &Budget,
    ) -> Result<Refinement, Limit> {
        let mut word = prefix;
        for _ in 0..SHOWN {
            let moves = self.moves[duel].iter().map(|it| (it, self.gains.later(&gap) + &it.shift));
            let mut open = moves.filter(|(it, gap)| contains(&it.allowed, gap) && self.is_open(it.target, gap));
            let (taken, next) = open.next().expect("each open gap has a move");
            word.push(taken.letter);
            (duel, gap) = (taken.target, next);
        }
        let endings = [0, 1].map(|side| self.best_ending(duel, side).expect("the duel is open").1);
        let [first, second] = [0, 1].map(|side| &endings[side].1[&self.found.head(duel)[side]]);
        let difference = self.gains.later(&(gap + second - first));
        let gain = |ending: &Ending| {
            let score = best_score(self.gains, &[&word[..], &ending.0].concat().into(), budget)?;
            Ok::<_, Limit>(score.expect("the ending is accepted").0)
        };
        let unit = Matrix::after(self.gains, &word, budget)?.unit;
        assert!(gain(endings[1])? - gain(endings[0])? == &difference * unit, "the witness does not replay");
        Ok(Refinement { word: word.into(), endings: endings.map(|(word, _)| word.clone().into()), difference })
    }
}

fn contains([from, to]: &Interval, gap: &Rational) -> bool {
    from <= gap && gap <= to
}

/// The same gaps, as intervals that are apart and in order.
fn union(mut intervals: Vec<Interval>) -> Vec<Interval> {
    intervals.retain(|[from, to]| from <= to);
    intervals.sort();
    intervals.dedup_by(|[from, to], [_, end]| {
        let overlaps = from <= end;
        if overlaps && to > end {
            std::mem::swap(to, end);
        }
        overlaps
    });
    intervals
}
