//! Parsed files, and the names that they give one another.

mod file;
mod link;
mod operands;
mod scope;
mod trace;

pub use file::Place;
pub(crate) use file::{SourceFile, Succession};
pub(crate) use operands::{label_warning, operands};
pub(crate) use scope::{Binding, MOST_IMPORT_DEPTH, Scope, imported_path};
pub(crate) use trace::Traces;
