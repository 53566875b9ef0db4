//! Reads a stream of bytes as a file's content: either text or a binary automaton.

use std::io::Read;
use std::sync::Arc;

use wfa_syntax::{MAX_TEXT_BYTES, is_binary_fst};

use super::decode::{Encoding, refuse_compiled, text_of};
use super::error::FileError;

const GZIP: &[u8] = &[0x1F, 0x8B];

/// What a file holds, unpacked and decoded.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Content {
    Text(Arc<str>),
    /// A binary OpenFst machine or archive.
    Binary(Arc<Vec<u8>>),
}

impl Content {
    /// Reads `source` to its end. `length` is the expected number of bytes, or 0 if the number is not known.
    pub fn read(source: impl Read, length: u64) -> Result<Self, FileError> {
        Self::read_with_encoding(source, length).map(|(content, _)| content)
    }

    /// Like [`read`](Self::read), but also returns the encoding if the content is text. For a gzip file, this is the
    /// encoding of the unpacked text.
    pub(crate) fn read_with_encoding(source: impl Read, length: u64) -> Result<(Self, Option<Encoding>), FileError> {
        let (bytes, _) = unpacked(bytes_of(source, length)?)?;
        if is_binary_fst(&bytes) {
            return Ok((Self::Binary(Arc::new(bytes)), None));
        }
        text_of(bytes).map(|(text, encoding)| (Self::Text(text.into()), Some(encoding)))
    }
}

/// Reads all the bytes of `source`, and unpacks them if they are packed by gzip.
pub fn unpack(source: impl Read) -> Result<Vec<u8>, FileError> {
    unpacked(bytes_of(source, 0)?).map(|(bytes, _)| bytes)
}

pub(super) fn decoded(bytes: Vec<u8>) -> Result<(String, Encoding), FileError> {
    let (bytes, was_packed) = unpacked(bytes)?;
    if is_binary_fst(&bytes) {
        return Err(FileError::Compiled("a binary OpenFst file", "`fstprint`"));
    }
    text_of(bytes).map(|(text, encoding)| (text, if was_packed { Encoding::Packed } else { encoding }))
}

/// Unpacks `bytes` if they are packed by gzip. The returned flag says whether they were packed.
fn unpacked(bytes: Vec<u8>) -> Result<(Vec<u8>, bool), FileError> {
    if !bytes.starts_with(GZIP) {
        return Ok((bytes, false));
    }
    let unpacked = bytes_of(flate2::read::MultiGzDecoder::new(&bytes[..]), 0);
    Ok((unpacked.map_err(|cause| FileError::Packed(cause.into()))?, true))
}

pub(super) fn bytes_of(mut source: impl Read, length: u64) -> Result<Vec<u8>, FileError> {
    // The first `GLIMPSE` bytes are checked before the rest is read, so that an endless source of binary data, or an
    // archive of zeros, is refused early.
    const GLIMPSE: u64 = 1 << 16;
    if length > MAX_TEXT_BYTES as u64 {
        return Err(FileError::TooLarge);
    }
    let mut bytes = Vec::with_capacity(length as usize + 1);
    source.by_ref().take(GLIMPSE).read_to_end(&mut bytes)?;
    if bytes.len() as u64 == GLIMPSE {
        refuse_compiled(&bytes)?;
        source.take(MAX_TEXT_BYTES as u64 + 1 - GLIMPSE).read_to_end(&mut bytes)?;
    }
    if bytes.len() > MAX_TEXT_BYTES { Err(FileError::TooLarge) } else { Ok(bytes) }
}
