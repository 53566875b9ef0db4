//! The built `wfa` command, used as people and editors use it.

mod abilities;
mod changes;
mod client;
mod command;
mod command_line;
mod corpus;
mod families;
mod family_commands;
mod faults;
mod features;
mod file_names;
mod foreign;
mod grammars;
mod import_options;
mod layout;
mod limits;
mod manual;
mod messages;
mod non_functional;
mod parts;
mod peers;
mod printouts;
mod protocol;
mod questions;
mod readings;
mod replacing;
mod sarif;
mod settings;
mod silence;
mod slow_questions;
mod soak;
mod terminal;
mod tools;
mod vcsn;
mod watching;
mod windows;

const WFA: &str = env!("CARGO_BIN_EXE_wfa");
const ROOT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../..");

fn project_file(path: &str) -> String {
    std::fs::read_to_string(format!("{ROOT}/{path}")).unwrap()
}

/// "The 40th letter from the end is a": quick to check, with a deterministic form that no budget can build.
fn blow_up(name: &str) -> String {
    let chain: String = (1..40).map(|state| format!("{state} -> {} : a, b\n", state + 1)).collect();
    format!("automaton {name}: sum {{\ninitial 0\nfinal 40\n0 -> 0 : a, b\n0 -> 1 : a\n{chain}}}\n")
}

/// A text whose last line is an assertion that needs the subsets of [`blow_up`], and so never ends.
fn endless() -> String {
    blow_up("Slow").replace("final 40", "final 40\ninputs a\noutputs b") + "assert realizable Slow >= 0\n"
}
