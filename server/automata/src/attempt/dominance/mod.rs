//! Whether one graph, the *defender*, dominates another, the *challenger*: whether for every run of the challenger it
//! has a run on the same word that gains as much.
//!
//! Inclusion, and a threshold against `combine`, both come down to this once an automaton is not functional
//! (`reductions.rs`). It is undecidable, or open under a discount.
//!
//! | File | Settles it |
//! |---|---|
//! | `explore/simulation.rs` | If the defender can choose its run letter by letter. Polynomial |
//! | `leads.rs` | If the leads that matter are bounded, or a short word refutes it |
//! | `all_runs.rs`, `monoid.rs` | Always, if the defender is finitely ambiguous and nothing is discounted |

mod all_runs;
mod attempts;
mod leads;
mod monoid;
mod problem;
mod reductions;
#[cfg(test)]
mod tests;

pub(crate) use attempts::{Attempt, Attempts, Depth};
use problem::Dominance;
pub(crate) use reductions::{for_inclusion, for_threshold};
