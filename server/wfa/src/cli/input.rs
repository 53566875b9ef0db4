//! The flags that every command takes, and the files that it is given.

use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use clap::Args;
use clap::builder::PossibleValuesParser;
use wfa_analysis::files::Content;
use wfa_analysis::{Analysis, Audience, Input, Limits, Settings, Workspace, files};
use wfa_automata::{Budget, Measure};
use wfa_syntax::{Format, Kind, Labels, Tool, read_measure};

use super::status::{Status, Stop, trouble};

const BUDGET: &str = "Budget";
const INPUT: &str = "Other tools' files";

#[derive(Args)]
pub(super) struct Flags {
    /// The time for each question [default: 60; in the editor 5]
    #[arg(long, global = true, help_heading = BUDGET, value_name = "SECONDS", value_parser = seconds)]
    timeout: Option<Duration>,
    /// The memory for each automaton and assertion [default: 4096; in the editor 1024]
    #[arg(long, global = true, help_heading = BUDGET, value_name = "MIB")]
    max_memory: Option<u64>,
    /// The format, or the tool whose AT&T text it is; otherwise the content decides
    #[arg(long, global = true, help_heading = INPUT, value_name = "FORMAT")]
    #[arg(value_parser = PossibleValuesParser::new(Format::NAMED.map(|(name, _)| name).into_iter().chain(Tool::all().map(Tool::name))))]
    from: Option<String>,
    /// The fourth column of AT&T text is a weight
    #[arg(long, global = true, help_heading = INPUT, conflicts_with = "transducer")]
    acceptor: bool,
    /// The fourth column of AT&T text is an output
    #[arg(long, global = true, help_heading = INPUT)]
    transducer: bool,
    /// The symbol table for inputs; otherwise NAME.isyms, if it lies beside the file
    #[arg(long, global = true, help_heading = INPUT, value_name = "FILE")]
    isymbols: Option<PathBuf>,
    /// The symbol table for outputs; otherwise NAME.osyms
    #[arg(long, global = true, help_heading = INPUT, value_name = "FILE")]
    osymbols: Option<PathBuf>,
    /// What labels that are bare numbers stand for; otherwise that is guessed where it is evident
    #[arg(long, global = true, help_heading = INPUT, value_name = "KIND")]
    #[arg(value_parser = PossibleValuesParser::new(Labels::NAMED.iter().map(|(name, _)| name)))]
    labels: Option<String>,
    /// The measure for a format that names none, such as sum or 'dsum(1/2)'
    #[arg(long, global = true, help_heading = INPUT, value_name = "M", value_parser = read_measure)]
    measure: Option<Measure>,
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let duration = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration.ok_or("expected a number of seconds, such as 60 or 0.5")
}

impl Flags {
    pub(super) fn settings(&self, audience: Audience) -> Settings {
        let (seconds, mebibytes) = if audience == Audience::Editor { (5, 1024) } else { (60, 4096) };
        let timeout = self.timeout.unwrap_or(Duration::from_secs(seconds));
        let input = Input {
            format: self.from.as_deref().and_then(Format::named),
            kind: self.acceptor.then_some(Kind::Acceptor).or(self.transducer.then_some(Kind::Transducer)),
            measure: self.measure.clone(),
            tables: [self.isymbols.clone(), self.osymbols.clone()],
        };
        Settings { limits: Limits { timeout, max_memory_mib: self.max_memory.unwrap_or(mebibytes) }, input, audience }
    }

    pub(super) fn tool(&self) -> Option<Tool> {
        self.from.as_deref().and_then(Tool::named)
    }

    pub(super) fn labels(&self) -> Option<Labels> {
        self.labels.as_deref().and_then(Labels::named)
    }

    pub(super) fn has_format(&self) -> bool {
        self.from.is_some()
    }

    /// For one question, starting now.
    pub(super) fn budget(&self) -> Budget {
        self.settings(Audience::Terminal).limits.budget(Arc::default())
    }

    /// Fails if a symbol table that was named is not there.
    pub(super) fn workspace(&self, audience: Audience) -> Result<Workspace, Stop> {
        let mut workspace = Workspace::new(self.settings(audience));
        workspace.set_tool(self.tool());
        workspace.set_labels(self.labels());
        for table in [&self.isymbols, &self.osymbols].into_iter().flatten().filter(|table| !table.is_file()) {
            workspace.set_buffer(&files::identity(table), read(table)?.0.into(), None);
        }
        Ok(workspace)
    }
}

pub(super) fn is_standard_input(path: &Path) -> bool {
    path == Path::new("-")
}

/// Whether it can be read only once, as a pipe can.
pub(super) fn is_stream(path: &Path) -> bool {
    is_standard_input(path) || (path.exists() && !path.is_file() && !path.is_dir())
}

pub(super) fn read(path: &Path) -> Result<(String, files::Encoding), Stop> {
    if is_standard_input(path) { files::read_standard_input() } else { files::read(path) }
        .map_err(|cause| trouble(path, cause))
}

/// A file, a pipe or standard input, with what it imports.
pub(super) fn load(workspace: &mut Workspace, path: &Path) -> Result<Arc<Analysis>, Stop> {
    let identity = enter(workspace, path)?;
    workspace.analysis(&identity).map_err(|cause| trouble(path, cause))
}

/// The path by which `workspace` knows a file. A pipe is read for that, so it can be entered only once.
pub(super) fn enter(workspace: &mut Workspace, path: &Path) -> Result<PathBuf, Stop> {
    let mut identity = files::identity(path);
    if is_stream(path) {
        identity = files::identity(Path::new(".")).join("stdin");
        let content = match is_standard_input(path) {
            true => Content::read(io::stdin().lock(), 0),
            false => File::open(path).map_err(Into::into).and_then(|pipe| Content::read(pipe, 0)),
        };
        workspace.set_content(&identity, content.map_err(|cause| trouble(path, cause))?);
    }
    Ok(identity)
}

/// The files themselves, and those in the folders whose extensions stand for `wanted` formats.
pub(super) fn find(paths: &[PathBuf], wanted: fn(Format) -> bool) -> Result<Vec<PathBuf>, Stop> {
    let mut found = Vec::new();
    for path in paths {
        if !path.is_dir() {
            found.push(path.clone());
            continue;
        }
        let inside: Vec<_> =
            files::find(path, wanted).collect::<Result<_, _>>().map_err(|cause| (Status::Usage, cause))?;
        if inside.is_empty() {
            return Err(trouble(path, "there is no .wfa file in this folder"));
        }
        found.extend(inside);
    }
    Ok(found)
}
