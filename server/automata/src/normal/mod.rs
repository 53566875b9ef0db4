//! From a model to the graph that the procedures need, and back to the user's edges.
//!
//! Each stage is a type, and can only be made from the one before it:
//!
//! | Type | What is known |
//! |---|---|
//! | [`Trim`] | Every step lies on an accepting path |
//! | [`Valued`] | Also, no ε-cycle improves the value without bound, so every accepted word has a value |
//! | [`Normal`] | Also, there are no ε-steps |
//!
//! The explorations take a [`NormalGraph`], which is the last stage without its model.

mod closure;
mod encoding;
mod epsilon_free;
mod forms;
mod nodes;
mod trim;
mod valued;

pub(crate) use encoding::Encoding;
pub(crate) use epsilon_free::{Normal, NormalGraph};
pub(crate) use forms::NormalForms;
pub(crate) use nodes::{edge_of, node_of, state_of, step_of};
pub(crate) use trim::Trim;
pub(crate) use valued::Valued;
