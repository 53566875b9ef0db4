//! Deciding dominance when the defender is finitely ambiguous.
//!
//! Claim: the defender fails to dominate exactly when, for some k, a path of a finite graph with k counters ends with
//! all of them positive. That is decided on finitely many linear sets.
//!
//! Why: the challenger must beat each of the defender's k runs on a word. A suffix of the word fixes how many accepting
//! paths leave each node of the defender, and finite ambiguity leaves only finitely many such lists of *counts*. The
//! graph guesses the counts of the rest of the word. It can then follow just the runs that will accept, side by side:
//! they branch, but none dies. Counter i holds the challenger's lead over the i-th of them.
//!
//! Method: `paths/linear_sets.rs` lists the sets, and `monoid.rs` decides each. It can take exponential time or worse.
//!
//! Needs: no discount and no costs. With an infinitely ambiguous defender it never ends.

use std::collections::BTreeMap;

use super::Dominance;
use super::monoid::Monoid;
use crate::budget::{Budget, Limit};
use crate::graph::{Digraph, END, Graph, Id, Interner, Letter, Node, START, Step, StepId, Table, id_type};
use crate::model::Word;
use crate::paths::{CountedGraph, Counters, LinearSolver, PeriodId, Rounds, search_linear_sets};
use crate::weight::Rational;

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

/// A word on which some run of the challenger beats every run of the defender. `first_turn` is as for
/// [`search_linear_sets`].
pub(super) fn beating_word(problem: &Dominance, first_turn: u64, budget: &Budget) -> Result<Option<Word>, Limit> {
    let counts = Counts::of(&problem.defender.graph, budget)?;
    for &whole in counts.onward.keys() {
        let &[(START, runs)] = counts.found.list(whole) else { continue };
        let (graph, leads) = side_by_side(problem, &counts, whole, budget)?;
        let solver = AllAhead { runs, enough: Rational::from(i64::from(!problem.is_strict)) };
        if let Some(path) =
            search_linear_sets(&CountedGraph { graph: &graph, totals: leads }, &solver, first_turn, budget)?
        {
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
    Dominance { challenger, defender, .. }: &Dominance,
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

/// Asks for a path on which the challenger's lead over each of the defender's `runs` is at least `enough`.
struct AllAhead {
    runs: usize,
    enough: Rational,
}

impl LinearSolver<Leads> for AllAhead {
    type Prepared<'a> = (Vec<PeriodId>, Monoid);

    fn prepare(
        &self,
        all: &Table<PeriodId, Leads>,
        periods: &[PeriodId],
        budget: &Budget,
    ) -> Result<(Vec<PeriodId>, Monoid), Limit> {
        let gains = Vec::from_iter(periods.iter().map(|&period| &all[period].0[..]));
        Ok((periods.to_vec(), Monoid::new(&gains, self.runs, budget)?))
    }

    fn solve(
        &self,
        (periods, monoid): &Self::Prepared<'_>,
        base: &Leads,
        budget: &Budget,
    ) -> Result<Option<Rounds>, Limit> {
        let rounds = monoid.reach(&Vec::from_iter(base.0.iter().map(|lead| &self.enough - lead)), budget)?;
        Ok(rounds.map(|rounds| rounds.into_iter().map(|(place, count)| (periods[place], count)).collect()))
    }
}
