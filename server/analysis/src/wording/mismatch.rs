//! Diagnostics for the paths that an operator drops because its operands do not fit together.

use wfa_automata::{Letter, Operator};
use wfa_syntax::{Code, Labels, Notation, Problem, Severity, Span, Style};

use super::unbuilt::cited;
use super::witness::{elided, sentence, word};
use crate::verdicts::{Machine, Mismatch, Part, Provenance, Recipe, Rejection, Source, passed_word};

/// The most items in a list of labels.
const MOST_LISTED: usize = 5;
const LONGEST_WORD: usize = 60;

/// The diagnostics, all at `span`, for the mismatches found in building the operation `machine`. `styles` holds the
/// style of each operand.
pub(crate) fn mismatches(machine: &Machine, styles: &[Style], span: Span) -> Vec<Problem> {
    let (Source::Derived(Recipe::Operation(operator, parts)), Some(meaning)) = (&machine.source, machine.known())
    else {
        return Vec::new();
    };
    let Provenance::Operation(_, operands) = &meaning.provenance else { return Vec::new() };
    let (keyword, name) = (operator.keyword(), |place: usize| distinct_name(parts, place));
    let writes = |place: usize| *operator == Operator::Compose && place == 0;
    let verb = |place: usize| if writes(place) { "writes" } else { "reads" };
    let notation = |place: usize| Notation::new(operands[place].model(), styles[place]);
    let spelt = |place: usize, names: &[String]| {
        let side = usize::from(writes(place) && operands[place].model().measure().has_outputs());
        format!("`{}`", elided(&styles[place].spelling(side, names), LONGEST_WORD))
    };
    let problem = |mismatch: &Mismatch| match mismatch {
        Mismatch::Labels { owner, other, labels, similar, is_suspicious } => {
            let list = listed(labels.len(), labels.chunks(1).map(|label| spelt(*owner, label)), "and");
            let (own, theirs, them) = (verb(*owner), verb(*other), if labels.len() == 1 { "it" } else { "them" });
            let effect =
                if *operator == Operator::Except { "removes no word with" } else { "drops every path through" };
            let mut message = format!(
                "{} {own} {list}, which {} never {theirs}, so `{keyword}` {effect} {them}.",
                capitalized(name(*owner)),
                name(*other)
            );
            if labels[0] == "#0" && !writes(*owner) && *operator == Operator::Compose {
                message += "\nIn Kaldi's recipes, `fstaddselfloops` gives the lexicon a loop that passes `#0` on.";
            }
            if parts[*owner].name.is_none() && styles[*other].labels()[0] != Labels::Numbers && !writes(*other) {
                message += "\nA pattern's letters are not spelt as text. Write the labels' numbers, or import the words as an acceptor.";
            }
            let advice = |similar: &String| {
                format!(
                    "\n{} {theirs} {}. Is that the same label?",
                    capitalized(name(*other)),
                    spelt(*other, std::slice::from_ref(similar))
                )
            };
            message.extend(similar.as_ref().map(advice));
            let severity = if *is_suspicious { Severity::Warning } else { Severity::Information };
            Problem::new(severity, Code::UnmatchedLetter, span, message)
        }
        Mismatch::Empty { run, rejecting } => {
            let (model, mut message) = (operands[0].model(), format!("The result of `{keyword}` accepts no word."));
            let (input, passed) =
                (word(notation(0), &model.word_of(&run.clone().into())), passed_word(model, run, writes(0)));
            message += &match writes(0) {
                true if passed.is_empty() => format!("\nFor {input}, {} writes nothing.", name(0)),
                true => format!("\nFor {input}, {} writes {}.", name(0), spelt(0, &passed)),
                false => format!("\n{} accepts {input}.", capitalized(name(0))),
            };
            message.extend(
                rejecting
                    .as_ref()
                    .map(|(place, stop)| format!(" {}", rejection(&name(*place), notation(*place), &passed, stop))),
            );
            Problem::warning(Code::AcceptsNothing, span, message)
        }
    };
    let mut problems = Vec::from_iter(meaning.mismatches.iter().map(problem));
    if let Some(warning) = problems.iter_mut().rfind(|it| it.severity == Severity::Warning && writes(0)) {
        warning.message.extend(different_tables(parts));
    }
    problems
}

