//! Proofs that an automaton which is not functional has no deterministic form.
//!
//! Claim: there is none if a loop v after a prefix u comes to different *levels* under two endings. Without a discount,
//! the level is what each round adds in the long run. With one, it is the limit of the values.
//!
//! Why: in a deterministic automaton, the run on u vⁿ goes round a cycle before the ending is read. So the cycle adds
//! the same under every ending; and under a discount, the ending's share of the value tends to 0.
//!
//! Method: `levels.rs` gives each node that u vⁿ reaches its own level. Under a fixed ending, the loop comes to the
//! best level among the nodes that accept it. Without a discount, an ending x yᵐ z with m far above n is also tried:
//! under it, only the nodes count that do best on yᵐ. `search.rs` looks for an ending under which no node of the best
//! level counts, among the prefixes and loops of `candidates.rs`.
//!
//! Under a discount there is also a proof without a loop, in `fractions.rs`.
//!
//! Needs: a trim, ε-free graph without costs. It may never end. The paper has no counterpart.

mod candidates;
mod fractions;
mod levels;
mod search;
#[cfg(test)]
mod tests;

pub(crate) use fractions::find_refinement;
pub(crate) use search::{find_falling_loop, find_proof};
