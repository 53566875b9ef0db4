//! Whether some path of a product has a greater ratio on its left side than on its right.

use crate::{Budget, Folded, Limit, Rational};

/// A step that two `ratio` automata take together.
pub(crate) struct RatioArc {
    pub(crate) source: u32,
    pub(crate) target: u32,
    /// The left reward and cost, then the right reward and cost.
    pub(crate) totals: [Rational; 4],
}

/// Finds a path of arc numbers from `start` to `end` with R_A·C_B − R_B·C_A > 0, or proves that there is none.
/// Every arc lies on such a path; none enters `start` or leaves `end`.
pub(crate) fn find_excess(
    nodes: usize,
    arcs: &[RatioArc],
    start: u32,
    end: u32,
    budget: &Budget,
) -> Result<Option<Folded<u32>>, Limit> {
    todo!()
}
