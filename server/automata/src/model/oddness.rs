//! Which letters are easy to read in a word that is shown to the user.
//!
//! This only ever decides among words that serve equally well, so a wrong guess changes no answer.

use super::Names;

/// How hard a letter is to see, from the plainest kind to the oddest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Oddness {
    Alphanumeric,
    Visible,
    Blank,
    Control,
}

impl Oddness {
    /// The oddness of each of `letters`. If they are all numbers and reach up to the lower-case letters of ASCII, they
    /// are taken for character codes, as pynini's are, unless they just count up from 1 as a short table's numbers do.
    pub(crate) fn of_all(letters: &Names) -> Vec<Self> {
        let greatest = letters.iter().try_fold(0, |greatest, name| Some(name.parse::<usize>().ok()?.max(greatest)));
        let are_codes = greatest.is_some_and(|it| it >= usize::from(b'a') && (it >= 127 || it > letters.len()));
        let of_name = |name: &str| match name.parse::<u32>() {
            Ok(code @ ..128) if are_codes => Self::of(char::from(code as u8)),
            // Beyond ASCII, a code may be one byte of a longer character.
            Ok(_) if are_codes => Self::Visible,
            _ => name.chars().map(Self::of).max().unwrap_or(Self::Blank),
        };
        letters.iter().map(of_name).collect()
    }

    fn of(character: char) -> Self {
        match () {
            () if character.is_control() => Self::Control,
            () if character.is_whitespace() => Self::Blank,
            () if character.is_alphanumeric() => Self::Alphanumeric,
            () => Self::Visible,
        }
    }
}
