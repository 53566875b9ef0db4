//! Realizability: can the controller force a word whose value meets a bound?
//!
//! `realizability.rs` picks an arena (`arena.rs`). `solution.rs` solves it, by `attractor.rs` and then `total.rs` or
//! `discounted.rs`, and checks the result. `explain.rs` turns that into a [`Strategy`].

mod arena;
mod attractor;
mod discounted;
mod explain;
mod objective;
mod realizability;
mod solution;
mod strategy;
mod total;

pub(crate) use realizability::realizable;
pub use strategy::{Cause, DeadEnd, Exit, Move, Next, Player, Position, Spoiler, Strategy, Tally};
