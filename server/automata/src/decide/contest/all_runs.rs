//! Deciding a contest against a finitely ambiguous defender.
//!
//! Claim: the challenger wins exactly when, for some k, a path of a finite graph with k counters ends with all of them
//! positive. That is decided on finitely many linear sets.
//!
//! Why: the challenger must beat each of the defender's k runs on a word. Read backwards, the word fixes how many
//! accepting paths leave each node, and finite ambiguity leaves finitely many such *counts*. With the counts guessed,
//! the runs that will accept can be followed side by side: they branch, but none dies. Counter i holds the challenger's
//! lead over the i-th of them.
//!
//! Method: `paths/linear_sets.rs` lists the sets, and `monoid.rs` decides each. It can take exponential time or worse.
//!
//! Needs: no discount and no costs. With an infinitely ambiguous defender it never ends.

use std::collections::BTreeMap;

use super::Contest;
use super::monoid::Monoid;
use crate::budget::{Budget, Limit};
use crate::graph::{Digraph, END, Folded, Graph, Id, Interner, Letter, Node, START, Step, StepId, Table, id_type};
use crate::model::Word;
use crate::paths::{CountedGraph, Counters, Cycles, PeriodId, search_linear_sets};
use crate::weight::Rational;

/// The work of the first turn. It grows fourfold with each. In tests it is so little that small graphs need several.
const FIRST_TURN: u64 = if cfg!(test) { 4 } else { 1 << 14 };

/// Each run needs a counter on every step, so more would not fit in memory.
const MOST_RUNS: usize = 1 << 16;

id_type! {
    /// How many paths from each node accept some suffix.
    CountsId
}

/// The counts of all suffixes.
struct Counts {
    found: Interner<CountsId, (), (Node, usize)>,
    /// For the counts of a suffix: each first letter, with the counts of the rest.
    onward: BTreeMap<CountsId, Vec<(Letter, CountsId)>>,
}

/// The challenger's lead over each run. The empty list is all zeros.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct Leads(Vec<Rational>);

impl Counters for Leads {
    fn plus(&self, other: &Self) -> Self {
        if self.0.is_empty() { other.clone() } else { Self(self.0.iter().zip(&other.0).map(|(a, b)| a + b).collect()) }
    }

    fn work(&self) -> u64 {
        1 + self.0.iter().map(|lead| 1 + lead.extra_work()).sum::<u64>() / 2
    }
}

/// A word on which the challenger wins.
pub(super) fn beating_word(contest: &Contest, budget: &Budget) -> Result<Option<Word>, Limit> {
    let counts = Counts::of(&contest.defender.graph, budget)?;
    for &whole in counts.onward.keys() {
        let &[(START, runs)] = counts.found.list(whole) else { continue };
        let (graph, leads) = side_by_side(contest, &counts, whole, budget)?;
        let enough = Rational::from(i64::from(!contest.is_strict));
        if let Some(path) = path_with_leads(&CountedGraph { graph: &graph, totals: leads }, runs, &enough, budget)? {
            return Ok(Some(path.flat_map(|&step| graph.step(step).reads())));
        }
    }
    Ok(None)
}

impl Counts {
    fn of(graph: &Graph, budget: &Budget) -> Result<Self, Limit> {
        let (entering, mut counts) = (graph.entering(), Self { found: Interner::new(), onward: BTreeMap::new() });
        let mut rest = counts.found.intern((), &[(END, 1)]);
        while rest < counts.found.next_id() {
            let mut by_letter = BTreeMap::<Letter, BTreeMap<Node, usize>>::new();
            for &(node, count) in counts.found.list(rest) {
                budget.spend(1 + entering.get(node).len() as u64)?;
                if count > MOST_RUNS {
                    return Err(Limit::Memory);
                }
                for step in entering.get(node).iter().map(|&step| graph.step(step)) {
                    *by_letter.entry(step.letter).or_default().entry(step.source).or_default() += count;
                }
            }
            for (letter, before) in by_letter {
                let before = counts.found.intern((), &Vec::from_iter(before));
                counts.onward.entry(before).or_default().push((letter, rest));
            }
            rest = rest.next();
        }
        Ok(counts)
    }

