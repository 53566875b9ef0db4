//! The built `wfa` command, used as people and editors use it.

mod command_line;
mod protocol;
mod questions;

const WFA: &str = env!("CARGO_BIN_EXE_wfa");
const ROOT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../..");

fn project_file(path: &str) -> String {
    std::fs::read_to_string(format!("{ROOT}/{path}")).unwrap()
}
