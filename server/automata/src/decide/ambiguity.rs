//! Ambiguity, in time linear in the square.
//!
//! Claim: some word has two accepting runs exactly when an accepting path of the square takes a step whose two sides
//! differ.
//!
//! Method: as for functionality, with the label "the runs have parted" in place of a delay. In the subsets, two runs on
//! one word show as a meeting in a node.
//!
//! Needs: a trim, ε-free automaton. The paper defines ambiguity in section 2, and does not test it.

use super::functionality::shortest_witness;
use crate::budget::{Budget, Limit};
use crate::explore::{Dovetail, Findings, PathPair, Progress, Search, Sought, Stage, SubsetSearch};
use crate::method::{Method, Settled};
use crate::normal::NormalGraph;

/// Two accepting paths on one word.
pub(super) fn two_runs(dovetail: &mut Dovetail) -> Result<Settled<Option<PathPair>>, Limit> {
    if let Some(known) = &dovetail.square.ambiguity {
        return Ok(known.clone());
    }
    let paths = dovetail.run(&TwoPaths)?;
    Ok(dovetail.square.ambiguity.insert(paths).clone())
}

struct TwoPaths;

impl Search for TwoPaths {
    const SOUGHT: Sought = Sought::TwoRuns;
    const METHODS: &[Method] = &[Method::Determinism, Method::Square, Method::Subsets];
    type Witness = PathPair;
    type Answer = Option<PathPair>;

    fn holds_by(&self, method: Method, graph: &NormalGraph) -> bool {
        method == Method::Determinism && graph.is_deterministic()
    }

    fn is_clear(&self, _: Stage<'_>, _: &Budget) -> Result<bool, Limit> {
        Ok(false)
    }

    fn in_square(&self, stage: Stage<'_>, budget: &Budget) -> Result<Option<PathPair>, Limit> {
        shortest_witness(stage, false, |&parted, [left, right]| Ok(parted || left != right), budget)
    }

    fn in_subsets(
        &self,
        subsets: &dyn SubsetSearch,
        findings: Findings,
        budget: &Budget,
    ) -> Result<Progress<Self::Answer>, Limit> {
        Ok(match findings.ambiguity {
            Some(meeting) => Progress::Settled(Some(subsets.paths(meeting, budget)?)),
            None if findings.ended => Progress::Settled(None),
            None => Progress::GoOn,
        })
    }
}
