//! What an editor shows and does, beside diagnostics.

mod actions;
mod annotations;
mod completion;
mod constants;
mod hover;
mod navigation;
mod numbers;
mod offer;
mod operators;
mod outline;
mod picture;
mod quick_fixes;
mod related;
mod repairs;
mod rewrites;
mod sharers;
mod write_out;

pub use annotations::{Hint, Lens};
pub use completion::{Completion, CompletionKind, Completions};
pub use offer::{Effect, Offer, Rewriting};
pub use operators::Signature;
pub use outline::{Fold, Symbol, SymbolKind};
pub use repairs::Repair;
pub use rewrites::Rewritten;
