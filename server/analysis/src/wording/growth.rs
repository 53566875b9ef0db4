//! Describes witnesses that repeat a loop: words with ever more runs, and words whose values no deterministic
//! automaton can give.

use wfa_automata::{Ambiguity, Divergence, Drift, Ending, Measure, Multiplier, Refinement, Word};
use wfa_syntax::{Labels, Notation};

use super::witness::{elided, word};

/// The most characters of one part of a pattern, or of a fraction.
const LONGEST_PART: usize = 40;

/// Writes `parts` in a row, each word with its exponent, which may be empty. An example is `a (b c)ⁿ d`.
fn pattern(notation: Notation<'_>, parts: &[(&Word, &str)]) -> String {
    let part = |&(word, exponent): &(&Word, &str)| match elided(&notation.word(word), LONGEST_PART) {
        text if exponent.is_empty() || text.chars().count() == 1 => text + exponent,
        text => format!("({text}){exponent}"),
    };
    let separator = if notation.style().labels()[0] == Labels::Numbers { " " } else { "" };
    let parts = parts.iter().filter(|(word, _)| !word.segments().is_empty());
    format!("`{}`", Vec::from_iter(parts.map(part)).join(separator))
}

pub(super) fn degree(ambiguity: &Ambiguity) -> &'static str {
    match ambiguity {
        Ambiguity::Unambiguous => "unambiguous",
        Ambiguity::Finite(_) => "finite",
        Ambiguity::Polynomial(_) => "polynomial",
        Ambiguity::Exponential(_) => "exponential",
        _ => "infinite",
    }
}

/// The degree of ambiguity with its witness, such as "polynomial: `aⁿ b` has n runs or more".
pub(crate) fn ambiguity(notation: Notation<'_>, ambiguity: &Ambiguity) -> String {
    let words = |it: &Multiplier| pattern(notation, &[(&it.prefix, ""), (&it.cycle, "ⁿ"), (&it.suffix, "")]);
    let witness = match ambiguity {
        Ambiguity::Unambiguous => "no word has two runs".into(),
        Ambiguity::Finite(runs) => {
            format!("{} has several runs, but their number has a bound", word(notation, &runs.word))
        }
        Ambiguity::Polynomial(witness) => format!("{} has n runs or more", words(witness)),
        Ambiguity::Exponential(witness) => format!("{} has 2ⁿ runs or more", words(witness)),
        _ => "a word through an ε-cycle has endlessly many runs".into(),
    };
    format!("{}: {witness}", degree(ambiguity))
}

/// The proof that no deterministic form exists, if `drift` carries one. A drift needs such a proof where failing to be
/// twinned does not settle the question.
pub(super) fn proof(notation: Notation<'_>, drift: &Drift) -> Option<String> {
    let by_loop = drift.divergence.as_ref().map(|it| divergence(notation, it));
    by_loop.or_else(|| drift.refinement.as_ref().map(|it| refinement(notation, it)))
}

fn divergence(notation: Notation<'_>, Divergence { prefix, cycle, endings, .. }: &Divergence) -> String {
    let words = |it: &Ending| {
        let words =
            pattern(notation, &[(prefix, ""), (cycle, "ⁿ"), (&it.before, ""), (&it.repeated, "ᵐ"), (&it.after, "")]);
        words + if it.repeated.segments().is_empty() { "" } else { " with m large" }
    };
    let ([first, second], measure) = (endings.each_ref().map(words), notation.model().measure());
    if let Measure::Dsum(_) = measure {
        let [one, other] = endings.each_ref().map(|it| notation.number(&it.level));
        return format!(
            "The values of {first} tend to {one}, and those of {second} to {other}.\nIn a deterministic automaton, so \
             late an ending could change next to nothing."
        );
    }
    let [one, other] =
        endings.each_ref().map(|it| if it.level.is_zero() { "nothing".into() } else { notation.number(&it.level) });
    format!(
        "In {first} each {} adds {one}{}; in {second} it adds {other}.\nA deterministic automaton would have to add the \
         same, since it has not read the ending yet.",
        word(notation, cycle),
        if *measure == Measure::Avg { " to the total" } else { "" }
    )
}

fn refinement(notation: Notation<'_>, refinement: &Refinement) -> String {
    let [first, second] = refinement.endings.each_ref().map(|ending| word(notation, ending));
    format!(
        "After {}, ending with {first} or with {second} makes a difference of {}, before the discount.\nThe word can go \
         on so that this fraction gets finer with every letter, and a deterministic automaton would need a state for each.",
        word(notation, &refinement.word),
        elided(&refinement.difference.abs().to_string(), LONGEST_PART)
    )
}
