//! Automata built from parts: which operator applies to what, and the way back from a result to its operands.

mod apply;
mod combination;
mod derived;
mod operand;
mod operator;

pub use derived::Derived;
pub use operand::{Inapplicable, Operand};
pub use operator::{Misfit, Operator};
