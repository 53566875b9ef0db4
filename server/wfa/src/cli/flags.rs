//! The flags that every command takes: the budget, and how to read other tools' files.

use std::ffi::OsString;
use std::fs::File;
use std::io;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use clap::builder::{PossibleValue, PossibleValuesParser};
use clap::{ArgAction, ArgMatches, Args};
use wfa_analysis::{Audience, Input, Limits, Settings, Workspace, files};
use wfa_automata::{Budget, Measure};
use wfa_syntax::{Constants, Format, Kind, Labels, Tool, closest, read_measure};

use super::input::is_standard_input;
use super::status::{Status, Stop, trouble};

const BUDGET: &str = "Budget";
const INPUT: &str = "Other tools' files (compose and compare take each once, or once a file; '' skips a file)";

/// The flags as they were typed. Those for input may have been given once for each of two files.
#[derive(Args)]
pub(super) struct TypedFlags {
    /// The time for each question [default: 60; in the editor 5]
    #[arg(long, global = true, help_heading = BUDGET, value_name = "SECONDS", value_parser = seconds)]
    timeout: Option<Duration>,
    /// The memory for each automaton and assertion [default: 4096; in the editor 1024]
    #[arg(long, global = true, help_heading = BUDGET, value_name = "MIB")]
    max_memory: Option<u64>,
    /// Give a constant this value in every file, in place of its `const` line
    #[arg(long = "const", global = true, value_name = "NAME=VALUE")]
    constants: Vec<String>,
    /// The format, or the tool whose AT&T text it is; otherwise the content decides
    #[arg(long, global = true, help_heading = INPUT, value_name = "FORMAT", value_parser = one_of(Format::names_after_from()))]
    from: Vec<String>,
    /// The fourth column of AT&T text is a weight
    #[arg(long, global = true, help_heading = INPUT, action = ArgAction::Append, num_args = 0, default_missing_value = "true")]
    acceptor: Vec<bool>,
    /// The fourth column of AT&T text is an output
    #[arg(long, global = true, help_heading = INPUT, action = ArgAction::Append, num_args = 0, default_missing_value = "true")]
    transducer: Vec<bool>,
    /// The symbol table for inputs; otherwise NAME.isyms, if it lies beside the file
    #[arg(long, global = true, help_heading = INPUT, value_name = "FILE")]
    isymbols: Vec<OsString>,
    /// The symbol table for outputs; otherwise NAME.osyms
    #[arg(long, global = true, help_heading = INPUT, value_name = "FILE")]
    osymbols: Vec<OsString>,
    /// What labels that are bare numbers stand for; otherwise that is guessed where it is evident
    #[arg(long, global = true, help_heading = INPUT, value_name = "KIND", value_parser = one_of(Labels::NAMED.iter().map(|it| it.0)))]
    labels: Vec<String>,
    /// The measure for a format that names none, such as sum or 'dsum(1/2)'
    #[arg(long, global = true, help_heading = INPUT, value_name = "M", value_parser = measure)]
    measure: Vec<Option<Measure>>,
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let duration = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration.ok_or("expected a number of seconds, such as 60 or 0.5")
}

fn one_of(names: impl Iterator<Item = &'static str>) -> PossibleValuesParser {
    PossibleValuesParser::new(names.map(PossibleValue::new).chain([PossibleValue::new("").hide(true)]))
}

fn measure(text: &str) -> Result<Option<Measure>, String> {
    (!text.is_empty()).then(|| read_measure(text)).transpose()
}

