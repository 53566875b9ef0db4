//! What an editor shows and does, beside diagnostics.

mod actions;
mod annotations;
mod completion;
mod hover;
mod navigation;
mod offer;
mod outline;
mod picture;
mod quick_fixes;
mod repairs;
mod rewrites;

pub use annotations::{Hint, Lens};
pub use completion::{Completion, CompletionKind, Completions};
pub use offer::{Effect, Offer, Rewriting};
pub use outline::{Fold, Symbol, SymbolKind};
pub use repairs::Repair;
pub use rewrites::Rewritten;
