//! Automata built from others. Whether a construction applies is settled in `decide`, before it is called.

mod best_runs;
mod derivation;
mod determinize;
mod disambiguate;
pub(crate) mod from_operands;
mod marked_epsilon;
mod minimize;
mod product;
mod pushing;
mod rewrite;
#[cfg(test)]
mod tests;
mod union;

pub(crate) use best_runs::{Keeping, best_runs};
pub(crate) use determinize::determinize;
pub(crate) use disambiguate::disambiguate;
pub(crate) use marked_epsilon::with_marked_epsilon;
pub(crate) use minimize::minimize;
pub(crate) use product::Product;
pub(crate) use rewrite::{renumbered, trimmed, with_letters_after, with_weight, without_edges, without_outputs};
pub(crate) use union::union;