impl TypedFlags {
    /// Splits the typed flags into those for the first file and those for the second. A flag that was given
    /// once applies to both. `file_count` is 2 for `compose` and `compare` and otherwise 1, and no flag may be
    /// given more often.
    pub(super) fn by_file(&self, matches: &ArgMatches, file_count: usize) -> Result<[Flags; 2], Stop> {
        let places = |name, kind| matches.indices_of(name).into_iter().flatten().map(move |place| (place, kind));
        let mut kinds =
            Vec::from_iter(places("acceptor", Kind::Acceptor).chain(places("transducer", Kind::Transducer)));
        kinds.sort_by_key(|&(place, _)| place);
        let counts = [
            ("--from", self.from.len()),
            ("--acceptor or --transducer", self.acceptor.len() + self.transducer.len()),
            ("--isymbols", self.isymbols.len()),
            ("--osymbols", self.osymbols.len()),
            ("--labels", self.labels.len()),
            ("--measure", self.measure.len()),
        ];
        if let Some((flag, _)) = counts.into_iter().find(|&(_, count)| count > file_count) {
            let rule = if file_count == 1 {
                "only once; an import can have its own, after `with`"
            } else {
                "once, or once for each file"
            };
            return Err((Status::Usage, format!("give {flag} {rule}")));
        }
        let mut constants = Constants::default();
        for assignment in &self.constants {
            constants.assign(assignment).map_err(|why| (Status::Usage, format!("--const {assignment}: {why}")))?;
        }
        fn own<T>(values: &[T], file: usize) -> Option<&T> {
            values.get(file).or(values.first())
        }
        Ok([0, 1].map(|file| Flags {
            timeout: self.timeout,
            max_memory: self.max_memory,
            constants: constants.clone(),
            from: own(&self.from, file).filter(|name| !name.is_empty()).cloned(),
            kind: own(&kinds, file).map(|&(_, kind)| kind),
            tables: [&self.isymbols, &self.osymbols]
                .map(|all| own(all, file).filter(|it| !it.is_empty()).map(PathBuf::from)),
            labels: own(&self.labels, file).and_then(|name| Labels::named(name)),
            measure: own(&self.measure, file).cloned().flatten(),
        }))
    }

    pub(super) fn has_inputs_for_each_file(&self) -> bool {
        self.isymbols.len() > 1
    }
}

/// The flags for one file.
#[derive(Clone)]
pub(super) struct Flags {
    timeout: Option<Duration>,
    max_memory: Option<u64>,
    pub(super) constants: Constants,
    from: Option<String>,
    kind: Option<Kind>,
    pub(super) tables: [Option<PathBuf>; 2],
    pub(super) labels: Option<Labels>,
    measure: Option<Measure>,
}

impl Flags {
    pub(super) fn settings(&self, audience: Audience) -> Settings {
        let (seconds, mebibytes) = if audience == Audience::Editor { (5, 1024) } else { (60, 4096) };
        let (timeout, format) =
            (self.timeout.unwrap_or(Duration::from_secs(seconds)), self.from.as_deref().and_then(Format::named));
        let input = Input { format, kind: self.kind, measure: self.measure.clone(), tables: self.tables.clone() };
        Settings { limits: Limits { timeout, max_memory_mib: self.max_memory.unwrap_or(mebibytes) }, input, audience }
    }

    pub(super) fn tool(&self) -> Option<Tool> {
        self.from.as_deref().and_then(Tool::named)
    }

    pub(super) fn has_format(&self) -> bool {
        self.from.is_some()
    }

    /// Fails if `--const` names a constant that is not among those that the files have `declared`.
    pub(super) fn require_constants<'a>(&self, declared: impl Iterator<Item = &'a str>) -> Result<(), Stop> {
        let declared = Vec::from_iter(declared);
        let Some(name) = self.constants.names().filter(|name| !declared.contains(name)).min() else { return Ok(()) };
        let advice = closest(name, declared).map(|similar| format!("; did you mean `{similar}`?"));
        Err((Status::Usage, format!("--const: no file has a line `const {name} = …`{}", advice.unwrap_or_default())))
    }

    /// A budget for one question, starting now.
    pub(super) fn budget(&self) -> Budget {
        self.settings(Audience::Terminal).limits.budget(Arc::default())
    }

    /// A new workspace that reads files as these flags say. Fails if a symbol table that the flags name is missing.
    pub(super) fn workspace(&self, audience: Audience) -> Result<Workspace, Stop> {
        let mut workspace = Workspace::new(self.settings(audience));
        workspace.set_tool(self.tool());
        workspace.set_labels(self.labels);
        workspace.set_constants(self.constants.clone());
        // A workspace reads only ordinary files by itself, so a table that comes through a pipe is read for it here.
        for table in self.tables.iter().flatten().filter(|table| !table.is_file()) {
            let identity = files::identity(table);
            match is_standard_input(table) {
                true => workspace.read_content(&identity, io::stdin().lock()),
                false => File::open(table).map_err(Into::into).and_then(|pipe| workspace.read_content(&identity, pipe)),
            }
            .map_err(|cause| trouble(table, cause))?;
        }
        Ok(workspace)
    }
}
