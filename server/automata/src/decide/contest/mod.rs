//! Whether one graph, the *defender*, can match every run of another, the *challenger*, on the same word.
//!
//! Inclusion, and a threshold against `combine`, both come down to this once an automaton is not functional. It is
//! undecidable, or open under a discount.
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
mod rules;
#[cfg(test)]
mod tests;

pub(super) use attempts::Attempts;
pub(super) use rules::Contest;
