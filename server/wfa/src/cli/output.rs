//! Writing to standard output and standard error, whose reader may leave, and may be a terminal.

use std::borrow::Cow;
use std::io::{self, BufWriter, Write};
use std::path::Path;

use wfa_analysis::files;

use super::status::{Stop, trouble};

/// What writers are given.
pub(super) type Sink<'a> = BufWriter<&'a mut dyn Write>;

pub(super) fn fill(out: &mut dyn Write, write: impl FnOnce(&mut Sink<'_>) -> io::Result<()>) -> io::Result<()> {
    let mut sink = BufWriter::with_capacity(1 << 16, out);
    write(&mut sink).and_then(|()| sink.flush())
}

/// Writes bytes to standard output as they are, and says whether anyone still reads it.
pub(super) fn stream(write: impl FnOnce(&mut Sink<'_>) -> io::Result<()>) -> Result<bool, Stop> {
    match fill(&mut io::stdout().lock(), write) {
        Ok(()) => Ok(true),
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(false),
        Err(error) => Err(trouble(Path::new("standard output"), files::cause(&error))),
    }
}

/// Whether a terminal could take `character` for part of a command.
fn is_unsafe(character: char) -> bool {
    character.is_control() && !matches!(character, '\n' | '\t')
}

/// `text` with escapes such as `\u{1b}` for the characters that could command a terminal.
pub(super) fn harmless(text: &str) -> Cow<'_, str> {
    if !text.contains(is_unsafe) {
        return text.into();
    }
    let shown = |it: char| if is_unsafe(it) { it.escape_unicode().collect() } else { vec![it] };
    text.replace("\r\n", "\n").chars().flat_map(shown).collect()
}

/// A path for a message. A line end in it could pass for a line of ours, so that is escaped too.
pub(super) fn path(path: &Path) -> String {
    harmless(&path.display().to_string().replace('\n', "\\u{a}")).into_owned()
}

/// Prints text that may hold the user's names.
pub(super) fn print(text: impl AsRef<str>) -> Result<bool, Stop> {
    print_raw(harmless(text.as_ref()).as_bytes())
}

/// Prints bytes that must stay as they are: a file's content, or text with our own colours.
pub(super) fn print_raw(bytes: impl AsRef<[u8]>) -> Result<bool, Stop> {
    stream(|out| out.write_all(bytes.as_ref()))
}

/// JSON's own escapes leave DEL and the C1 controls alone. They only occur within strings, where `\u` is allowed.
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

/// Writes to standard error, if that can be done. The caller has made the user's names in `text` harmless.
pub(super) fn complain(text: &str) {
    _ = anstream::stderr().write_all(text.as_bytes());
}

pub(super) fn note(message: impl std::fmt::Display) {
    complain(&harmless(&format!("wfa: {message}\n")));
}
