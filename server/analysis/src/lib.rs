//! From a file of weighted automata to the answers about them. [`load`] reads a file in any format that `wfa` reads,
//! and gives each of its automata as a [`Study`](wfa_automata::Study), which answers the questions:
//!
//! ```
//! # std::env::set_current_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../.."))?;
//! let automata = wfa_analysis::load("examples/ski-rental.wfa")?;
//! let (study, budget) = (&automata["Hindsight"], wfa_automata::Budget::unlimited());
//! if let wfa_automata::Verdict::No(runs) = study.functional(&budget) {
//!     println!("{}", study.model().display(&runs));
//! #   assert!(study.model().display(&runs).to_string().contains("day"));
//! }
//! # assert_eq!(study.functional(&budget).holds(), Some(false));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! That prints a word, and two runs on it that have different values. The program needs the crates `wfa-analysis` and
//! `wfa-automata`, which are in this repository's `server/` folder, as path or git dependencies. A question's
//! [`Budget`](wfa_automata::Budget) can limit its work, and a question that runs out answers `Verdict::Unknown`.
//! [`Automata::iter`] lists the names in a file; another tool's machine is named after its file.
//!
//! The rest of this crate serves the `wfa` command. A [`Workspace`] keeps files and their verdicts up to date, and an
//! [`Analysis`] turns the verdicts into diagnostics and editor features. Positions in a text are byte offsets.

mod analysis;
mod compat;
mod editor;
mod explain;
mod export;
pub mod files;
mod host;
mod library;
mod source;
mod verdicts;
mod wording;
mod workspace;

pub use analysis::{Analysis, Blamed, Rework};
#[allow(deprecated)]
pub use compat::{Action, Change, Rewrite};
pub use editor::*;
pub use explain::{Explanation, explanations};
pub use export::{Compared, Evaluated, Export, Form, Lookup, Output, Refusal, Target, WordValue};
pub use host::{Entry, Host, SystemHost};
pub use library::{Automata, LoadError, load};
pub use source::Place;
pub use verdicts::{Audience, CountingAllocator, Job, Limits};
pub use wording::{describe_obstacle, describe_reason, describe_run};
pub use workspace::{Input, Settings, Workspace};
