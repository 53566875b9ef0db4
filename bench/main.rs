//! The benchmarks: `scripts/bench [PART…]`. Inputs come from seeds, and every figure is beside one from the same run.
#![allow(clippy::print_stdout, reason = "the tables are the result")]

#[allow(dead_code, reason = "the tests use the rest")]
#[path = "../tests/product/client.rs"]
mod client;
mod editing;
mod families;
mod inputs;
mod measure;
mod numbers;
mod peers;
mod scaling;
mod speech;
mod unknowns;
mod workloads;

const WFA: &str = env!("CARGO_BIN_EXE_wfa");

fn main() {
    let parts = [
        ("determinize", peers::determinize as fn()),
        ("minimize", peers::minimize),
        ("compose", peers::compose),
        ("check", peers::check),
        ("witness", peers::where_it_never_ends),
        ("families", families::run),
        ("numbers", numbers::run),
        ("tenfold", scaling::tenfold),
        ("pairs", scaling::pairs),
        ("growth", scaling::growth),
        ("counts", scaling::counts),
        ("editing", editing::run),
        ("lexicon", editing::lexicon),
        ("unknowns", unknowns::run),
    ];
    let (flags, wanted): (Vec<String>, Vec<String>) = std::env::args().skip(1).partition(|it| it.starts_with('-'));
    assert!(
        wanted.iter().all(|it| parts.iter().any(|(name, _)| name == it)),
        "the parts are {:?}",
        parts.map(|it| it.0)
    );
    // `cargo test --all-targets` runs this too, without the flag.
    if !flags.iter().any(|flag| flag == "--bench") {
        return;
    }
    for (name, run) in parts.into_iter().filter(|(name, _)| wanted.is_empty() || wanted.iter().any(|it| it == name)) {
        println!("\n## {name}\n");
        run();
    }
}
