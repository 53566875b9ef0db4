//! Folds the repeats in a word for display, as in `a (b c)^9 d`, and unfolds a word that is typed in that form.

use wfa_automata::{Letter, Rational, Word};

use crate::text::notation;

/// A word of up to this many letters is unfolded and folded again, so that its display does not depend on how the
/// search happened to build it.
const LONGEST_REFOLDED: usize = 10_000;
const LONGEST_PERIOD: usize = 8;
/// A repeat is folded only if it has more letters than this in total, and at least three rounds.
const LONGEST_UNFOLDED: usize = 5;
/// The most letters that the repeats of a typed word may unfold to.
const LONGEST_TYPED: usize = 1_000_000;

pub(super) fn folded(word: &Word) -> Word {
    let Some(letters) = word.unfold(LONGEST_REFOLDED) else { return word.clone() };
    let (mut folded, mut rest) = (Word::default(), &letters[..]);
    while !rest.is_empty() {
        let (period, rounds) = first_repeat(rest).unwrap_or((1, 1));
        folded.push(rest[..period].to_vec(), Rational::from(rounds as i64));
        rest = &rest[period * rounds..];
    }
    folded
}

/// The period and the number of rounds of the longest repeat at the start of `letters`. Returns `None` if no repeat
/// there is worth folding.
fn first_repeat(letters: &[Letter]) -> Option<(usize, usize)> {
    let repeats = (1..=LONGEST_PERIOD.min(letters.len()))
        .rev()
        .map(|period| (period, letters.chunks_exact(period).take_while(|round| **round == letters[..period]).count()));
    repeats
        .filter(|&(period, rounds)| rounds >= 3 && period * rounds > LONGEST_UNFOLDED)
        .max_by_key(|&(period, rounds)| period * rounds)
}

/// The names of the letters in the word `typed`, with its repeats written out: `a (b)^2` gives `a`, `b`, `b`. Returns
/// `None` if the word has no repeat, has a malformed repeat, or unfolds past `LONGEST_TYPED`.
/// A parenthesis that completes a letter for which `is_letter` holds, as in `ask(1)^2`, repeats that letter.
pub(super) fn unfolded(mut typed: &str, is_letter: impl Fn(&str) -> bool) -> Option<Vec<String>> {
    let (mut names, mut has_repeat) = (Vec::new(), false);
    while let Some((before, after)) = typed.split_once(")^") {
        // The letters of the round may have arguments in parentheses of their own.
        let mut depth = 0;
        let opens = |sign: char| {
            depth += i32::from(sign == ')') - i32::from(sign == '(');
            depth < 0
        };
        let (plain, round) = before.rsplit_once(opens).or(before.rsplit_once('('))?;
        let start = plain.trim_end_matches(|it: char| !it.is_whitespace()).len();
        let applied = &typed[start..=before.len()];
        let (plain, round) =
            if start < plain.len() && is_letter(applied) { (&plain[..start], applied) } else { (plain, round) };
        let digits = after.bytes().take_while(u8::is_ascii_digit).count();
        let (round, rounds) = (notation::read_word(round), after[..digits].parse::<usize>().ok()?);
        let length =
            round.len().checked_mul(rounds).filter(|length| names.len().saturating_add(*length) <= LONGEST_TYPED)?;
        names.extend(notation::read_word(plain));
        names.extend(round.iter().cycle().take(length).cloned());
        (typed, has_repeat) = (&after[digits..], true);
    }
    names.extend(notation::read_word(typed));
    has_repeat.then_some(names)
}
