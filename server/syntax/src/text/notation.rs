//! Names, numbers, weights and words as they are written in `.wfa` text.

use std::borrow::Cow;
use std::fmt::Write;

use unicode_normalization::is_nfc;
use wfa_automata::{Model, Phrase, Rational, Weight, Word};

use super::lexer::{Lex, lexeme_after};
use super::token::name_of;
pub use crate::text::token::is_epsilon;

/// Writes `name` so that the parser reads the same name back, adding double quotes only if they are needed.
pub fn name(name: &str) -> Cow<'_, str> {
    let lexeme = lexeme_after(name, 0);
    let is_bare = lexeme.kind == Lex::Word
        && lexeme.span.len() as usize == name.len()
        && !is_epsilon(name)
        && !name.eq_ignore_ascii_case("undefined")
        && !name.starts_with("//")
        && !name.contains(|it: char| it == '−' || it.is_control())
        && (name.is_ascii() || is_nfc(name));
    if is_bare { Cow::Borrowed(name) } else { Cow::Owned(quoted(name)) }
}

/// Writes the name of a state or a letter for a message. Unlike [`name`], this leaves a name with arguments, such as
/// `cache([2, 1])`, without quotes, which is how a family and an assertion write it.
pub fn shown(text: &str) -> Cow<'_, str> {
    if applied_length(text) == Some(text.len()) { Cow::Borrowed(text) } else { name(text) }
}

/// The length of the name with arguments that `text` starts with, such as `ask(1)` or `p(1, 2)&q([3])`. The arguments
/// must be values.
fn applied_length(text: &str) -> Option<usize> {
    let (mut end, mut has_arguments) = (0, false);
    while let Some(head) = Some(lexeme_after(text, end)).filter(|it| it.kind == Lex::Word && it.span.start == end) {
        end = head.span.end;
        let Some((arguments, _)) = text[end as usize..].strip_prefix('(').and_then(|rest| rest.split_once(')')) else {
            break;
        };
        let is_value = |part: &str| part == "true" || part == "false" || part.bytes().all(|it| it.is_ascii_digit());
        if arguments.is_empty() || !arguments.split([',', ' ', '[', ']', '{', '}', '-', '/']).all(is_value) {
            return None;
        }
        (end, has_arguments) = (end + arguments.len() as u32 + 2, true);
    }
    (has_arguments && !text[..end as usize].contains(char::is_control)).then_some(end as usize)
}

/// Writes a name or a path in double quotes, with escapes where they are needed.
pub fn quoted(name: &str) -> String {
    let mut text = String::from('"');
    let is_composed = is_nfc(name);
    for character in name.chars() {
        match character {
            '"' | '\\' => text.extend(['\\', character]),
            // A control character could end the line, and the reader would change a name that is not in NFC by
            // composing its characters. Escapes prevent both.
            _ if character.is_control() || !(is_composed || character.is_ascii()) => {
                text.extend(character.escape_unicode())
            }
            _ => text.push(character),
        }
    }
    text + "\""
}

/// Writes an automaton's name for use in an assertion. A name that looks like a keyword or a number is quoted, since a
/// bare number would be read as a threshold.
pub fn automaton_name(text: &str) -> Cow<'_, str> {
    let is_keyword = ["not", "is", "exists", "forall", "realizable"].iter().any(|it| text.eq_ignore_ascii_case(it));
    if is_keyword || text.parse::<Rational>().is_ok() { Cow::Owned(quoted(text)) } else { name(text) }
}

/// Writes a letter or an output symbol for use in a pattern. A name that contains `*`, `+`, `?` or `^` is quoted, since
/// a pattern treats those characters as signs.
pub fn pattern_name(text: &str) -> Cow<'_, str> {
    if text.contains(['*', '+', '?', '^']) { Cow::Owned(quoted(text)) } else { name(text) }
}

/// Writes `number` exactly. The result is a decimal such as `0.37`, unless no finite decimal exists, the fraction is
/// shorter, or the fraction has only three characters, like `3/2`.
pub fn number(number: &Rational) -> String {
    let fraction = number.to_string();
    if number.is_integer() {
        return fraction;
    }
    number.to_decimal().filter(|decimal| decimal.len() <= fraction.len() && fraction.len() > 3).unwrap_or(fraction)
}

/// Writes a weight, a delay or a value of `model`, such as `3/2`, `(1, 2)`, `x y`, `eps` or `(x y, 3)`. A delay may
/// contain inverted symbols, which are written `x⁻¹`.
pub fn weight(model: &Model, weight: &Weight) -> String {
    match weight {
        Weight::Number(value) => number(value),
        Weight::Ratio(reward, cost) => format!("({}, {})", number(reward), number(cost)),
        Weight::Word(output) => phrase(model, output),
        Weight::WordSum(output, value) => format!("({}, {})", phrase(model, output), number(value)),
    }
}

fn phrase(model: &Model, phrase: &Phrase) -> String {
    let symbols = phrase
        .symbols()
        .map(|(symbol, inverted)| name(model.outputs().name(symbol)) + if inverted { "⁻¹" } else { "" });
    if phrase.is_empty() { "eps".to_owned() } else { symbols.collect::<Vec<_>>().join(" ") }
}

/// Writes a word over the letters of `model`, such as `a (b c)^1000000 d`. The empty word is written `ε`.
pub fn word(model: &Model, word: &Word) -> String {
    let mut text = String::new();
    for segment in word.segments() {
        let letters =
            segment.items.iter().map(|&letter| name(model.letters().name(letter))).collect::<Vec<_>>().join(" ");
        let space = if text.is_empty() { "" } else { " " };
        let written = match segment.times == Rational::ONE {
            true => write!(text, "{space}{letters}"),
            false => write!(text, "{space}({letters})^{}", segment.times),
        };
        written.expect("writing to a string succeeds");
    }
    if text.is_empty() { "ε".to_owned() } else { text }
}

/// Splits a typed word into the names of its letters. White space separates the names, a name may have arguments or be in double quotes,
/// and a bare `eps` or `ε` is dropped.
pub fn read_word(written: &str) -> Vec<String> {
    let mut letters = Vec::new();
    let mut rest = written.trim_start();
    while !rest.is_empty() {
        let quoted = Some(lexeme_after(rest, 0)).filter(|lexeme| lexeme.kind == Lex::Quoted);
        let start = applied_length(rest).unwrap_or(0);
        let unquoted = || rest[start..].find(char::is_whitespace).map_or(rest.len(), |at| start + at);
        let end = quoted.map_or_else(unquoted, |it| it.span.end as usize);
        letters.extend((!is_epsilon(&rest[..end])).then(|| name_of(&rest[..end]).into_owned()));
        rest = rest[end..].trim_start();
    }
    letters
}
