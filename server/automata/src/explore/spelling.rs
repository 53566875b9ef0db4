//! What the labels' names tell about how a word looks to a reader.

use crate::change::Interpretation;
use crate::model::Names;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Look {
    Lowercase,
    /// A capital, a letter outside ASCII, or one byte of such a letter.
    OtherLetter,
    Digit,
    /// Punctuation or a name of several characters, with its label.
    Sign(u32),
    Space,
    Control,
    /// It is no part of a word.
    Silent,
}

/// The labels of one tape.
#[derive(Clone)]
pub(crate) struct Spelling {
    looks: Vec<Look>,
    /// Each label's byte, if all labels are bytes.
    bytes: Option<Vec<u8>>,
}

impl Spelling {
    /// Names that are all numerals are taken for the codes of characters. Where they are not, that only affects which
    /// words are listed first.
    pub(crate) fn of(names: &Names, interpretation: Option<&dyn Interpretation>) -> Self {
        let codes: Option<Vec<u32>> = names.iter().map(|name| name.parse().ok()).collect();
        let codes = codes.filter(|codes| codes.iter().any(|&code| code >= u32::from(b' ')));
        let look = |(label, name): (u32, &str)| {
            let single = name.chars().next().filter(|it| it.len_utf8() == name.len());
            match codes.as_ref().map_or(single, |codes| char::from_u32(codes[label as usize])) {
                _ if interpretation.is_some_and(|it| it.is_silent(name)) => Look::Silent,
                Some('a'..='z') => Look::Lowercase,
                Some('0'..='9') => Look::Digit,
                Some(' ') => Look::Space,
                Some(it) if it.is_ascii_control() => Look::Control,
                Some(it) if it.is_alphabetic() || !it.is_ascii() => Look::OtherLetter,
                _ => Look::Sign(label),
            }
        };
        let looks = (0..).zip(names.iter()).map(look).collect();
        Self { looks, bytes: codes.and_then(|codes| codes.into_iter().map(|code| code.try_into().ok()).collect()) }
    }

    /// The markers of a graph are silent too.
    pub(crate) fn look(&self, label: u32) -> Look {
        self.looks.get(label as usize).copied().unwrap_or(Look::Silent)
    }

    pub(crate) fn is_silent(&self, label: u32) -> bool {
        self.look(label) == Look::Silent
    }

    /// What a letter adds to the effort of reading a word.
    pub(crate) fn cost(&self, label: u32) -> u64 {
        match self.look(label) {
            Look::Silent => 0,
            Look::Lowercase | Look::Digit => 4,
            Look::OtherLetter => 5,
            Look::Sign(_) => 6,
            Look::Space => 9,
            Look::Control => 200,
        }
    }

    /// Whether a word has neither control characters nor broken UTF-8.
    pub(crate) fn is_readable(&self, word: &[u32]) -> bool {
        let is_text = |bytes: &Vec<u8>| String::from_utf8(word.iter().map(|&it| bytes[it as usize]).collect()).is_ok();
        word.iter().all(|&label| self.look(label) != Look::Control) && self.bytes.as_ref().is_none_or(is_text)
    }

    /// The looks of some labels, in which a run of letters or of digits counts once.
    pub(crate) fn shape(&self, labels: &[u32]) -> Vec<Look> {
        let looks = labels.iter().map(|&label| self.look(label));
        let mut shape = Vec::from_iter(looks.map(|it| if it == Look::OtherLetter { Look::Lowercase } else { it }));
        shape.dedup();
        shape
    }
}
