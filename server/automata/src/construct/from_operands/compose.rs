//! Composition: the second operand reads what the first writes.
//!
//! Claim: the result has one run for each run of the first operand and each run of the second on its output. That run
//! reads what the first reads, writes what the second writes, and has the sum of their numbers. An acceptor writes what
//! it reads.
//!
//! Why: a transition that writes a symbol goes together with one that reads it. Between two such pairs, the first operand
//! may take transitions that write nothing, and the second ε-transitions. The first must take all of its own before the
//! second takes any, so two runs are interleaved in just one way.
//!
//! This is the sequencing filter of Allauzen, Riley and Schalkwyk, "Filters for Efficient Composition of Weighted
//! Finite-State Transducers", 2010. The paper does not compose.

use super::single_outputs::with_single_outputs;
use super::useful_part::{Built, Leaving, Naming, UsefulPart, reading};
use crate::budget::{Budget, Limit};
use crate::graph::{EPSILON, FINISH, Letter};
use crate::model::{EdgeId, Model, ModelBuilder, State};
use crate::weight::{Combine, Measure, Phrase, Weight};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Pair {
    left: State,
    right: State,
    /// Whether the second operand has taken an ε-transition, so that the first must write a symbol next, or end.
    must_write: bool,
}

/// The composition. The sources of its edges in the first operand are numbered as in [`with_single_outputs`].
pub(crate) fn compose(
    [left, right]: [&Model; 2],
    measure: Measure,
    combine: Combine,
    budget: &Budget,
) -> Result<Built, Limit> {
    let left = &*with_single_outputs(left, budget)?;
    let writers = Writers::of(left, right, budget)?;
    let found = UsefulPart::<Pair>::search(budget, |pair, leaving| match pair {
        Some(&pair) => leave([left, right], writers.of_state(pair.left), pair, leaving, budget),
        None => together([left, right], left.initial_edges().iter().copied(), right.initial_edges(), leaving),
    })?;
    let mut builder = ModelBuilder::new(measure.clone()).expect("a transducer's measure has no parameter");
    let outputs = if *right.measure() == Measure::Sum { right.letters() } else { right.outputs() };
    (builder.letters, builder.outputs, builder.combine) = (left.letters().clone(), outputs.clone(), combine);
    let are_distinct = right.states().iter().all(|name| !name.contains(['&', '\'']));
    let naming = if are_distinct { Naming::JoinedDistinct } else { Naming::Joined };
    builder.states = found.names(naming, budget, |pair, name| {
        let prime = if pair.must_write { "'" } else { "" };
        name.extend([left.states().name(pair.left), "&", right.states().name(pair.right), prime]);
    })?;
    found.finish(builder, budget, |(part, id)| {
        let columns = [left, right][part].columns();
        let output = match columns.outputs.get(id as usize) {
            _ if part == 0 => Phrase::default(),
            Some(output) => output.clone(),
            None => Phrase::from_iter(right.edge(id).letter()),
        };
        match measure {
            Measure::Word => Weight::Word(output),
            _ => Weight::WordSum(output, columns.numbers.get(id as usize).cloned().unwrap_or_default()),
        }
    })
}

fn leave(
    [left, right]: [&Model; 2],
    own: &[(Letter, EdgeId)],
    pair: Pair,
    leaving: &mut Leaving<'_, Pair>,
    budget: &Budget,
) -> Result<(), Limit> {
    let (writing, rest) = own.split_at(own.partition_point(|&(letter, _)| letter < EPSILON));
    let (silent, own_endings) = rest.split_at(rest.partition_point(|&(letter, _)| letter == EPSILON));
    let theirs = right.edges_from(pair.right);
    let (reads, rest) = theirs.split_at(theirs.partition_point(|&id| right.edge(id).letter().is_some()));
    let (epsilons, their_endings) = rest.split_at(rest.partition_point(|&id| right.edge(id).is_epsilon()));

    for &(_, id) in silent.iter().filter(|_| !pair.must_write) {
        leaving.add(left.edge(id).letter(), left.edge(id).target().map(|left| Pair { left, ..pair }), [(0, id)])?;
    }
    // If the first operand can neither write nor end here, an ε-transition of the second would only lead to a dead end.
    for &id in epsilons.iter().filter(|_| silent.len() < own.len()) {
        let target = right.edge(id).target().map(|right| Pair { right, must_write: !silent.is_empty(), ..pair });
        leaving.add(None, target, [(1, id)])?;
    }
    // The start of a lexicon and the back-off state of a grammar each have thousands of edges. So we go through the
    // shorter list, and search in the longer.
    budget.spend(writing.len().min(reads.len()) as u64)?;
    if writing.len() <= reads.len() {
        for &(letter, id) in writing {
            together([left, right], [id].into_iter(), reading(right, reads, Some(letter)), leaving)?;
        }
    } else {
        for &id in reads {
            let letter = right.edge(id).letter();
            let alike = writing[writing.partition_point(|it| Some(it.0) < letter)..].iter();
            together([left, right], alike.take_while(|it| Some(it.0) == letter).map(|it| it.1), &[id], leaving)?;
        }
    }
    together([left, right], own_endings.iter().map(|it| it.1), their_endings, leaving)
}

/// Joins each of the first operand's edges with each of the second's.
#[inline]
fn together(
    [left, right]: [&Model; 2],
    own: impl Iterator<Item = EdgeId>,
    theirs: &[EdgeId],
    leaving: &mut Leaving<'_, Pair>,
) -> Result<(), Limit> {
    for (first, &second) in own.flat_map(|first| theirs.iter().map(move |second| (first, second))) {
        let targets = left.edge(first).target().zip(right.edge(second).target());
        let target = targets.map(|(left, right)| Pair { left, right, must_write: false });
        leaving.add(left.edge(first).letter(), target, [(0, first), (1, second)])?;
    }
    Ok(())
}

/// Each state's edges in the first operand, sorted by the second's letter that they write. [`EPSILON`] stands for no
/// output, and [`FINISH`] for a final entry. An edge that writes what the second never reads is left out.
struct Writers {
    edges: Vec<(Letter, EdgeId)>,
    /// Where each state's edges begin, and where the last end.
    first: Vec<usize>,
}

impl Writers {
    fn of(left: &Model, right: &Model, budget: &Budget) -> Result<Self, Limit> {
        let letters = Vec::from_iter(left.outputs().iter().map(|name| right.letters().find(name)));
        let written = |id: EdgeId| match left.columns().outputs[id as usize].symbols().next() {
            Some((symbol, _)) => letters[symbol as usize],
            None => Some(if left.edge(id).is_transition() { EPSILON } else { FINISH }),
        };
        let (mut edges, mut first) = (Vec::new(), vec![0]);
        for state in 0..left.states().len() as State {
            budget.spend(1 + left.edges_from(state).len() as u64)?;
            edges.extend(left.edges_from(state).iter().filter_map(|&id| Some((written(id)?, id))));
            edges[first[state as usize]..].sort_unstable();
            first.push(edges.len());
        }
        Ok(Self { edges, first })
    }

    fn of_state(&self, state: State) -> &[(Letter, EdgeId)] {
        &self.edges[self.first[state as usize]..self.first[state as usize + 1]]
    }
}
