//! `wfa eval`.

use clap::Args;
use unicode_normalization::UnicodeNormalization;
use wfa_syntax::{closest, notation};

use super::choice::Choice;
use super::flags::Flags;
use super::output;
use super::status::{Status, Stop, refused};

#[derive(Args)]
pub(super) struct Options {
    #[command(flatten)]
    choice: Choice,
    /// The word: letter by letter, folded as in '(a b)^9 c', or as text where labels are bytes
    letters: Vec<String>,
}

pub(super) fn run(Options { choice, letters }: &Options, flags: &Flags) -> Result<Status, Stop> {
    let (export, _) = choice.load(flags)?;
    let known = export.model.letters();
    // Names are in Unicode NFC, unless the file spells a name both composed and decomposed. So a typed letter is
    // normalized unless the model has it exactly as typed.
    let name = |letter: &String| known.find(letter).map_or_else(|| letter.nfc().collect(), |_| letter.clone());
    let typed = Vec::from_iter(letters.iter().map(name));
    let word = export.read_word(&typed, flags.labels.is_some());
    let is_text = export.has_text_labels() && word != typed;
    if export.has_text_labels() && !is_text && typed.len() == 1 {
        output::note(format!("{} was taken for one label; with `--labels bytes` or `utf8` it is text", typed[0]));
    }
    let evaluated = export.evaluate(&word, &flags.budget()).map_err(refused)?;
    for letter in &evaluated.unread {
        let similar = closest(letter, known.iter()).map(|it| format!("; did you mean `{}`?", notation::name(it)));
        output::note(format!("no transition reads `{}`{}", notation::name(letter), similar.unwrap_or_default()));
    }
    // Scripts parse the first line, so values are shown as text only if the word was typed as text.
    let values = if is_text { &evaluated.styled_values } else { &evaluated.values };
    let mut text = if values.is_empty() { "undefined".into() } else { values.join(" or ") } + "\n";
    for (place, (value, states)) in evaluated.runs.iter().enumerate() {
        let tie = if evaluated.tied_runs.contains(&place) { " (tied for the best weight)" } else { "" };
        text += &format!("  {value} by {states}{tie}\n");
    }
    text += if evaluated.has_more_runs { "  and further runs\n" } else { "" };
    text.extend(evaluated.note.map(|note| format!("  {note}\n")));
    output::print(text).map(|_| Status::Fine)
}
