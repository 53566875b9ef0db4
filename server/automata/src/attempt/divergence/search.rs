//! The search for a loop and an ending under which none of its best nodes counts.

use std::collections::{BTreeMap, VecDeque};

use rustc_hash::FxHashSet;

use super::candidates::{letters, loops, prefixes};
use super::levels::Pumped;
use crate::budget::{Budget, Limit};
use crate::evidence::{Divergence, Ending};
use crate::explore::{Gains, best_score};
use crate::graph::{Digraph, END, FINISH, Graph, Letter, Node, shortest_path};
use crate::model::Word;
use crate::weight::Rational;

/// For each node that a word reaches after the loop, the best level among the nodes that lead to it.
type Levels = BTreeMap<Node, Rational>;

/// A divergence whose levels are gains, and that has yet to be replayed.
pub(crate) struct Proof(Divergence);

/// `seed` is a prefix and a loop to try first. This ends only with a proof or with the budget.
pub(crate) fn find_proof(gains: &Gains, seed: [&[Letter]; 2], budget: &Budget) -> Result<Proof, Limit> {
    let (mut count, reversed) = (1, gains.discount.is_none().then(|| gains.reversed()));
    loop {
        let mut cycles = loops(&gains.graph, count, budget)?;
        cycles.push(seed[1].to_vec());
        let mut sources = pump(gains, &cycles, count, budget)?;
        sources.extend(Pumped::of(gains, seed[0], seed[1], budget)?.filter(is_uneven));
        // Read backwards, an ending yᵐ z is a prefix and a loop, and its levels tell how well each node does on it.
        cycles.iter_mut().for_each(|cycle| cycle.reverse());
        let tails = match &reversed {
            Some(reversed) if !sources.is_empty() => pump(reversed, &cycles, count, budget)?,
            _ => Vec::new(),
        };
        if let Some(divergence) = search(&gains.graph, &sources, &tails, 16 * count, budget)? {
            return Ok(Proof(divergence));
        }
        count *= 3;
    }
}

/// Looks for a loop and an ending under which even the best run loses with each round. The gains of the words then have
/// no lower bound. It needs gains without a discount, and ends only with such a loop or with the budget.
/// The result is the prefix, the loop and the ending.
pub(crate) fn find_falling_loop(gains: &Gains, budget: &Budget) -> Result<[Vec<Letter>; 3], Limit> {
    let (graph, mut count) = (&*gains.graph, 1);
    loop {
        let cycles = loops(graph, count, budget)?;
        for (rank, prefix) in (1..).zip(prefixes(gains, count, budget)?) {
            for cycle in cycles.iter().take(count / rank) {
                let Some(Pumped { levels, prefix, cycle, settling }) = Pumped::of(gains, &prefix, cycle, budget)?
                else {
                    continue;
                };
                for (&node, _) in levels.iter().filter(|(_, level)| level.is_negative()) {
                    let ending = shortest_path(graph, node, END, |_| true, budget)?.expect("the graph is trim");
                    let mut letters = ending.iter().map(|&step| graph.step(step).letter);
                    let at_end =
                        letters.try_fold(levels.clone(), |levels, letter| read(graph, &levels, letter, budget))?;
                    if at_end[&END].is_negative() {
                        // The levels hold only once the set of nodes has settled.
                        let prefix = [prefix, cycle.repeat(settling)].concat();
                        return Ok([prefix, cycle, graph.letters(&ending)]);
                    }
                }
            }
        }
        budget.spend(count as u64)?;
        count *= 3;
    }
}

fn is_uneven(pumped: &Pumped) -> bool {
    pumped.levels.values().min() != Some(pumped.best())
}

/// Pumps about `count`·log(`count`) pairs of a prefix and a cycle, and keeps those whose nodes do not all have the same
/// level.
fn pump(gains: &Gains, cycles: &[Vec<Letter>], count: usize, budget: &Budget) -> Result<Vec<Pumped>, Limit> {
    let (mut found, mut seen) = (Vec::new(), FxHashSet::default());
    for (rank, prefix) in (1..).zip(prefixes(gains, count, budget)?) {
        for cycle in cycles.iter().take(count / rank) {
            let pumped = Pumped::of(gains, &prefix, cycle, budget)?;
            found.extend(pumped.filter(|pumped| is_uneven(pumped) && seen.insert(pumped.levels.clone())));
        }
    }
    Ok(found)
}

