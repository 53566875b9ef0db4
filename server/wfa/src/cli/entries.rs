//! Prints words with their values as a table, in which tabs separate the columns.

use wfa_analysis::{Evaluated, WordValue};

use super::output;

/// A line for each value of `word`: the word, its output if it has one, and a number. A rejected word has `undefined`
/// in place of both.
pub(super) fn lines(word: &str, evaluated: &Evaluated) -> String {
    if evaluated.has_more_entries {
        output::note(format!("`{word}` may have more outputs than the {} that are listed", evaluated.entries.len()));
    }
    let line = |WordValue { output, number, .. }: &WordValue| {
        let output = output.as_ref().map(|output| format!("{output}\t")).unwrap_or_default();
        format!("{word}\t{output}{}\n", number.as_deref().unwrap_or("0"))
    };
    match &evaluated.entries[..] {
        [] => format!("{word}\tundefined\n"),
        entries => entries.iter().map(line).collect(),
    }
}
