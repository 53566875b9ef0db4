//! Decodes a file's bytes into text, and encodes text for saving.

use encoding_rs::{UTF_16BE, UTF_16LE, WINDOWS_1252};
use rustc_hash::FxHashSet;
use wfa_syntax::is_binary_fst;

use super::error::FileError;

/// How a text was saved.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encoding {
    Utf8 {
        has_mark: bool,
    },
    Utf16 {
        big_endian: bool,
        has_mark: bool,
    },
    Windows1252,
    /// A text in any of the other encodings, packed by gzip.
    Packed,
}

impl Encoding {
    /// Returns the bytes of `text` in this encoding. Returns `None` if the encoding lacks one of the characters, and
    /// always for `Packed`.
    pub fn encode(self, text: &str) -> Option<Vec<u8>> {
        let marked =
            |has_mark: bool| has_mark.then_some('\u{FEFF}').into_iter().chain(text.chars()).collect::<String>();
        match self {
            Self::Utf8 { has_mark } => Some(marked(has_mark).into_bytes()),
            Self::Utf16 { big_endian, has_mark } => {
                let bytes = if big_endian { u16::to_be_bytes } else { u16::to_le_bytes };
                Some(marked(has_mark).encode_utf16().flat_map(bytes).collect())
            }
            Self::Windows1252 => Some(WINDOWS_1252.encode(text)).filter(|it| !it.2).map(|it| it.0.into_owned()),
            Self::Packed => None,
        }
    }
}

/// Fails if `start`, the first bytes of a file, shows a format that wfa does not read. For another tool's compiled
/// file, the error names the command that prints the file as text.
pub(super) fn refuse_compiled(start: &[u8]) -> Result<(), FileError> {
    let after_key = start.iter().take(1000).position(|&byte| byte == b' ').map_or(&[][..], |space| &start[space + 1..]);
    Err(match start {
        _ if is_binary_fst(start) => return Ok(()),
        [0x74, 0xFB, 0xB2, 0x7E, ..] => {
            FileError::Compiled("a binary OpenFst symbol table", "`fstprint --save_isymbols`")
        }
        _ if start.starts_with(b"HFST\0") => FileError::Compiled(
            "a binary HFST file",
            "`hfst-fst2txt`, which drops any letter that is on no arc, so that wildcards match it",
        ),
        _ if start.starts_with(b"##foma-net") => FileError::Compiled(
            "a saved foma network",
            "foma's `write att`, which drops any letter that is on no arc, so that wildcards match it",
        ),
        _ if start.starts_with(b"LTTB") => FileError::Compiled("a binary lttoolbox file", "`lt-print`"),
        _ if is_binary_fst(after_key) => {
            FileError::Compiled("a binary Kaldi archive", "`fstcopy` or `lattice-copy`, from `ark:FILE` to `ark,t:-`")
        }
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => FileError::Utf32,
        [0, 0, ..] => FileError::NotText,
        _ => return Ok(()),
    })
}

pub(super) fn text_of(mut bytes: Vec<u8>) -> Result<(String, Encoding), FileError> {
    refuse_compiled(&bytes)?;
    let (text, encoding) = match bytes[..] {
        [0xFF, 0xFE, ..] => utf16(&bytes[2..], false, true)?,
        [0xFE, 0xFF, ..] => utf16(&bytes[2..], true, true)?,
        // This is UTF-16 without a byte order mark. Every format starts with an ASCII character, and in UTF-16 one of
        // that character's two bytes is 0.
        [1..0x80, 0, ..] => utf16(&bytes, false, false)?,
        [0, 1..0x80, ..] => utf16(&bytes, true, false)?,
        _ => {
            let has_mark = bytes.starts_with("\u{FEFF}".as_bytes());
            bytes.drain(..if has_mark { 3 } else { 0 });
            match String::from_utf8(bytes) {
                Ok(text) => (text, Encoding::Utf8 { has_mark }),
                Err(error) => legacy(error.as_bytes(), error.utf8_error().valid_up_to(), has_mark)?,
            }
        }
    };
    if text.as_bytes().contains(&0) { Err(FileError::NotText) } else { Ok((text, encoding)) }
}

fn utf16(bytes: &[u8], big_endian: bool, has_mark: bool) -> Result<(String, Encoding), FileError> {
    let decoder = if big_endian { UTF_16BE } else { UTF_16LE };
    let text = decoder.decode_without_bom_handling_and_without_replacement(bytes);
    Ok((text.ok_or(FileError::BrokenUtf16)?.into(), Encoding::Utf16 { big_endian, has_mark }))
}

/// Decodes as Windows-1252 a text whose first byte of invalid UTF-8 is at offset `valid`. Other code pages cannot be
/// told from Windows-1252. A mixture with UTF-8 can be detected, and is refused because it could spell one name in two
/// ways.
fn legacy(bytes: &[u8], valid: usize, has_mark: bool) -> Result<(String, Encoding), FileError> {
    if bytes.contains(&0) {
        return Err(FileError::NotText);
    }
    if has_mark || has_utf8_too(bytes) {
        let line = 1 + bytes[..valid].iter().filter(|&&byte| byte == b'\n').count();
        return Err(FileError::MixedEncodings(line));
    }
    Ok((WINDOWS_1252.decode_without_bom_handling(bytes).0.into(), Encoding::Windows1252))
}

/// Whether a text that is not UTF-8 throughout has parts that are meant as UTF-8. In any code page, some stretches of
/// bytes outside ASCII are valid UTF-8 by chance. They count only if they are the majority, or if one of them spells
/// what another stretch spells in Windows-1252.
fn has_utf8_too(bytes: &[u8]) -> bool {
    let stretches = FxHashSet::from_iter(bytes.split(u8::is_ascii).filter(|stretch| !stretch.is_empty()));
    let valid = Vec::from_iter(stretches.iter().filter_map(|stretch| str::from_utf8(stretch).ok()));
    let has_twin = |text: &&str| Encoding::Windows1252.encode(text).is_some_and(|it| stretches.contains(&it[..]));
    2 * valid.len() > stretches.len() || valid.iter().any(has_twin)
}