    fn at(&self, counts: CountsId, node: Node) -> usize {
        let list = self.found.list(counts);
        list.binary_search_by_key(&node, |&(node, _)| node).map_or(0, |place| list[place].1)
    }
}

/// The trim graph of a run of the challenger beside all runs of the defender, on the words with the counts `whole`.
/// Its leads are whole numbers.
fn side_by_side(
    Contest { challenger, defender, .. }: &Contest,
    counts: &Counts,
    whole: CountsId,
    budget: &Budget,
) -> Result<(Graph, Table<StepId, Leads>), Limit> {
    let mut scale = Rational::ONE;
    for gain in challenger.of.iter().chain(defender.of.iter()) {
        budget.spend_on(&scale)?;
        scale = (gain * &scale).denominator() * scale;
    }
    // Runs that have not branched yet share a place in the list, and have one counter each.
    let mut nodes = Interner::<Node, (Node, CountsId), Node>::new();
    let mut source = nodes.intern((START, whole), &[START]);
    nodes.intern((END, CountsId::new(0)), &[END]);
    let (mut steps, mut leads) = (Table::<StepId, _>::default(), Table::<StepId, _>::default());
    while source < nodes.next_id() {
        let ((node, ahead), runs) = (*nodes.head(source), nodes.list(source).to_vec());
        for &(letter, rest) in counts.onward.get(&ahead).into_iter().flatten() {
            let count = |reply: StepId| counts.at(rest, defender.graph.target(reply));
            let replies = runs.iter().flat_map(|&run| defender.graph.reading(run, letter));
            let replies = Vec::from_iter(replies.filter(|&reply| count(reply) > 0));
            let targets = Vec::from_iter(replies.iter().map(|&reply| defender.graph.target(reply)));
            budget.spend((runs.len() + replies.len()) as u64)?;
            for step in challenger.graph.reading(node, letter) {
                let lead = |&reply: &StepId| vec![(&challenger.of[step] - &defender.of[reply]) * &scale; count(reply)];
                let all = Leads(replies.iter().flat_map(lead).collect());
                budget.spend(all.work())?;
                let target = challenger.graph.target(step);
                let target = if target == END { END } else { nodes.intern((target, rest), &targets) };
                steps.push(Step { source, letter, target });
                leads.push(all);
            }
        }
        source = source.next();
    }
    budget.ensure_room(leads.iter().map(|it| size_of::<Leads>() + size_of_val(&*it.0)).sum())?;
    Graph::ensure_room_to_copy(nodes.len(), steps.len(), budget)?;
    let (graph, order) = Graph::sorted(nodes.len(), &steps);
    let (graph, kept) = graph.trimmed();
    Ok((graph, leads.select(&order.select(&kept))))
}

/// An accepting path on which each of the leads is at least `enough`. A witness needs few of the cycles, which can be
/// exponentially many, so listing and searching take turns.
fn path_with_leads(
    graph: &CountedGraph<Leads>,
    runs: usize,
    enough: &Rational,
    budget: &Budget,
) -> Result<Option<Folded<StepId>>, Limit> {
    let (mut cycles, mut turn) = (Cycles::new(graph, budget)?, FIRST_TURN);
    loop {
        let has_all_cycles = budget.within(turn, || cycles.complete(graph, budget))?.is_some();
        let prepare = |periods: &[PeriodId]| {
            let gains = Vec::from_iter(periods.iter().map(|&period| &cycles.periods[period].0[..]));
            Ok((periods.to_vec(), Monoid::new(&gains, runs, budget)?))
        };
        let solve = |(periods, monoid): &(Vec<PeriodId>, Monoid), base: &Leads| {
            let rounds = monoid.reach(&Vec::from_iter(base.0.iter().map(|lead| enough - lead)), budget)?;
            Ok(rounds.map(|rounds| rounds.into_iter().map(|(place, count)| (periods[place], count)).collect()))
        };
        let work = if has_all_cycles { u64::MAX } else { turn };
        match budget.within(work, || search_linear_sets(graph, &cycles, prepare, solve, budget))? {
            Some(found) if found.is_some() || has_all_cycles => return Ok(found),
            _ => turn = turn.saturating_mul(4),
        }
    }
}
