//! The command line.

mod automaton;
mod check;
mod files;

use std::process::ExitCode;
use std::time::Duration;

use clap::{Parser, Subcommand};
use wfa_analysis::{Form, Limits};

/// Checks and determinizes weighted automata, exactly.
#[derive(Parser)]
#[command(name = "wfa", version)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
    /// The time for each question
    #[arg(long, global = true, value_name = "SECONDS", default_value = "60", value_parser = seconds)]
    timeout: Duration,
    /// The memory for each question
    #[arg(long, global = true, value_name = "MIB", default_value_t = 4096)]
    max_memory: u64,
}

#[derive(Subcommand)]
enum Command {
    /// Show the editor's diagnostics for files and folders
    Check(check::Options),
    /// Write an automaton in deterministic form
    Determinize {
        #[command(flatten)]
        target: automaton::Target,
        /// Also merge equivalent states
        #[arg(long)]
        minimize: bool,
    },
    /// Write an automaton in deterministic form, with equivalent states merged
    Minimize(automaton::Target),
    /// Write an automaton with one accepting run for each word
    Disambiguate(automaton::Target),
    /// Show a word's value and its runs
    Eval {
        #[command(flatten)]
        choice: automaton::Choice,
        /// The word, letter by letter
        letters: Vec<String>,
    },
    /// Run the language server on standard input and output
    Lsp {
        /// Accepted for the clients that pass it
        #[arg(long)]
        stdio: bool,
    },
}

/// The exit statuses.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Status {
    Fine = 0,
    Failed = 1,
    Usage = 2,
    Undecided = 3,
}

/// A status, and the message that explains it.
type Stop = (Status, String);

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let duration = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration.ok_or("expected a number of seconds, such as 60 or 0.5")
}

pub(crate) fn run() -> ExitCode {
    let arguments = Arguments::parse();
    let limits = Limits { timeout: arguments.timeout, max_memory_mib: arguments.max_memory };
    let result = match arguments.command {
        Command::Check(options) => check::run(&options, limits),
        Command::Determinize { target, minimize: false } => automaton::construct(&target, Form::Deterministic, limits),
        Command::Determinize { target, .. } | Command::Minimize(target) => {
            automaton::construct(&target, Form::Minimal, limits)
        }
        Command::Disambiguate(target) => automaton::construct(&target, Form::Unambiguous, limits),
        Command::Eval { choice, letters } => automaton::eval(&choice, &letters, limits),
        Command::Lsp { .. } => return crate::lsp::serve(),
    };
    let status = result.unwrap_or_else(|(status, message)| {
        anstream::eprintln!("wfa: {message}");
        status
    });
    ExitCode::from(status as u8)
}
