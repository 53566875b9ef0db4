//! Inclusion and equivalence of two automata, where a procedure decides them.

pub(crate) mod alignment;
pub(crate) mod counterexample;
pub(crate) mod equivalence;
pub(crate) mod inclusion;
mod ratio;
pub(crate) mod residue_sets;
pub(crate) mod tolerance;
mod value_sets;

pub(crate) use value_sets::different_sets_on;
