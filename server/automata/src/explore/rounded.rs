//! A deterministic bound on a `sum` automaton, by weighted subsets whose residuals are rounded.
//!
//! Claim: the result accepts the same words, and gives none a better value than the automaton does. It falls short by
//! less than one unit of the grid for each step.
//!
//! Why: where a residual is rounded towards the better, the step's weight is made worse by as much. So the weight so
//! far and a member's residual together are never better than the best run to that member.
//!
//! Method: the subset construction, with each residual rounded to the nearest multiple of the grid, as OpenFst does.
//! It can end where the exact one does not, when loops differ only by the rounding of their weights.
//!
//! Needs: a trim, ε-free automaton. The paper has no counterpart.

use crate::budget::{Budget, Limit};
use crate::graph::{Digraph, END, Graph, Id, Interner, Letter, Node, START, Step, StepId, Table};
use crate::normal::NormalGraph;
use crate::weight::{Combine, Rational};

/// The deterministic graph and its steps' numbers. It may never end, so the caller bounds the work.
pub(crate) fn rounded_subsets(
    graph: &NormalGraph,
    numbers: &Table<StepId, Rational>,
    combine: Combine,
    grid: &Rational,
    budget: &Budget,
) -> Result<(NormalGraph, Table<StepId, Rational>), Limit> {
    // In units of the grid, and with more being better.
    let gains: Table<StepId, Rational> = numbers.iter().map(|number| combine.orient(number / grid)).collect();
    let mut subsets = Interner::<Node, (), (Node, Rational)>::new();
    for node in [START, END] {
        subsets.intern((), &[(node, Rational::ZERO)]);
    }
    let (mut steps, mut weights, mut source) = (Table::default(), Table::default(), START);
    while source < subsets.next_id() {
        let mut arrivals = Vec::<(Letter, Node, Rational)>::new();
        for (node, residual) in subsets.list(source) {
            for id in graph.leaving(*node) {
                budget.spend(1 + gains[id].extra_work())?;
                arrivals.push((graph.step(id).letter, graph.target(id), residual + &gains[id]));
            }
        }
        arrivals.sort_unstable_by(|a, b| (a.0, a.1, &b.2).cmp(&(b.0, b.1, &a.2)));
        arrivals.dedup_by_key(|&mut (letter, node, _)| (letter, node));
        for on_letter in arrivals.chunk_by(|a, b| a.0 == b.0) {
            let best = on_letter.iter().map(|(.., gain)| gain).max().expect("a chunk is not empty");
            let (mut members, mut rounded_up) = (Vec::new(), Rational::ZERO);
            for (_, node, gain) in on_letter {
                let exact = gain - best;
                let rounded = (&exact + Rational::new(1, 2)).floor();
                rounded_up = rounded_up.max(&rounded - exact);
                members.push((*node, rounded));
            }
            steps.push(Step { source, letter: on_letter[0].0, target: subsets.intern((), &members) });
            weights.push(combine.orient((best - rounded_up) * grid));
        }
        source = source.next();
    }
    Graph::ensure_room_to_copy(subsets.len(), 2 * steps.len(), budget)?;
    let (graph, kept) = NormalGraph::trim(&Graph::new(subsets.len(), steps));
    Ok((graph, weights.select(&kept)))
}
