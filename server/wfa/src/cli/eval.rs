//! `wfa eval`.

use std::io::{self, BufRead, IsTerminal};
use std::path::Path;

use clap::Args;
use unicode_normalization::UnicodeNormalization;
use wfa_analysis::{Evaluated, Export, Lookup, WordValue, files};
use wfa_syntax::{closest, notation};

use super::choice::Choice;
use super::flags::Flags;
use super::status::{Status, Stop, refused, trouble};
use super::{entries, input, output};

#[derive(Args)]
pub(super) struct Options {
    #[command(flatten)]
    choice: Choice,
    /// The word: letter by letter, folded as in '(a b)^9 c', or as text for pynini, foma and HFST. With -, a word on each
    /// line of standard input
    letters: Vec<String>,
}

pub(super) fn run(Options { choice, letters }: &Options, flags: &Flags) -> Result<Status, Stop> {
    let (export, _) = choice.load(flags)?;
    let lookup = export.lookup();
    // `-` can be a letter too, and stays one unless some input is piped in.
    let is_letter = || export.model.letters().find("-").is_some() && !has_piped_input();
    if *letters == ["-"] && !input::is_standard_input(&choice.file) && !is_letter() {
        return look_up_lines(&export, &lookup, flags);
    }
    let typed = Vec::from_iter(letters.iter().map(|letter| normalized(&export, letter)));
    let word = lookup.read_word(&typed, flags.labels.is_some());
    let is_text = lookup.takes_text() && word != typed;
    if export.has_text_labels() && !is_text && typed.len() == 1 {
        output::note(format!("{} was taken for one label; with `--labels bytes` or `utf8` it is text", typed[0]));
    }
    let evaluated = lookup.evaluate(&word, &flags.budget()).map_err(refused)?;
    // A byte or a code point would mean nothing to the user. The explanation below names its character.
    for letter in evaluated.unread.iter().filter(|_| !(is_text && export.has_text_labels())) {
        let similar = closest(letter, export.model.letters().iter()).filter(|_| !is_text);
        let similar = similar.map(|it| format!("; did you mean `{}`?", notation::shown(it)));
        output::note(format!("no transition reads `{}`{}", notation::shown(letter), similar.unwrap_or_default()));
    }
    let is_numeral = |name: &str| name.parse::<u32>().is_ok();
    if !lookup.takes_text()
        && evaluated.unread.iter().any(|it| !is_numeral(it))
        && export.model.letters().iter().all(is_numeral)
    {
        output::note(
            "the labels are numbers; if they stand for text, as in pynini, say `--labels bytes` or `--labels utf8`",
        );
    }
    // Scripts parse the first line, so values are shown as text only if the word was typed as text.
    let values = match is_text {
        true if export.has_text_labels() => evaluated.styled_values.clone(),
        true => evaluated.entries.iter().take(evaluated.values.len()).map(as_text).collect(),
        false => evaluated.values.clone(),
    };
    output::print(report(&values, &evaluated))?;
    evaluated.narrow_margin.iter().for_each(output::note);
    values.is_empty().then(|| lookup.why_no_value(&word, &flags.budget())).flatten().iter().for_each(output::note);
    Ok(Status::Fine)
}

fn has_piped_input() -> bool {
    !io::stdin().is_terminal() && io::stdin().lock().fill_buf().is_ok_and(|bytes| !bytes.is_empty())
}

/// Names are in Unicode NFC, unless the file spells a name both composed and decomposed. So what was typed is
/// normalized, unless the model has it exactly as typed.
fn normalized(export: &Export, typed: &str) -> String {
    if export.model.letters().find(typed).is_some() { typed.into() } else { typed.nfc().collect() }
}

fn as_text(WordValue { output, number, .. }: &WordValue) -> String {
    match (output.as_deref().map(|it| if it.is_empty() { "ε" } else { it }), number.as_deref()) {
        (Some(output), None | Some("0")) => output.into(),
        (Some(output), Some(number)) => format!("{output}/{number}"),
        (None, number) => number.unwrap_or_default().into(),
    }
}

/// Answers each line as it comes, so that a person or a program can wait for the answer. A word that gets no answer
/// does not stop the others, and decides the exit status.
fn look_up_lines(export: &Export, lookup: &Lookup<'_>, flags: &Flags) -> Result<Status, Stop> {
    let mut status = Status::Fine;
    for (number, line) in (1_u64..).zip(io::stdin().lock().lines()) {
        let stop = |error| trouble(Path::new("standard input"), format!("line {number}: {}", files::cause(&error)));
        let line = match line {
            Err(error) if error.kind() == io::ErrorKind::InvalidData => {
                output::note(format!("line {number}: it is not UTF-8, and was skipped"));
                status = Status::Usage;
                continue;
            }
            line => line.map_err(stop)?,
        };
        let line = if number == 1 { line.trim_start_matches('\u{FEFF}') } else { &line };
        // A machine that reads bytes or code points gets them as they come, as it would in pynini.
        let word = lookup.read_line(&if export.has_text_labels() { line.into() } else { normalized(export, line) });
        let remark = match lookup.evaluate(&word, &flags.budget()).map_err(refused) {
            Ok(evaluated) if !output::print(entries::lines(&line.replace('\t', "\\t"), &evaluated))? => break,
            Ok(evaluated) if evaluated.values.is_empty() => lookup.why_no_value(&word, &flags.budget()),
            Ok(evaluated) => evaluated.narrow_margin,
            Err((own, why)) => {
                status = if status == Status::Failed { status } else { own };
                Some(why)
            }
        };
        remark.iter().for_each(|remark| output::note(format!("line {number}: {remark}")));
    }
    Ok(status)
}

fn report(values: &[String], evaluated: &Evaluated) -> String {
    let mut text = if values.is_empty() { "undefined".into() } else { values.join(" or ") } + "\n";
    for (place, (value, states)) in evaluated.runs.iter().enumerate() {
        let tie = if evaluated.tied_runs.contains(&place) { " (tied for the best weight)" } else { "" };
        text += &format!("  {value} by {states}{tie}\n");
    }
    text += if evaluated.has_more_runs { "  and further runs\n" } else { "" };
    text.extend(evaluated.note.as_ref().map(|note| format!("  {note}\n")));
    text
}
