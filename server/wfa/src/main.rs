//! The `wfa` command.

mod allocator;
mod cli;
mod lsp;

#[global_allocator]
static ALLOCATOR: allocator::Allocator = allocator::Allocator;

fn main() -> std::process::ExitCode {
    cli::run()
}