/// Looks for an ending under which a pumped word of `sources` comes to less than its best level. It reads on from all
/// of them, breadth first, through at most `room` further sets of nodes. `tails` are the repeated parts to try, read
/// backwards.
fn search(
    graph: &Graph,
    sources: &[Pumped],
    tails: &[Pumped],
    room: usize,
    budget: &Budget,
) -> Result<Option<Divergence>, Limit> {
    let mut pending = VecDeque::from_iter(sources.iter().map(|source| (source, Vec::new(), source.levels.clone())));
    let mut seen = FxHashSet::default();
    while let Some((source, word, levels)) = pending.pop_front().filter(|_| seen.len() < sources.len() + room) {
        let best = source.best();
        let is_best = Vec::from_iter(levels.iter().map(|(&node, level)| (node, level == best)));
        if is_best.iter().all(|&(_, is_best)| is_best) || !seen.insert(is_best) {
            continue;
        }
        let mut worse = fixed_ending(graph, word.clone(), &levels, budget)?.filter(|it| it.level < *best);
        for tail in tails {
            budget.spend(levels.len() as u64)?;
            worse = worse.or_else(|| long_ending(&word, &levels, tail).filter(|it| it.level < *best));
        }
        if let Some(worse) = worse {
            let (prefix, cycle) = (source.prefix.clone().into(), source.cycle.clone().into());
            return Ok(Some(Divergence { prefix, cycle, endings: [best_ending(graph, source, budget)?, worse] }));
        }
        for letter in letters(graph, &Vec::from_iter(levels.keys().copied()), budget)? {
            pending.push_back((source, [&word[..], &[letter]].concat(), read(graph, &levels, letter, budget)?));
        }
    }
    Ok(None)
}

fn read(graph: &Graph, levels: &Levels, letter: Letter, budget: &Budget) -> Result<Levels, Limit> {
    let mut next = Levels::new();
    for (&node, level) in levels {
        budget.spend(1 + graph.reading(node, letter).len() as u64)?;
        for step in graph.reading(node, letter) {
            let known = next.entry(graph.target(step)).or_insert_with(|| level.clone());
            *known = level.max(known).clone();
        }
    }
    Ok(next)
}

/// `word` as the whole ending, if it is accepted.
fn fixed_ending(graph: &Graph, word: Vec<Letter>, levels: &Levels, budget: &Budget) -> Result<Option<Ending>, Limit> {
    let level = read(graph, levels, FINISH, budget)?.remove(&END);
    Ok(level.map(|level| Ending { before: word.into(), repeated: Word::default(), after: Word::default(), level }))
}

/// `word` and then `tail` as the ending, if that is accepted.
fn long_ending(word: &[Letter], levels: &Levels, tail: &Pumped) -> Option<Ending> {
    let (_, level) = levels.iter().filter_map(|(node, level)| Some((tail.levels.get(node)?, level))).max()?;
    let [repeated, after] = [&tail.cycle, &tail.prefix].map(|it| Vec::from_iter(it.iter().rev().copied()).into());
    Some(Ending { before: word.to_vec().into(), repeated, after, level: level.clone() })
}

/// An ending that a node of the best level accepts.
fn best_ending(graph: &Graph, source: &Pumped, budget: &Budget) -> Result<Ending, Limit> {
    let (&node, level) = source.levels.iter().rev().max_by_key(|&(_, level)| level).expect("some node is reached");
    let path = shortest_path(graph, node, END, |_| true, budget)?.expect("the graph is trim");
    let (before, level) = (graph.letters(&path).into(), level.clone());
    Ok(Ending { before, repeated: Word::default(), after: Word::default(), level })
}

impl Proof {
    /// Evaluates ever longer words until they show both levels, each to within a quarter of their difference. Returns
    /// the divergence, with each level turned into a `value`.
    pub(crate) fn replay(
        self,
        gains: &Gains,
        value: impl Fn(&Rational) -> Rational,
        budget: &Budget,
    ) -> Result<Divergence, Limit> {
        let (Self(mut divergence), four) = (self, Rational::from(4));
        let margin = (&divergence.endings[0].level - &divergence.endings[1].level) / &four;
        for ending in &divergence.endings {
            let gain = |rounds: &Rational, repeats: &Rational| {
                let score = best_score(gains, &divergence.word(ending, rounds, repeats), budget)?;
                Ok::<_, Limit>(score.map(|(gain, _)| gain))
            };
            let mut rounds = four.clone();
            loop {
                let repeats = &rounds * &rounds;
                let shown = match gain(&rounds, &repeats)? {
                    Some(first) if gains.discount.is_none() => {
                        gain(&(&rounds + &rounds), &repeats)?.map(|second| (second - first) / &rounds)
                    }
                    first => first,
                };
                if shown.is_some_and(|shown| (shown - &ending.level).abs() <= margin) {
                    break;
                }
                rounds = rounds * &four;
            }
        }
        divergence.endings.iter_mut().for_each(|ending| ending.level = value(&ending.level));
        Ok(divergence)
    }
}
