//! How the weights of a transducer choose among a word's outputs, or fail to.

use wfa_automata::{Combine, Rational, TwoRuns, Unsettled};
use wfa_syntax::Notation;

use super::witness::{sentence, whole_word, word, written};
use crate::verdicts::Ties;

fn outputs(notation: Notation<'_>, runs: &TwoRuns) -> [String; 2] {
    let outputs = runs.values.each_ref().map(|value| value.output().expect("only transducers have ties"));
    notation.contrast(outputs).map(|output| written(&output))
}

pub(super) fn tie(notation: Notation<'_>, tie: &TwoRuns) -> String {
    let [first, second] = outputs(notation, tie);
    let weight = tie.values[0].number().filter(|it| !it.is_zero()).map(|it| format!(", {}", notation.number(it)));
    let (subject, weight) = (word(notation, &tie.word), weight.unwrap_or_default());
    sentence(&format!("{subject} has two outputs at its best weight{weight}: {first} and {second}"))
        + &whole_word(notation, &tie.word)
}

/// A line to append to a message, on which of the two outputs of `runs` wins. `weights` holds the best
/// weight of each output.
pub(super) fn ranking(notation: Notation<'_>, runs: &TwoRuns, weights: &[Rational; 2], has_no_ties: bool) -> String {
    let best = match notation.model().combine() {
        Combine::Max => weights.iter().max(),
        Combine::Min => weights.iter().min(),
    };
    let (winner, outputs) = (usize::from(best != Some(&weights[0])), outputs(notation, runs));
    let [own, other] = [winner, 1 - winner].map(|side| notation.number(&weights[side]));
    let ranking = match weights[0] == weights[1] {
        true => format!("\nThe weights do not rank them: each has {own} at best."),
        false => format!("\nThe weights rank them: {} wins, with {own} against {other}.", outputs[winner]),
    };
    ranking + if has_no_ties { " No word has a tie." } else { "" }
}

/// Says whether any outputs were tied, and so were dropped, in building the form that keeps each word's best output.
pub(crate) fn what_became_of(notation: Notation<'_>, ties: &Ties) -> String {
    match ties {
        Ok(None) => "No word has a tie.".into(),
        Ok(Some(found)) => format!("Of tied outputs just one is kept. {}", tie(notation, found)),
        Err(Unsettled { checked, .. }) => {
            let learnt = checked.map(|length| format!(", but none of {} has one", up_to(length)));
            format!(
                "Of tied outputs just one is kept. Whether a word has a tie is unknown{}.",
                learnt.unwrap_or_default()
            )
        }
    }
}

pub(super) fn up_to(length: usize) -> String {
    format!("up to {length} letter{}", if length == 1 { "" } else { "s" })
}
