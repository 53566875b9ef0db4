//! How the weights of a transducer choose among a word's outputs, or fail to.

use wfa_automata::{Combine, Rational, TwoRuns, Unsettled};
use wfa_syntax::{Labels, Notation, Style, notation};

use super::witness::{sentence, whole_word, word, written};
use crate::verdicts::Ties;

fn outputs(notation: Notation<'_>, runs: &TwoRuns) -> [String; 2] {
    let outputs = runs.values.each_ref().map(|value| value.output().expect("only transducers have ties"));
    notation.contrast(outputs).map(|output| written(&output))
}

pub(crate) fn tie(notation: Notation<'_>, tie: &TwoRuns) -> String {
    let [first, second] = outputs(notation, tie);
    let weight = tie.values[0].number().filter(|it| !it.is_zero()).map(|it| format!(", {}", notation.number(it)));
    let (subject, weight) = (word(notation, &tie.word), weight.unwrap_or_default());
    sentence(&format!("{subject} has two outputs at its best weight{weight}: {first} and {second}"))
        + &whole_word(notation, &tie.word)
}

/// A sentence that names the parts in which two runs differ, or the one part that both take. `parts` lists the parts of
/// each run. Returns `None` if the parts tell nothing that the name of the `whole` does not.
pub(crate) fn origins(parts: &[Vec<String>; 2], whole: &str) -> Option<String> {
    let own = |side: usize| Vec::from_iter(parts[side].iter().filter(|it| !parts[1 - side].contains(it)).cloned());
    match (&[own(0), own(1)], &parts[0][..]) {
        ([first, second], _) if !first.is_empty() && !second.is_empty() => {
            Some(format!("The first comes from {}, and the second from {}.", first.join(" and "), second.join(" and ")))
        }
        (_, [only]) if parts[0] == parts[1] && *only != notation::name(whole) => {
            Some(format!("Both come from {only}."))
        }
        _ => None,
    }
}

/// The labels `names` of one `side` for a program: the text that they spell, without escapes, or else the names between
/// spaces.
pub(crate) fn plain_text<'a>(style: Style, side: usize, names: impl Iterator<Item = &'a str>) -> String {
    match style.labels()[side] {
        Labels::Bytes => {
            // A label that is no byte, such as one of pynini's generated symbols, is written as messages write it.
            let bytes =
                Vec::from_iter(names.flat_map(|name| {
                    name.parse().map_or_else(|_| format!("[{name}]").into_bytes(), |byte| vec![byte])
                }));
            let chunk = |it: std::str::Utf8Chunk<'_>| {
                it.valid().to_owned() + &String::from_iter(it.invalid().iter().map(|byte| format!("\\x{byte:02X}")))
            };
            bytes.utf8_chunks().map(chunk).collect()
        }
        Labels::Utf8 => names.map(|it| it.parse().ok().and_then(char::from_u32).unwrap_or('\u{FFFD}')).collect(),
        _ => Vec::from_iter(names).join(" "),
    }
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
    let margin = narrow_margin(notation, weights.each_ref()).map(|warning| format!("\n{warning}"));
    ranking + if has_no_ties { " No word has a tie." } else { "" } + &margin.unwrap_or_default()
}

/// A warning if two `weights` differ by so little that 32-bit floats lose the difference on an input of modest length.
pub(crate) fn narrow_margin(notation: Notation<'_>, weights: [&Rational; 2]) -> Option<String> {
    /// From 2ᵏ on, neighbouring floats are 2ᵏ divided by this apart.
    const FLOATS_IN_A_DOUBLING: i64 = 1 << 23;
    /// The most arcs of the greatest weight that an input of modest length takes.
    const MOST_ARCS: i64 = 1000;
    let (model, margin) = (notation.model(), (weights[0] - weights[1]).abs());
    let heaviest = || (0..model.edges().len() as u32).filter_map(|id| Some(model.number(id)?.abs())).max();
    let least = &margin * Rational::from(FLOATS_IN_A_DOUBLING);
    let total = (0..32).map(|exponent| Rational::from(1_i64 << exponent)).find(|total| *total > least)?;
    // No real grammar loses a margin of a hundredth, so the edges need not be searched for one.
    let is_narrow = !margin.is_zero() && total <= Rational::from(1_i64 << 16);
    (is_narrow && total <= heaviest()? * Rational::from(MOST_ARCS)).then(|| {
        format!(
            "The margin of {} is narrow. OpenFst and pynini add in 32-bit floats, which can lose it once a path weighs \
             {total}, as it may on a long input.",
            notation.number(&margin)
        )
    })
}

/// A note for the form that keeps each word's best output. It says that no word has a tie, or else that only one of the
/// tied outputs is kept, with an example or with how far the search got.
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
