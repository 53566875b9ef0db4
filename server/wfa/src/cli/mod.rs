//! The command line.

mod check;
mod choice;
mod compare;
mod compose;
mod draft;
mod entries;
mod eval;
mod excerpts;
mod explain;
mod fix;
mod flags;
mod format;
mod input;
mod output;
mod parts;
mod progress;
mod status;
mod tables;
mod words;
mod write;

use std::process::ExitCode;

use clap::{ArgMatches, CommandFactory, FromArgMatches, Parser, Subcommand};
use status::{Status, Stop};
use wfa_analysis::{Audience, Form};

/// Checks and determinizes weighted automata, exactly.
///
/// Reads .wfa files, binary OpenFst, the AT&T text of OpenFst, Kaldi, k2, foma, HFST and lttoolbox, Vcsn, and QuAK.
#[derive(Parser)]
#[command(name = "wfa", version)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    flags: flags::TypedFlags,
}

#[derive(Subcommand)]
enum Command {
    /// Show the editor's diagnostics for files and folders
    Check(check::Options),
    /// Write an automaton in deterministic form
    Determinize {
        #[command(flatten)]
        order: write::FormOrder,
        /// Also merge equivalent states
        #[arg(long)]
        minimize: bool,
    },
    /// Write an automaton in deterministic form, with equivalent states merged
    Minimize(write::FormOrder),
    /// Write an automaton with one accepting run for each word
    Disambiguate(write::FormOrder),
    /// Write the transducer in which the second automaton reads what the first writes
    Compose(compose::Options),
    /// Write an automaton in another format
    Convert(write::Order),
    /// Show a word's value and its runs, or why it has none
    Eval(eval::Options),
    /// List the shortest words, or the best, with their values
    Words(words::Options),
    /// Say whether two automata give every word the same value, or show a word on which they differ
    Compare(compare::Options),
    /// Apply a repair that `check` shows as help
    Fix(fix::Options),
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

pub(crate) fn run() -> ExitCode {
    // On Windows, creating this stream switches on the console's support for colour codes.
    _ = anstream::stdout();
    let status = dispatch(&Arguments::command().get_matches()).unwrap_or_else(|(status, message)| {
        output::note(message);
        status
    });
    ExitCode::from(status as u8)
}

fn dispatch(matches: &ArgMatches) -> Result<Status, Stop> {
    let Arguments { command, flags: typed } = Arguments::from_arg_matches(matches).unwrap_or_else(|error| error.exit());
    let by_file =
        typed.by_file(matches, if matches!(command, Command::Compose(_) | Command::Compare(_)) { 2 } else { 1 })?;
    let flags = by_file[0].clone();
    match command {
        Command::Check(options) => check::run(&options, &flags),
        Command::Determinize { order, minimize: false } => write::construct(&order, Form::Deterministic, &flags),
        Command::Determinize { order, .. } | Command::Minimize(order) => {
            write::construct(&order, Form::Minimal, &flags)
        }
        Command::Disambiguate(order) => write::construct(&order, Form::Unambiguous, &flags),
        Command::Compose(options) => compose::run(&options, &by_file, typed.has_inputs_for_each_file()),
        Command::Convert(order) => write::convert(&order, &flags),
        Command::Eval(options) => eval::run(&options, &flags),
        Command::Words(options) => words::run(&options, &flags),
        Command::Compare(options) => compare::run(&options, &by_file),
        Command::Fix(options) => fix::run(&options, &flags),
        Command::Fmt(options) => format::run(&options),
        Command::Explain { code } => explain::run(code.as_deref()),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "wfa", &mut script);
            output::print_raw(script).map(|_| Status::Fine)
        }
        Command::Lsp { .. } => {
            let defaults = crate::lsp::Defaults {
                settings: flags.settings(Audience::Editor),
                tool: flags.tool(),
                labels: flags.labels,
                constants: flags.constants.clone(),
            };
            Ok(if crate::lsp::serve(defaults) == ExitCode::SUCCESS { Status::Fine } else { Status::Failed })
        }
    }
}
