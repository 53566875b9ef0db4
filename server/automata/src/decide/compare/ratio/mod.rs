//! Whether some path of a product has a greater ratio on its left side than on its right.
//!
//! Claim: that is decided by the *excess* R_A·C_B − R_B·C_A of a path's four totals, on finitely many linear sets.
//!
//! Why: costs are positive, so the left ratio is the greater exactly when the excess is positive. Any path is a short
//! one with simple cycles put in, so the totals of all paths are a finite union of sets base + ℕ·p₁ + … + ℕ·pₖ.
//!
//! Method: `paths/cycles.rs` lists the periods, `paths/linear_sets.rs` the sets, and `quadratic.rs` decides each.
//! `search.rs` runs them in turns with two shortcuts. It can take exponential time or worse.
//!
//! Needs: a trim graph, in which all accepting paths and all cycles have positive costs.
//!
//! Paper: Theorem 4.3, which cites a general result on quadratic equations that gives no usable algorithm.

mod descent;
mod quadratic;
mod search;
#[cfg(test)]
mod tests;
mod totals;

pub(super) use search::find_excess;
