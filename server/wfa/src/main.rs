//! The `wfa` command.

mod cli;
mod lsp;

#[global_allocator]
static ALLOCATOR: wfa_analysis::CountingAllocator = wfa_analysis::CountingAllocator;

fn main() -> std::process::ExitCode {
    cli::run()
}
