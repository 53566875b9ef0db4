//! The common case, settled in one pass: every pair has one delay.

use super::Explored;
use crate::graph::{BATCH, CACHED, Digraph, Node, touch};
use crate::group::{Group, Weights};
use crate::{Budget, Limit};

/// Delays that take more work than this are left to the searches that skip the pairs that do not matter.
const HEAVIEST: u64 = 16;

/// Whether all paths to a pair give it one delay, and the end the neutral one. Then no word has two values, and no loop
/// changes a delay. `false` proves nothing.
pub(super) fn has_one_delay<G: Group>(
    pairs: Explored<'_>,
    weights: &Weights<G>,
    budget: &Budget,
) -> Result<bool, Limit> {
    // Pairs are numbered as they were found, so the first step into each is the one that extends this list.
    let mut delays = vec![weights.group.identity(); 2];
    for pair in 0..pairs.node_count() as Node {
        if delays.len() > CACHED && (pair as usize).is_multiple_of(BATCH) {
            let ahead = pairs.leaving(pair).start..pairs.leaving(pair + BATCH as Node).start;
            let known = ahead.filter_map(|step| delays.get(pairs.target(step) as usize));
            touch(known.map(|delay| u32::from(*delay == delays[0])));
        }
        let (steps, work) = (pairs.leaving(pair), weights.group.extra_work(&delays[pair as usize]));
        for step in steps {
            budget.spend(1 + work)?;
            let delay = weights.next_delay(&delays[pair as usize], pairs.sides(step));
            match delays.get(pairs.target(step) as usize) {
                Some(known) if *known == delay => {}
                None if work <= HEAVIEST => delays.push(delay),
                _ => return Ok(false),
            }
        }
    }
    Ok(true)
}
