//! Proofs that a `dsum` automaton has no deterministic form, although the gaps between its runs may stay small.
//!
//! A *gain* is an edge's weight, with its sign set so that the greatest run is the best. An *ending* is a word that is
//! read after the runs in question. The *gap* of two runs on one word is the second's discounted total less the first's, in
//! the units of the last step.
//!
//! Claim: let λ = p/q in lowest terms with p > 1, and let all gains be whole. There is no deterministic form if two runs
//! have a gap that is not whole, and can go on together for ever so that after each letter each of them is the best run
//! for some ending out of a fixed finite list.
//!
//! Why: call the value of a word w with one ending, less its value with another ending, over λ^|w|, a *difference*.
//!
//! 1. In a deterministic automaton with the same λ, a difference depends only on the two endings and on the state that w reaches. So the
//!    finite list of endings gives only finitely many differences, whatever fractions the weights are.
//! 2. A step turns the gap d into d·q/p plus a whole number. So the denominator of a gap divides a power of p, and once
//!    the gap is not whole, some prime factor of p enters its denominator again with every step.
//! 3. The difference between the endings for which the two runs are the best is (gap + g₂ − g₁)/λ, where each g is what
//!    that run gains on its ending. Those gains have only factors of q in their denominators, so they cannot cancel that prime.
//!    The differences along the endless word are therefore infinitely many, against 1.
//!
//! Method: no loop shows this, since a loop makes a gap grow or stand still. A [`RunPair`] holds the two runs' nodes, and
//! upper bounds on all other runs relative to one of the two. It is *open* for the gaps at which each of the two is the
//! best for some ending. These intervals of gaps are narrowed, and rounded inwards, until each gap in them has a move
//! that leads into them again. That closed set is the proof that the runs can go on for ever. The bounds on other
//! runs are rounded up, which keeps the pairs finitely many and leaves them upper bounds. Another run that reaches one of the
//! pair's own nodes is dropped, because a move is allowed only if it keeps each of the two the best run to its node.
//!
//! Replay: the set is checked to be closed, forwards and with exact gaps, but by the search's own moves and bounds.
//! Then the first letters of the endless word
//! are evaluated on the automaton, and after each letter the difference must have a larger share of p in its denominator.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::candidates::prefixes;
use crate::budget::{Budget, Limit};
use crate::evidence::Refinement;
use crate::explore::{Gains, Matrix, best_score};
use crate::graph::{BEGIN, Digraph, END, FINISH, Interner, Letter, Node, StepId, Table, id_type};
use crate::weight::Rational;

/// The ends of the intervals of gaps are rounded to multiples of 1/`GRID`.
const GRID: i64 = 32;
const ENDINGS: usize = 24;
/// How many letters of the endless way the witness shows.
const SHOWN: usize = 6;

id_type! {
    /// Two runs on one word. Their gap is the second's residual less the first's.
    RunPair
}

/// A bound on the other runs: which of the two runs it is relative to, a node, and the most by which another run to
/// that node leads that run.
type OtherRun = (usize, Node, Rational);

/// Closed, and perhaps empty.
type Interval = [Rational; 2];

/// A word, and what each node gains on it, in the units of the step before.
type Suffix = (Vec<Letter>, BTreeMap<Node, Rational>);

struct PairMove {
    letter: Letter,
    target: RunPair,
    shift: Rational,
    /// The gaps after the move at which each of the two runs is still a best run to its own node.
    allowed: Interval,
}

struct RunPairs<'a> {
    gains: &'a Gains,
    /// No ending makes up for a gap of this size.
    far: Rational,
    /// The leads of the other runs are rounded up to multiples of 1/`resolution`.
    resolution: Rational,
    endings: Vec<Suffix>,
    found: Interner<RunPair, [Node; 2], OtherRun>,
    /// The moves and the open gaps of each pair that has been explored.
    moves: Table<RunPair, Vec<PairMove>>,
    gaps: Table<RunPair, Vec<Interval>>,
}

