//! `wfa fmt`.

use std::io::Write;
use std::path::{Path, PathBuf};

use clap::Args;
use wfa_analysis::files;
use wfa_syntax::{Document, Edit, Format};

use super::draft::Draft;
use super::status::{Status, Stop, trouble};
use super::{input, output};

#[derive(Args)]
pub(super) struct Options {
    /// Files, folders to search for .wfa files, or - to format standard input to standard output
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Change nothing; name the files that would change, and fail if there are any
    #[arg(long)]
    check: bool,
}

pub(super) fn run(options: &Options) -> Result<Status, Stop> {
    let mut worst = Status::Fine;
    for path in input::find(&options.paths, |format| format == Format::Wfa)? {
        let status = format(&path, options.check).unwrap_or_else(|(status, message)| {
            output::note(message);
            status
        });
        worst = std::cmp::max_by_key(worst, status, |&status| status as u8);
    }
    Ok(worst)
}

fn format(path: &Path, only_checks: bool) -> Result<Status, Stop> {
    let (text, encoding) = input::read(path)?;
    let is_wfa = Format::of(&text).or(files::format_by_name(path)).is_none_or(|format| format == Format::Wfa);
    if !is_wfa {
        output::note(format!("{} is in another tool's format, and is left as it is", path.display()));
    }
    let edits = if is_wfa { Document::parse(text.as_str()).format() } else { Vec::new() };
    if only_checks && !edits.is_empty() {
        return output::print(format!("{} is not formatted\n", path.display())).map(|_| Status::Failed);
    }
    if only_checks || (edits.is_empty() && !input::is_standard_input(path)) {
        return Ok(Status::Fine);
    }
    let bytes = encoding
        .encode(&Edit::apply(&edits, &text))
        .ok_or_else(|| trouble(path, "its encoding cannot hold the result"))?;
    if input::is_standard_input(path) {
        output::print_raw(bytes)?;
    } else {
        Draft::commit([Draft::of(path, |out| out.write_all(&bytes))?])?;
    }
    Ok(Status::Fine)
}
