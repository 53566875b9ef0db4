//! The alphabet of one tape of a daut context.

use std::collections::BTreeSet;

use super::scanner::{Letter, Scanned, Scanner};

/// The most letters that a context may list for one tape.
const LARGEST: usize = 70_000;

#[derive(Default)]
pub(super) struct Alphabet {
    /// The letters that the context lists, and the letters that have been read so far.
    pub(super) letters: BTreeSet<Letter>,
    /// Whether Vcsn adds new letters as it meets them, instead of refusing them.
    pub(super) is_open: bool,
    /// Whether the context lists letters and none has been added since, so that `letters` is exactly that list.
    pub(super) is_as_listed: bool,
    /// Which of `#`, `/` and `[` the context lists as letters. A listed character can be read as a letter where it
    /// would otherwise start a comment or a class.
    listed_signs: Vec<char>,
}

impl Alphabet {
    /// The alphabet of a context that lists no letters. It starts empty, and accepts any letter.
    pub(super) fn open() -> Self {
        Self { is_open: true, ..Self::default() }
    }

    /// Reads a list of letters such as `a-dx'word'`, and the bracket `close` that ends the list. A `...` in the list
    /// makes the alphabet open.
    pub(super) fn parse(scanner: &mut Scanner, close: &str) -> Scanned<Self> {
        let mut alphabet = Self::default();
        while !scanner.skip(close) {
            if close != ")" && scanner.skip("...") {
                alphabet.is_open = true;
                continue;
            }
            let first = scanner.letter()?;
            if scanner.rest.strip_prefix('-').is_some_and(|rest| !rest.starts_with(close)) {
                scanner.skip("-");
                let Some(range) = characters_between(&first, &scanner.letter()?) else {
                    return scanner.fail("A range in an alphabet goes from one character up to another.");
                };
                alphabet.letters.extend(range.take(LARGEST + 1));
            } else if !first.is_empty() {
                alphabet.letters.insert(first);
            }
            if alphabet.letters.len() > LARGEST {
                return scanner.fail(&format!("An alphabet can list at most {LARGEST} letters."));
            }
        }
        alphabet.is_as_listed = !(alphabet.is_open && alphabet.letters.is_empty());
        alphabet.listed_signs = "#/[".chars().filter(|&it| alphabet.letters.contains(&[it as u8][..])).collect();
        Ok(alphabet)
    }

    /// Whether `text` starts with one of the `listed_signs`.
    pub(super) fn lists_sign_at(&self, text: &str) -> bool {
        text.starts_with(&self.listed_signs[..])
    }

    /// Adds `letter`, and says whether it is new.
    pub(super) fn insert(&mut self, letter: &Letter) -> bool {
        let is_new = !letter.is_empty() && self.letters.insert(letter.clone());
        self.is_as_listed &= !is_new;
        is_new
    }
}

/// The characters from `first` to `last` inclusive, or the bytes if both are single bytes. Returns `None` if either is
/// not a single character, or if `last` comes before `first`.
pub(super) fn characters_between(first: &[u8], last: &[u8]) -> Option<Box<dyn Iterator<Item = Letter>>> {
    let character = |bytes| std::str::from_utf8(bytes).ok()?.parse::<char>().ok();
    match (first, last) {
        _ if last < first => None,
        (&[first], &[last]) => Some(Box::new((first..=last).map(|byte| Letter::from([byte])))),
        _ => Some(Box::new((character(first)?..=character(last)?).map(|it| it.to_string().as_bytes().into()))),
    }
}
