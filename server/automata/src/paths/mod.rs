//! The best paths of a weighted graph, under a sum, a quotient or a discounted sum; and the totals of all its paths.

mod counters;
mod cycle_ratios;
mod cycles;
mod discounted;
mod first_words;
mod linear_sets;
mod longest;
mod narrowing;
mod optimum;
mod policy;
mod pumping;
mod quotients;
mod ranking;
mod simplex;
mod supremum;
mod threshold;

pub(crate) use counters::{CountedGraph, Counters, PeriodId};
pub(crate) use cycle_ratios::CycleRatios;
pub(crate) use cycles::{Cycles, simple_paths};
pub(crate) use first_words::first_words;
pub(crate) use linear_sets::{FIRST_TURN, LinearSolver, Rounds, search_linear_sets};
pub(crate) use longest::{Longest, longest_path};
pub(crate) use optimum::{Paths, Valuation};
pub(crate) use policy::{Policy, policy_values};
pub(crate) use pumping::lasso;
pub(crate) use quotients::surpluses;
pub(crate) use ranking::best_paths;
pub(crate) use simplex::maximize;
pub(crate) use supremum::{Approach, Supremum, total};
pub(crate) use threshold::Threshold;
