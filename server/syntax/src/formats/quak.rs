//! Reads QuAK's format, in which each transition is a line `letter : weight, from -> to`.

use rustc_hash::FxHashSet;
use wfa_automata::{Combine, Edge, Measure, Phrase, Rational};

use super::draft::Draft;
use super::{ARROWS, cut};
use crate::dialect::reading::Reading;
use crate::language::automaton::Automaton;
use crate::text::code::Code;
use crate::text::number;
use crate::text::problem::{Problem, Severity, cite};
use crate::text::report::Report;
use crate::text::span::{Span, first_line, lines, trimmed};

pub(super) fn read(text: &str, reading: &Reading, report: &mut Report) -> Automaton {
    let block = Span::from(0..text.len());
    let mut draft = Draft::new(text, block, (Measure::Avg, reading.measure.as_ref()), Combine::Max, report);
    let statements =
        || lines(text).map(|line| cut(text, line, "#").map_or_else(|| trimmed(text, line), |[statement, _]| statement));
    let lists = Vec::from_iter(statements().filter_map(|line| final_list(text, line)));
    let named = Vec::from_iter(lists.iter().flat_map(|&list| words(text, list)));
    let finals = FxHashSet::from_iter(named.iter().map(|name| &text[name.range()]));
    let finals = Some(&finals).filter(|it| !lists.is_empty() && !it.contains("all"));
    for line in statements().filter(|&line| final_list(text, line).is_none()) {
        if draft.report.is_full() {
            break;
        }
        if !(line.is_empty() || draft.report.refuses_length(line) || is_range(text, line)) {
            transition(&mut draft, line, finals);
        }
    }
    for &name in &named {
        if &text[name.range()] != "all" && draft.builder.states.find(&text[name.range()]).is_none() {
            draft.error(Code::Syntax, name, format!("No transition has the state {}.", cite(&text[name.range()])));
        }
    }
    let ending = if finals.is_some() { "words are finite and end in a `final:` state" } else { "every state is final" };
    let advice = if reading.measure.is_some() { "" } else { " `--measure` picks another." };
    let message = format!(
        "QuAK reads infinite words and names no measure. Here {ending}, and the measure is `{}`.{advice}",
        draft.builder.measure()
    );
    draft.report.problems.push(Problem::new(Severity::Information, Code::ReadAs, first_line(text, block), message));
    draft.compose_names();
    draft.finish(reading.name.clone())
}

/// The list of states after the colon, if `line` is `final: all` or `final: p q`. A line with an arrow is a transition
/// on the letter `final` instead.
fn final_list(text: &str, line: Span) -> Option<Span> {
    let [keyword, list] = cut(text, line, ":")?;
    (&text[keyword.range()] == "final" && !ARROWS.iter().any(|arrow| text[list.range()].contains(arrow)))
        .then_some(list)
}

/// The spans of the names in `list`, which are separated by white space or commas.
fn words(text: &str, list: Span) -> impl Iterator<Item = Span> {
    let words = text[list.range()].split(|it: char| it.is_whitespace() || it == ',').filter(|word| !word.is_empty());
    words.map(|word| Span::from(0..word.len()).shifted((word.as_ptr().addr() - text.as_ptr().addr()) as u32))
}

/// Whether `line` is a range of weights, `min -- max`. The reader skips a range, since it says nothing about finite
/// words.
fn is_range(text: &str, line: Span) -> bool {
    let is_number = |end: &Span| text[end.range()].starts_with("0x") || number::parse(&text[end.range()]).is_ok();
    cut(text, line, "--").is_some_and(|ends| ends.iter().all(is_number))
}

fn parts(text: &str, line: Span) -> Option<[Span; 4]> {
    let [letter, rest] = cut(text, line, ":")?;
    let [before, target] = ARROWS.iter().find_map(|arrow| cut(text, rest, arrow))?;
    let [mut weight, mut source] = cut(text, before, ",")?;
    // In `0,5, q` the first comma is a decimal comma. It stays in the weight, so that parsing the weight reports it.
    if let Some([fraction, state]) = cut(text, source, ",")
        && number::has_decimal_comma(&text[weight.cover(fraction).range()])
    {
        (weight, source) = (weight.cover(fraction), state);
    }
    Some([letter, weight, source, target]).filter(|parts| parts.iter().all(|part| !part.is_empty()))
}

/// Reads the transition on `line`. A state that is new becomes final if it is in `finals`, or if `finals` is `None`.
/// The first state of the text becomes initial.
fn transition(draft: &mut Draft<'_>, line: Span, finals: Option<&FxHashSet<&str>>) {
    let Some([letter, weight, source, target]) = parts(draft.text, line) else {
        return draft.error(Code::Syntax, line, "Expected a transition, as in `a : 1, from -> to`.");
    };
    if let Some(&spaced) = [source, target].iter().find(|it| draft.written(**it).contains(char::is_whitespace)) {
        return draft.error(Code::Syntax, spaced, "A state's name has no spaces in it.");
    }
    let number = match draft.written(weight).strip_prefix("0x") {
        Some(bits) => u32::from_str_radix(bits, 16).ok().and_then(float).or_else(|| {
            draft.error(Code::InvalidNumber, weight, "These are not the bits of a finite 32-bit float.");
            None
        }),
        None => draft.number(weight),
    };
    let [source, target] = [source, target].map(|span| {
        let known = draft.builder.states.len();
        let state = draft.state(draft.written(span), span);
        let is_final = state as usize == known && finals.is_none_or(|finals| finals.contains(draft.written(span)));
        let entries = [(known == 0, Edge::initial(state)), (is_final, Edge::accepting(state))];
        for (_, entry) in entries.into_iter().filter(|&(is_due, _)| is_due) {
            draft.add(entry, Phrase::default(), Rational::ZERO, line);
        }
        state
    });
    let letter = draft.builder.letters.intern(draft.written(letter));
    draft.add(Edge::transition(source, Some(letter), target), Phrase::default(), number.unwrap_or_default(), line);
}

/// The exact value of the 32-bit IEEE 754 float with these `bits`, or `None` for an infinity or a NaN.
fn float(bits: u32) -> Option<Rational> {
    let (exponent, fraction) = (bits >> 23 & 0xFF, i64::from(bits & 0x7F_FFFF));
    let significand = if exponent == 0 { fraction } else { fraction | 1 << 23 };
    let two = Rational::from(2);
    let magnitude = Rational::from(significand) * two.pow(exponent.max(1)) / two.pow(150);
    (exponent != 0xFF).then(|| if bits >> 31 == 1 { -magnitude } else { magnitude })
}
