//! Numeric labels that stand for text. For example, pynini's labels are UTF-8 bytes or Unicode code points.

use std::collections::BTreeSet;

use wfa_automata::Names;

/// What the labels stand for in a file that gives only their numbers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Labels {
    /// The labels are plain numbers, and do not stand for text.
    #[default]
    Numbers,
    /// The labels are the bytes of UTF-8 text.
    Bytes,
    /// The labels are Unicode code points.
    Utf8,
}

/// The fewest distinct labels from which `guess` infers printable bytes (`.0`) and code points (`.1`).
const ENOUGH: (usize, usize) = (4, 20);

impl Labels {
    /// Every variant, with the name that selects it in flags and settings.
    pub const NAMED: &[(&str, Self)] = &[("bytes", Self::Bytes), ("utf8", Self::Utf8), ("numbers", Self::Numbers)];

    /// The variant that is called `name` in [`NAMED`](Self::NAMED).
    pub fn named(name: &str) -> Option<Self> {
        Self::NAMED.iter().find(|(known, _)| *known == name).map(|&(_, labels)| labels)
    }

    /// Guesses what the labels of `sides` stand for, and returns `Numbers` unless they are evidently text. The two can
    /// be told apart because the numbers of a symbol table count up from 1 without gaps, and the codes in text do not.
    pub(super) fn guess<'a>(sides: impl Iterator<Item = &'a Names>) -> Self {
        let (mut numbers, mut greatest, mut has_controls) = (BTreeSet::new(), 0, false);
        for name in sides.flat_map(Names::iter) {
            let Ok(number) = name.parse::<u32>() else { return Self::Numbers };
            greatest = greatest.max(number);
            has_controls |= number < 32 && !matches!(number, 9 | 10 | 13);
            // Control codes together with numbers above 255 are neither bytes nor characters. A lexicon shows this
            // within its first few words, so the rest need not be read.
            if has_controls && greatest > 255 {
                return Self::Numbers;
            }
            numbers.insert(number);
        }
        let has = |number| numbers.contains(&number);
        let count = |range| numbers.range::<u32, std::ops::RangeInclusive<u32>>(range).count();
        let is_utf8_range = greatest <= 0xF4 && !has(0xC0) && !has(0xC1);
        let is_printable = !has_controls && is_utf8_range && numbers.len() >= ENOUGH.0;
        // A rewrite rule that copies arbitrary text has an arc for every byte that text can contain.
        let is_every_byte = (is_utf8_range && has(0xBF) && has(0xC2))
            || (matches!(greatest, 127 | 255) && numbers.len() == greatest as usize);
        let is_script = count(0x61..=0x7A) >= 13 || 10 * count(0x3040..=0x9FFF) >= 9 * numbers.len();
        let are_characters = numbers.iter().all(|&number| char::from_u32(number).is_some());
        match () {
            () if is_printable || is_every_byte => Self::Bytes,
            () if !has_controls && is_script && are_characters && numbers.len() >= ENOUGH.1 => Self::Utf8,
            () => Self::Numbers,
        }
    }

    /// The characters that the labels `names` spell, with control characters escaped so that the text stays on one
    /// line. A label that is not part of a character is shown by its number, as `\xE2` for a byte and otherwise as
    /// `[300]`.
    pub(super) fn characters<'a>(self, names: impl Iterator<Item = &'a str>) -> Vec<String> {
        let shown = |it: char| if it.is_control() { it.escape_default().collect() } else { it.to_string() };
        let (mut characters, mut bytes) = (Vec::new(), Vec::new());
        for name in names.map(Some).chain([None]) {
            if let Some(byte) = name.and_then(|name| name.parse::<u8>().ok()).filter(|_| self == Self::Bytes) {
                bytes.push(byte);
                continue;
            }
            for chunk in std::mem::take(&mut bytes).utf8_chunks() {
                characters.extend(chunk.valid().chars().map(shown));
                characters.extend(chunk.invalid().iter().map(|byte| format!("\\x{byte:02X}")));
            }
            let character = |name: &str| name.parse().ok().and_then(char::from_u32).filter(|_| self == Self::Utf8);
            characters.extend(name.map(|name| character(name).map_or_else(|| format!("[{name}]"), shown)));
        }
        characters
    }

    /// The names of the labels that spell `text`. Under `Bytes`, an escape such as `\xE2` is one non-ASCII byte, which
    /// is how `characters` shows such a byte.
    pub(super) fn spell(self, mut text: &str) -> Vec<String> {
        let mut numbers = Vec::<u32>::new();
        while let Some(character) = text.chars().next() {
            let byte = text.strip_prefix("\\x").and_then(|rest| u8::from_str_radix(rest.get(..2)?, 16).ok());
            match byte.filter(|byte| self == Self::Bytes && !byte.is_ascii()) {
                Some(byte) => {
                    numbers.push(byte.into());
                    text = &text[4..];
                    continue;
                }
                None if self == Self::Bytes => numbers.extend(character.to_string().bytes().map(u32::from)),
                None => numbers.push(character.into()),
            }
            text = &text[character.len_utf8()..];
        }
        numbers.iter().map(u32::to_string).collect()
    }
}
