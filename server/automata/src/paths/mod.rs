//! The best paths of a weighted graph, under a sum, a quotient or a discounted sum; and the totals of all its paths.

mod counters;
mod cycles;
mod discounted;
mod first_words;
mod linear_sets;
mod longest;
mod narrowing;
mod optimum;
mod policy;
mod pumping;
mod ranking;
mod simplex;
mod threshold;

pub(crate) use counters::{CountedGraph, Counters, PeriodId};
pub(crate) use cycles::{Cycles, simple_paths};
pub(crate) use first_words::first_words;
pub(crate) use linear_sets::{FIRST_TURN, LinearSolver, Rounds, search_linear_sets};
pub(crate) use longest::{Longest, longest_path};
pub(crate) use optimum::{Paths, Valuation};
pub(crate) use policy::{Policy, policy_values};
pub(crate) use ranking::best_paths;
pub(crate) use simplex::maximize;
pub(crate) use threshold::Threshold;
