//! Inclusion and equivalence of two automata.

mod approximation;
mod copies;
mod counterexample;
mod equivalence;
mod inclusion;
mod operands;
mod ratio;
mod roles;
mod rounding;
mod runs;
mod tolerance;
mod value_sets;

pub(crate) use approximation::difference_beyond;
pub(crate) use equivalence::difference;
pub(crate) use inclusion::not_included;
