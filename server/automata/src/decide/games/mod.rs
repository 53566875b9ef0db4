//! Realizability: can the controller force a word whose value meets a bound?
//!
//! On a deterministic automaton this is a game on its graph (the paper, Theorem 5.2). `arena.rs` builds that graph.
//! `solution.rs` solves the game, by `attractor.rs` and then `total.rs` or `discounted.rs`, and checks the result.
//! `explain.rs` turns the solution into a [`Strategy`].
//!
//! `quotients.rs` finds the value of such a game under `avg` and `ratio`, and `endless.rs` solves the game without stops.

mod arena;
mod attractor;
mod discounted;
mod endless;
mod explain;
mod objective;
mod quotients;
mod solution;
mod strategy;
mod total;

pub(crate) use arena::{ArenaBuilder, Estimate};
pub(crate) use endless::Endless;
pub(crate) use explain::explain;
pub(crate) use objective::Objective;
pub(crate) use quotients::QuotientArena;
pub(crate) use solution::Solution;
pub use strategy::{
    Cause, DeadEnd, Exit, GameValue, Guarantee, Move, Next, Player, Position, Spoiler, Strategy, Tally,
};