/// Looks for the proof. The differences in the witness are gains, and have yet to be scaled back. The result is `None`
/// at once if the claim does not apply. Otherwise the search ends only with a proof or with the budget.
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
        let mut pairs = RunPairs { gains, far, resolution, endings, found: Interner::new(), moves, gaps };
        let mut starts = Vec::new();
        for prefix in prefixes(gains, 8 * size as usize, budget)? {
            let begun = pairs.begin(&Matrix::after(gains, &prefix, budget)?, budget)?;
            starts.extend(begun.into_iter().map(|(pair, gap)| (prefix.clone(), pair, gap)));
        }
        pairs.explore(64 * (size * size) as usize, budget)?;
        pairs.narrow(budget)?;
        if let Some((prefix, pair, gap)) = starts.into_iter().find(|(_, pair, gap)| pairs.is_open(*pair, gap)) {
            return pairs.witness(prefix, pair, gap, budget).map(Some);
        }
        budget.spend(size as u64)?;
        size *= 2;
    }
}

/// Short words on which the nodes do differently.
fn endings(gains: &Gains, budget: &Budget) -> Result<Vec<Suffix>, Limit> {
    let (graph, entering) = (&gains.graph, gains.graph.entering());
    let (mut found, mut seen) = (vec![(Vec::new(), BTreeMap::from([(END, Rational::ZERO)]))], FxHashSet::default());
    let mut next = 0;
    while next < found.len() && found.len() < ENDINGS {
        let (word, ahead): Suffix = found[next].clone();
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

impl RunPairs<'_> {
    /// The pairs of the runs whose gap is not whole, each with that gap.
    fn begin(&mut self, reached: &Matrix, budget: &Budget) -> Result<Vec<(RunPair, Rational)>, Limit> {
        let residual = |([_, node], gain): ([Node; 2], &Rational)| (node, self.gains.earlier(gain) / &reached.unit);
        let (members, mut begun) = (Vec::from_iter(reached.gains().map(residual)), Vec::new());
        for (place, first) in members.iter().enumerate() {
            for second in members[place + 1..].iter().filter(|second| !(&second.1 - &first.1).is_integer()) {
                budget.spend(members.len() as u64)?;
                let other_run = |(node, residual): &(Node, Rational)| match residual - &second.1 {
                    lead if lead.is_integer() => ((1, *node), lead),
                    _ => ((0, *node), residual - &first.1),
                };
                let others = members.iter().filter(|&other| other != first && other != second).map(other_run).collect();
                begun.extend(self.intern([first.0, second.0], others).map(|pair| (pair, &second.1 - &first.1)));
            }
        }
        Ok(begun)
    }

    /// The pair with these nodes and these bounds on the other runs, or `None` if another run is too far ahead to be
    /// caught.
    fn intern(&mut self, nodes: [Node; 2], others: BTreeMap<(usize, Node), Rational>) -> Option<RunPair> {
        let rounded = |((side, node), lead): ((usize, Node), Rational)| {
            let lead = ((lead * &self.resolution).ceil() / &self.resolution).max(-&self.far);
            (lead <= self.far).then_some((side, node, lead))
        };
        let others: Vec<OtherRun> = others.into_iter().map(rounded).collect::<Option<_>>()?;
        Some(self.found.intern(nodes, &others))
    }

    fn explore(&mut self, room: usize, budget: &Budget) -> Result<(), Limit> {
        let graph = &self.gains.graph;
        while self.moves.len() < room.min(self.found.len()) {
            let (pair, mut moves) = (self.moves.next_id(), Vec::new());
            budget.spend((self.endings.len() * (1 + self.found.list(pair).len())) as u64)?;
            let open = self.best_ending(pair, 0).zip(self.best_ending(pair, 1));
            let open = open.map(|((most, _), (least, _))| [-least, most]).filter(|[least, most]| least <= most);
            let [first, second] = *self.found.head(pair);
            for own in graph.leaving(first).filter(|_| open.is_some()) {
                for other in graph.reading(second, graph.step(own).letter) {
                    budget.spend(4 * (1 + self.found.list(pair).len()) as u64)?;
                    moves.extend(self.follow(pair, [own, other]));
                }
            }
            self.moves.push(moves);
            self.gaps.push(Vec::from_iter(open));
        }
        Ok(())
    }

    /// The greatest lead that the run on the other side may have while the run on this `side` is still the best for
    /// some ending, and that ending.
    fn best_ending(&self, pair: RunPair, side: usize) -> Option<(Rational, &Suffix)> {
        let (nodes, others) = (self.found.head(pair), self.found.list(pair));
        let margin = |ending| {
            let (_, ahead): &Suffix = ending;
            let own = ahead.get(&nodes[side])?;
            let mut margin = ahead.get(&nodes[1 - side]).map_or(self.far.clone(), |other| own - other);
            for (of, node, lead) in others {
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

    fn follow(&mut self, pair: RunPair, steps: [StepId; 2]) -> Option<PairMove> {
        let (gains, graph) = (self.gains, &self.gains.graph);
        let (letter, targets) = (graph.step(steps[0]).letter, steps.map(|step| graph.target(step)));
        let own = [0, 1].map(|side| (side, self.found.head(pair)[side], Rational::ZERO));
        let mut others = BTreeMap::new();
        for (side, node, lead) in own.iter().chain(self.found.list(pair)) {
            for step in graph.reading(*node, letter) {
                let lead = gains.later(lead) + &gains.of[step] - &gains.of[steps[*side]];
                keep_best(&mut others, (*side, graph.target(step)), lead);
            }
        }
        let mut lead = |side: usize, at: usize| others.remove(&(side, targets[at])).unwrap_or(-&self.far);
        if targets[0] == targets[1] || lead(0, 0).is_positive() || lead(1, 1).is_positive() {
            return None;
        }
        let (allowed, shift) = ([lead(0, 1), -lead(1, 0)], &gains.of[steps[1]] - &gains.of[steps[0]]);
        Some(PairMove { letter, target: self.intern(targets, others)?, shift, allowed })
    }

    /// Keeps only the gaps from which some move leads to a gap that is kept.
    fn narrow(&mut self, budget: &Budget) -> Result<(), Limit> {
        let (grid, mut has_changed) = (Rational::from(GRID), true);
        while std::mem::take(&mut has_changed) {
            for pair in self.gaps.ids().rev() {
                let (Some([least, _]), Some([_, most])) = (self.gaps[pair].first(), self.gaps[pair].last()) else {
                    continue;
                };
                let mut before = Vec::new();
                for PairMove { target, shift, allowed, .. } in &self.moves[pair] {
                    for [from, to] in self.gaps.get(*target).into_iter().flatten() {
                        budget.spend(2)?;
                        let [from, to] = [from.max(&allowed[0]), to.min(&allowed[1])];
                        let [from, to] = [from, to].map(|end| self.gains.earlier(&(end - shift)));
                        before.push([from.max(least.clone()), to.min(most.clone())]);
                    }
                }
                let inwards = |[from, to]: Interval| [(from * &grid).ceil() / &grid, (to * &grid).floor() / &grid];
                let kept = Vec::from_iter(union(before).into_iter().map(inwards).filter(|[from, to]| from < to));
                has_changed |= kept != self.gaps[pair];
                self.gaps[pair] = kept;
            }
        }
        Ok(())
    }

    fn is_open(&self, pair: RunPair, gap: &Rational) -> bool {
        self.gaps.get(pair).into_iter().flatten().any(|interval| contains(interval, gap))
    }

    /// Whether every open gap has a move to an open gap, and lets each of the two runs be the best for some ending.
    fn is_closed(&self, budget: &Budget) -> Result<bool, Limit> {
        for (pair, [least, most]) in self.gaps.entries().flat_map(|(pair, all)| all.iter().map(move |it| (pair, it))) {
            let margins = self.best_ending(pair, 0).zip(self.best_ending(pair, 1));
            if !margins.is_some_and(|((first, _), (second, _))| *most <= first && -least <= second) {
                return Ok(false);
            }
            // A move that suits `gap` suits all greater gaps up to some end. The sweep goes on from the furthest end.
            let mut gap = least.clone();
            while gap < *most {
                let mut furthest = gap.clone();
                for PairMove { target, shift, allowed, .. } in &self.moves[pair] {
                    budget.spend(2)?;
                    let next = self.gains.later(&gap) + shift;
                    let open = self.gaps.get(*target).into_iter().flatten().find(|interval| contains(interval, &next));
                    if let Some([_, end]) = open.filter(|_| contains(allowed, &next)) {
                        furthest = furthest.max(self.gains.earlier(&(end.min(&allowed[1]) - shift)));
                    }
                }
                if furthest == gap {
                    return Ok(false);
                }
                gap = furthest;
            }
        }
        Ok(true)
    }

    /// Follows the two runs for some letters after `prefix`, and replays the difference after each letter.
    fn witness(
        &self,
        prefix: Vec<Letter>,
        mut pair: RunPair,
        mut gap: Rational,
        budget: &Budget,
    ) -> Result<Refinement, Limit> {
        assert!(self.is_closed(budget)?, "the two runs cannot go on for ever");
        let (mut word, mut differences) = (prefix, Vec::new());
        for _ in 0..SHOWN {
            let moves = self.moves[pair].iter().map(|it| (it, self.gains.later(&gap) + &it.shift));
            let mut open = moves.filter(|(it, gap)| contains(&it.allowed, gap) && self.is_open(it.target, gap));
            let (taken, next) = open.next().expect("each open gap has a move");
            word.push(taken.letter);
            (pair, gap) = (taken.target, next);
            differences.push(self.replayed_difference(&word, pair, &gap, budget)?);
        }
        // Multiplying by this power of q leaves only the factors of p in the denominator of a difference.
        let longest = self.endings.iter().map(|(ending, _)| ending.len() as u32).max().unwrap_or(0);
        let power_of_q = self.gains.earlier(&Rational::ONE).denominator().pow(longest + 1);
        let shares_of_p = differences.iter().map(|difference| (difference * &power_of_q).denominator());
        assert!(shares_of_p.is_sorted_by(|before, after| before < after), "the differences do not get finer");
        let endings = self.best_endings(pair).map(|(ending, _)| ending.clone().into());
        Ok(Refinement { word: word.into(), endings, difference: differences[SHOWN - 1].clone(), differences })
    }

    fn best_endings(&self, pair: RunPair) -> [&Suffix; 2] {
        [0, 1].map(|side| self.best_ending(pair, side).expect("the pair is open").1)
    }

    /// The difference after `word`, from all runs of the automaton. It must be what the two runs and their gap predict.
    fn replayed_difference(
        &self,
        word: &[Letter],
        pair: RunPair,
        gap: &Rational,
        budget: &Budget,
    ) -> Result<Rational, Limit> {
        let endings = self.best_endings(pair);
        let gain = |(ending, _): &Suffix| {
            let score = best_score(self.gains, &[word, ending].concat().into(), budget)?;
            Ok::<_, Limit>(score.expect("the ending is accepted").0)
        };
        let difference = (gain(endings[1])? - gain(endings[0])?) / Matrix::after(self.gains, word, budget)?.unit;
        let [first, second] = [0, 1].map(|side| &endings[side].1[&self.found.head(pair)[side]]);
        assert!(difference == self.gains.later(&(gap + second - first)), "the witness does not replay");
        Ok(difference)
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
