//! Parsed files, and the resolution of automaton names within and across them.

mod file;
mod link;
mod operands;
mod pedigree;
mod scope;
mod trace;

pub use file::Place;
pub(crate) use file::{SourceFile, Succession};
pub(crate) use operands::{label_warning, operands};
pub(crate) use pedigree::{Pedigree, definitions, reached};
pub(crate) use scope::{Binding, MOST_IMPORT_DEPTH, Scope, imported_path};
pub(crate) use trace::{Step, Traced, Traces};
