//! Describes what goes wrong in a family, and the values with which one of its lines applies.

use wfa_syntax::{Fault, notation};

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