/// The name of the operand at `place`, with its rank if another operand would be called the same.
pub(super) fn distinct_name(parts: &[Part], place: usize) -> String {
    let names = Vec::from_iter(parts.iter().map(|part| cited(&part.name())));
    let count = |names_before: &[String]| names_before.iter().filter(|it| **it == names[place]).count();
    let noun = names[place].trim_start_matches("the ");
    match ["first", "second", "third"].get(count(&names[..place])) {
        _ if count(&names) == 1 || parts[place].name.is_some() => names[place].clone(),
        Some(rank) => format!("the {rank} {noun}"),
        None => format!("the {noun} in place {}", place + 1),
    }
}

/// A line to append to a message about a composition, if the numbers that the second part reads are named by another
/// table than those that the first part writes.
fn different_tables(parts: &[Part]) -> Option<String> {
    let (first, second) = (&parts[0].machine, &parts[1].machine);
    let written = first.dialect.as_ref()?.tables_for_numbers()[usize::from(first.measure.has_outputs())]?;
    let read = second.dialect.as_ref()?.tables_for_numbers()[0].filter(|&read| read != written)?;
    let [first, second] = [0, 1].map(|place| distinct_name(parts, place));
    Some(format!(
        "\nThe outputs of {first} are named by {written}, but the inputs of {second} by {read}. An import can have its \
         own table, as in `with isymbols \"{written}\"`."
    ))
}

/// Says where `subject` gets stuck on `word`. For example: "V reads `one`, and then expects `kg` or
/// `m`, and not `gig`."
pub(crate) fn rejection(subject: &str, notation: Notation<'_>, word: &[String], stop: &Rejection) -> String {
    let style = notation.style();
    let spelt = |names: &[String]| format!("`{}`", elided(&style.spelling(0, names), LONGEST_WORD));
    // Where labels are bytes, the run may stop inside a UTF-8 character. The message then shows the whole character.
    let continues = |at: usize| {
        style.labels()[0] == Labels::Bytes && word.get(at).is_some_and(|it| matches!(it.parse::<u8>(), Ok(0x80..0xC0)))
    };
    let start = (0..=stop.read).rev().find(|&at| !continues(at)).unwrap_or(0);
    let end = (stop.read + 1..word.len()).find(|&at| !continues(at)).unwrap_or(word.len());
    let next = stop.expected.iter().map(|&letter: &Letter| format!("`{}`", notation.letter(letter)));
    let expected = listed(stop.expected.len(), next, "or");
    let opening = match start {
        0 => format!("at the start, {subject}"),
        _ => format!("{subject} reads {}, and then", spelt(&word[..start])),
    };
    let text =
        match (word.get(start..end).filter(|rest| !rest.is_empty()), stop.expected.is_empty() || start < stop.read) {
            (Some(rest), true) => format!("{opening} cannot read {}", spelt(rest)),
            (Some(rest), false) => format!("{opening} expects {expected}, and not {}", spelt(rest)),
            (None, true) => format!("{opening} is in no final state"),
            (None, false) => format!("{opening} expects {expected}, but the word has ended"),
        };
    if start == 0 { sentence(&text) } else { capitalized(text) + "." }
}

/// Capitalizes a leading "the". Any other text starts with a name or with code, which must keep its case.
pub(super) fn capitalized(text: String) -> String {
    text.strip_prefix("the ").map_or(text.clone(), |rest| format!("The {rest}"))
}

/// The first few of `count` items, as in "a, b and c" or "a, b or 7 others".
fn listed(count: usize, items: impl Iterator<Item = String>, conjunction: &str) -> String {
    let shown = if count > MOST_LISTED { MOST_LISTED - 1 } else { count };
    let all = Vec::from_iter(items.take(shown).chain((shown < count).then(|| format!("{} others", count - shown))));
    match &all[..] {
        [others @ .., last] if !others.is_empty() => format!("{} {conjunction} {last}", others.join(", ")),
        _ => all.concat(),
    }
}
