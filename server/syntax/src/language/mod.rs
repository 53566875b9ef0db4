//! The `.wfa` language. `parse` gives each line's tokens their roles, `lower` turns the tokens into the types that the
//! other modules here declare, and `printer` writes a model back as text.

pub(crate) mod assertion;
pub(crate) mod automaton;
pub(crate) mod constants;
pub(crate) mod definition;
pub(crate) mod expression;
pub(crate) mod family;
pub(crate) mod formulas;
pub(crate) mod import_options;
pub(crate) mod layout;
pub(crate) mod literal;
pub(crate) mod lower;
pub(crate) mod name;
pub(crate) mod optimum;
pub(crate) mod parse;
pub(crate) mod printer;
pub(crate) mod surroundings;
mod weight;
