//! The command line.

mod automaton;
mod check;
mod excerpts;
mod explain;
mod format;
mod input;
mod output;
mod progress;

use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};
use wfa_analysis::{Audience, Form};

/// Checks and determinizes weighted automata, exactly.
///
/// Reads .wfa files, the AT&T text of OpenFst, Kaldi, foma, HFST and lttoolbox, Vcsn's daut, and QuAK.
#[derive(Parser)]
#[command(name = "wfa", version)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    flags: input::Flags,
}

#[derive(Subcommand)]
enum Command {
    /// Show the editor's diagnostics for files and folders
    Check(check::Options),
    /// Write an automaton in deterministic form
    Determinize {
        #[command(flatten)]
        order: automaton::Order,
        /// Also merge equivalent states
        #[arg(long)]
        minimize: bool,
    },
    /// Write an automaton in deterministic form, with equivalent states merged
    Minimize(automaton::Order),
    /// Write an automaton with one accepting run for each word
    Disambiguate(automaton::Order),
    /// Write an automaton in another format
    Convert(automaton::Order),
    /// Show a word's value and its runs
    Eval {
        #[command(flatten)]
        choice: automaton::Choice,
        /// The word, letter by letter
        letters: Vec<String>,
    },
    /// Format .wfa files
    Fmt(format::Options),
    /// Explain a diagnostic's code, or list the codes
    Explain {
        /// Such as non-functional
        code: Option<String>,
    },
    /// Write the script that completes wfa's arguments in a shell
    Completions { shell: clap_complete::Shell },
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

pub(crate) fn run() -> ExitCode {
    let Arguments { command, flags } = Arguments::parse();
    // On Windows this is what makes the console read colour codes.
    _ = anstream::stdout();
    let result = match command {
        Command::Check(options) => check::run(&options, &flags),
        Command::Determinize { order, minimize: false } => automaton::write(&order, Some(Form::Deterministic), &flags),
        Command::Determinize { order, .. } | Command::Minimize(order) => {
            automaton::write(&order, Some(Form::Minimal), &flags)
        }
        Command::Disambiguate(order) => automaton::write(&order, Some(Form::Unambiguous), &flags),
        Command::Convert(order) => automaton::write(&order, None, &flags),
        Command::Eval { choice, letters } => automaton::eval(&choice, &letters, &flags),
        Command::Fmt(options) => format::run(&options),
        Command::Explain { code } => explain::run(code.as_deref()),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "wfa", &mut script);
            output::print(script).map(|_| Status::Fine)
        }
        Command::Lsp { .. } => return crate::lsp::serve(flags.settings(Audience::Editor)),
    };
    let status = result.unwrap_or_else(|(status, message)| {
        output::note(message);
        status
    });
    ExitCode::from(status as u8)
}
