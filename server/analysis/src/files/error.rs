//! Why a file cannot be read.

use std::io;

use wfa_syntax::{BinaryError, MAX_TEXT_BYTES};

/// Why a file cannot be read. Each variant displays as a clause that can follow the file's name.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum FileError {
    /// An error from the operating system, in the words of [`cause`].
    #[error("{0}")]
    System(String),
    #[error("it is a folder")]
    Folder,
    /// The path names a pipe or a device, on which a read could block for ever.
    #[error("it is not an ordinary file")]
    NotOrdinary,
    #[error("it is larger than the limit of {} MiB", MAX_TEXT_BYTES >> 20)]
    TooLarge,
    /// The file is packed by gzip, and unpacking it gave the inner error.
    #[error("it is packed by gzip, and when unpacked, {0}")]
    Packed(Box<FileError>),
    /// The file is another tool's compiled file. The fields are the kind of file and the command that prints it as
    /// text.
    #[error("it is {0}; turn it into text with {1}")]
    Compiled(&'static str, &'static str),
    #[error(transparent)]
    Binary(#[from] BinaryError),
    #[error("it is binary data, and not text")]
    NotText,
    #[error("it is UTF-32; save it as UTF-8")]
    Utf32,
    #[error("it starts as UTF-16, but is not that throughout")]
    BrokenUtf16,
    /// The file mixes UTF-8 with another encoding. The field is the number of the first line that is not UTF-8.
    #[error("line {0} is not UTF-8, and the file is not Windows-1252 either; save it as UTF-8")]
    MixedEncodings(usize),
    #[error("only a file in a workspace can import")]
    NoWorkspace,
}

impl From<io::Error> for FileError {
    fn from(error: io::Error) -> Self {
        Self::System(cause(&error))
    }
}

/// Describes `error` as a clause in lower case, without the operating system's error number.
pub fn cause(error: &io::Error) -> String {
    // These are Windows error codes. Windows also reports `ACCESS_DENIED` on an attempt to replace an open file.
    const ACCESS_DENIED: i32 = 5;
    const SHARING_VIOLATION: i32 = 32;
    const LOCK_VIOLATION: i32 = 33;
    match error.raw_os_error().filter(|_| cfg!(windows)) {
        _ if error.kind() == io::ErrorKind::NotFound => "there is no such file".into(),
        Some(SHARING_VIOLATION | LOCK_VIOLATION) => "another program has it open".into(),
        Some(ACCESS_DENIED) => "access is denied, or another program has it open".into(),
        _ => error.to_string().split(" (os error").next().unwrap_or_default().trim_end_matches('.').to_lowercase(),
    }
}
