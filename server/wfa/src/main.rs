//! The `wfa` command.

fn main() {}
