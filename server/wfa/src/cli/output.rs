//! Writes to standard output and standard error. The reader may close the pipe early, or may be a terminal that must
//! not get control characters from the user's files.

use std::borrow::Cow;
use std::io::{self, BufWriter, Write};
use std::path::Path;

use wfa_analysis::files;

use super::status::{Stop, trouble};

/// The buffered stream that every `write` callback is given.
pub(super) type Sink<'a> = BufWriter<&'a mut dyn Write>;

pub(super) fn fill(out: &mut dyn Write, write: impl FnOnce(&mut Sink<'_>) -> io::Result<()>) -> io::Result<()> {
    let mut sink = BufWriter::with_capacity(1 << 16, out);
    write(&mut sink).and_then(|()| sink.flush())
}

/// Lets `write` write to standard output without any escaping. Returns `false` if the reader has closed the pipe.
pub(super) fn stream(write: impl FnOnce(&mut Sink<'_>) -> io::Result<()>) -> Result<bool, Stop> {
    match fill(&mut io::stdout().lock(), write) {
        Ok(()) => Ok(true),
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(false),
        Err(error) => Err(trouble(Path::new("standard output"), files::cause(&error))),
    }
}

/// Whether a terminal could take `character` for part of a control sequence, or would reorder the line because of it.
fn is_unsafe(character: char) -> bool {
    let is_bidirectional = matches!(character, '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}');
    is_bidirectional || (character.is_control() && !matches!(character, '\n' | '\t'))
}

/// `text`, with escapes such as `\u{1b}` in place of the characters that could control a terminal.
pub(super) fn harmless(text: &str) -> Cow<'_, str> {
    if !text.contains(is_unsafe) {
        return text.into();
    }
    let shown = |it: char| if is_unsafe(it) { it.escape_unicode().collect() } else { vec![it] };
    text.replace("\r\n", "\n").chars().flat_map(shown).collect()
}

/// Formats `path` for a message. Newlines are escaped too, so that no part of a path can pass for a line of output.
pub(super) fn path(path: &Path) -> String {
    harmless(&path.display().to_string().replace('\n', "\\u{a}")).into_owned()
}

/// Prints `text` with control characters escaped, since it may hold the user's names.
pub(super) fn print(text: impl AsRef<str>) -> Result<bool, Stop> {
    print_raw(harmless(text.as_ref()).as_bytes())
}

/// Prints bytes without escaping, such as a file's content or text that has wfa's own colour codes.
pub(super) fn print_raw(bytes: impl AsRef<[u8]>) -> Result<bool, Stop> {
    stream(|out| out.write_all(bytes.as_ref()))
}

/// Prints `json` safely for a terminal. JSON's own escaping leaves some controls alone, so they are escaped
/// here. They can occur only within strings, where a `\u` escape is valid.
pub(super) fn print_json(json: &serde_json::Value) -> Result<bool, Stop> {
    let mut text = format!("{json:#}\n");
    if text.contains(is_unsafe) {
        text = text
            .chars()
            .map(|it| if is_unsafe(it) { format!("\\u{:04x}", u32::from(it)) } else { it.into() })
            .collect();
    }
    print_raw(text)
}

/// Writes `text` to standard error, and ignores a failure. The caller must have passed any of the user's names
/// through `harmless`.
pub(super) fn complain(text: &str) {
    _ = anstream::stderr().write_all(text.as_bytes());
}

pub(super) fn note(message: impl std::fmt::Display) {
    complain(&harmless(&format!("wfa: {message}\n")));
}
