//! Says why a word has no value.

use wfa_syntax::{Labels, Notation, Style};

use super::mismatch::{capitalized, rejection};
use super::unbuilt::cited;
use super::witness::{elided, stand_in_note};
use crate::verdicts::{Machine, NoValue, Passed, Stage};

/// The most characters shown of what one part writes for the next.
const LONGEST_OUTPUT: usize = 200;

/// One sentence for each part that the word has passed, and then where it gets stuck. `whole` names the automaton, and
/// `style_of` gives the style of each of its parts.
pub(crate) fn no_value(why: &NoValue<'_>, whole: &str, style_of: &dyn Fn(&Machine) -> Style) -> String {
    let name = |stage: &Stage<'_>| stage.name.as_ref().map_or(whole.into(), cited);
    let passed = |Passed { stage, output, has_others }: &Passed<'_>| {
        let spelt = style_of(stage.machine).spelling(usize::from(stage.machine.measure.has_outputs()), output);
        let output = if output.is_empty() { "nothing".into() } else { format!("`{}`", elided(&spelt, LONGEST_OUTPUT)) };
        let others = if *has_others { ", and has other outputs that fail too" } else { "" };
        format!("{} writes {output}{others}. ", capitalized(name(stage)))
    };
    let (style, stop) = (style_of(why.culprit.machine), &why.stop);
    let mut text = String::from_iter(why.passed.iter().map(passed));
    text += &rejection(&name(&why.culprit), Notation::new(why.meaning.model(), style), &why.word, stop);
    if stop.read < why.word.len() && stop.read > 0 {
        let is_text = style.labels()[0] != Labels::Numbers;
        let continues = |name: &String| style.labels()[0] == Labels::Bytes && matches!(name.parse(), Ok(0x80..0xC0_u8));
        let place = why.word[..=stop.read].iter().filter(|name| !continues(name)).count();
        text += &format!(" That is {} {place}", if is_text { "character" } else { "letter" });
        text += if stop.could_end { "; the word could have ended before it." } else { "." };
    }
    let note = stand_in_note(&text, why.meaning.stand_ins());
    text + &note
}
