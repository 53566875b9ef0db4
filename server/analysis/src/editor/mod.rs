//! What an editor shows and does, beside diagnostics.

mod actions;
mod completion;
mod glance;
mod hover;
mod navigation;
mod outline;
mod picture;
mod repairs;
mod reweigh;
mod rewrites;

pub use actions::{Effect, Offer};
pub use completion::{Completion, CompletionKind, Completions};
pub use glance::{Hint, Lens};
pub use outline::{Fold, Symbol, SymbolKind};
pub use rewrites::{Rewriting, Rewritten};
