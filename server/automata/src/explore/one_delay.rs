//! The common case, settled in one pass: every pair of the square has one delay.
//!
//! Claim: if so, and the end's delay is neutral, the automaton is functional and twinned.
//!
//! Why: the delays of the end compare the values of all pairs of accepting runs. A loop returns to its pair, and so to
//! that pair's only delay.
//!
//! Paper: the algorithm of section 3.1, but on all pairs and not only those that can accept. So a failure proves
//! nothing.

use super::pairs::Explored;
use super::{PairId, Weights};
use crate::budget::{Budget, Limit};
use crate::graph::{BATCH, CACHED, Digraph, Id, Ids, Table, prefetch};
use crate::weight::Group;

/// The pass gives up on a delay that takes more work than this. The later searches skip the pairs that cannot accept,
/// and so may never meet it.
const HEAVIEST: u64 = 16;

/// Whether all paths to a pair give it one delay, and the end the neutral one.
pub(super) fn has_one_delay<G: Group>(
    pairs: Explored<'_>,
    weights: &Weights<G>,
    budget: &Budget,
) -> Result<bool, Limit> {
    // Pairs are numbered in the order in which they were found, so a pair without a delay yet is always the next one
    // for this list.
    let mut delays = Table::filled(weights.group.identity(), 2);
    for pair in pairs.nodes() {
        if delays.len() > CACHED && pair.index().is_multiple_of(BATCH) {
            let ahead =
                Ids { start: pairs.leaving(pair).start, end: pairs.leaving(PairId::new(pair.index() + BATCH)).start };
            let known = ahead.filter_map(|step| delays.get(pairs.target(step)));
            prefetch(known.map(|delay| usize::from(*delay == delays[PairId::START])));
        }
        let (steps, work) = (pairs.leaving(pair), weights.group.extra_work(&delays[pair]));
        budget.spend(steps.len() as u64 * (1 + work))?;
        for step in steps {
            let delay = weights.next_delay(&delays[pair], pairs.sides(step));
            match delays.get(pairs.target(step)) {
                Some(known) if *known == delay => {}
                None if work <= HEAVIEST => _ = delays.push(delay),
                _ => return Ok(false),
            }
        }
    }
    Ok(true)
}
