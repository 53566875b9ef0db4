//! Describes what goes wrong in a family, and the values with which one of its lines applies.

use rustc_hash::FxHashSet;
use wfa_syntax::{Code, Fault, Problem, Severity, Span, notation};

use super::unbuilt::cited;
use crate::verdicts::{Machine, Provenance, Recipe, Source};

use super::witness::elided;

/// The most characters that are shown of a state's name, and of the word that gets there.
const LONGEST: usize = 100;

/// The end of a phrase about a family's line, such as ", with c = [2, 1] and p = 3". It is empty without `bindings`.
pub(crate) fn with_values(bindings: Option<&str>) -> String {
    bindings.map(|values| format!(", with {values}")).unwrap_or_default()
}

/// Says what is wrong, in which state, and how a run gets there.
pub(crate) fn fault(Fault { message, state, bindings, .. }: &Fault) -> String {
    let values = with_values(bindings.as_deref());
    let Some((state, word)) = state else {
        return message.clone()
            + &bindings.as_ref().map(|values| format!("\nIt happens with {values}.")).unwrap_or_default();
    };
    let rounds = word.chunk_by(|left, right| left == right).map(|same| match (notation::shown(&same[0]), same.len()) {
        (letter, count @ 4..) => format!("({letter})^{count}"),
        (letter, count) => vec![letter; count].join(" "),
    });
    let way = match Vec::from_iter(rounds).join(" ") {
        word if word.is_empty() => "A run is there before it reads a letter".into(),
        word => format!("The word `{}` gets there", elided(&word, LONGEST)),
    };
    format!("{message}\nIt happens in state {}{values}. {way}.", elided(&notation::shown(state), LONGEST))
}

/// A note at `span` if two parts of the `sync` in `machine` have letters of one name, but not with the same arguments. The
/// part that lacks a letter does not block it, which is right for a fork between philosophers and wrong for a guard.
pub(crate) fn partly_shared(machine: &Machine, span: Span) -> Option<Problem> {
    let (Source::Derived(Recipe::Operation(_, parts)), Provenance::Operation(_, operands)) =
        (&machine.source, &machine.known()?.provenance)
    else {
        return None;
    };
    fn head(letter: &str) -> &str {
        letter.split_once('(').map_or(letter, |(head, _)| head)
    }
    for (lacking, own) in parts.iter().zip(operands).map(|(part, meaning)| (part, meaning.model().letters())) {
        let (heads, families) = (FxHashSet::from_iter(own.iter().map(head)), lacking.machine.families());
        let passes = |letter: &&str| {
            heads.contains(head(letter)) && own.find(letter).is_none() && !families.iter().any(|it| it.covers(letter))
        };
        if let Some(letter) = operands.iter().flat_map(|it| it.model().letters().iter()).find(passes) {
            let (name, shown) = (cited(&lacking.name()), notation::shown(letter));
            let message = format!(
                "`{shown}` does not move {name}, which has `{}` only with other arguments.\nIf {name} is to block `{shown}`, declare it in its `alphabet`.",
                head(letter)
            );
            return Some(Problem::new(Severity::Information, Code::UnmatchedLetter, span, message));
        }
    }
    None
}
