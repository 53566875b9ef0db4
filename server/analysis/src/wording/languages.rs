//! A word that one side of `in` accepts and the other rejects.

use wfa_automata::Word;
use wfa_syntax::Notation;

use super::mismatch::rejection;
use super::unbuilt::cited;
use super::witness::{elided, whole_word, word};
use crate::verdicts::Unaccepted;

/// The most characters that are shown of the word that a transducer reads.
const LONGEST_INPUT: usize = 200;

/// `notation` is that of the left side, and `names` are what the two sides are called. The style of `output(T)` has T's
/// input labels on its second side.
pub(super) fn unaccepted(notation: Notation<'_>, found: &Unaccepted, [left, right]: [&str; 2]) -> String {
    let (style, shown) = (notation.style(), word(notation, &found.word));
    let reader = found.reader.as_ref().map_or(right.into(), cited);
    let opening = match &found.writer {
        Some((writer, input)) if input.is_empty() => format!("For the empty word, {} writes {shown}", cited(writer)),
        Some((writer, input)) => {
            let input = elided(&style.spelling(1, input), LONGEST_INPUT);
            format!("For `{input}`, {} writes {shown}", cited(writer))
        }
        None => format!("{left} accepts {shown}"),
    };
    let stop =
        rejection(&reader, Notation::new(found.right.model(), style), &names(notation, &found.word), &found.stop);
    format!("{opening}, which {reader} rejects.\n{stop}{}", whole_word(notation, &found.word))
}

fn names(notation: Notation<'_>, word: &Word) -> Vec<String> {
    let letters = word.unfold(usize::MAX).expect("a run spells its word out");
    letters.into_iter().map(|letter| notation.model().letters().name(letter).into()).collect()
}
