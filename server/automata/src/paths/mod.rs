//! The best paths of a weighted graph, under a sum, a quotient or a discounted sum.

mod discounted;
mod longest;
mod narrowing;
mod optimum;
mod policy;
mod pumping;
mod threshold;

pub(crate) use longest::{Longest, longest_path};
pub(crate) use optimum::{Paths, Valuation};
pub(crate) use policy::{Policy, policy_values};
pub(crate) use threshold::Threshold;
