//! The client's settings under `wfa`.

use std::path::Path;
use std::time::Duration;

use serde_json::Value;
use wfa_analysis::Settings;
use wfa_syntax::{Format, Kind, Labels, Tool, read_measure};

/// The values from the command line, which apply wherever the client's settings give none.
pub(crate) struct Defaults {
    pub(crate) settings: Settings,
    pub(crate) tool: Option<Tool>,
    pub(crate) labels: Option<Labels>,
    pub(crate) constants: wfa_syntax::Constants,
}

/// The settings that the client has sent.
#[derive(Default)]
pub(super) struct Configuration {
    /// The initialization options, which apply while the client has no `wfa` section.
    pub(super) initial: Value,
    pub(super) current: Value,
    /// The number of updates so far. A reply is dropped if the number has changed since its request, so that a late
    /// reply cannot undo newer settings.
    pub(super) serial: u64,
    /// The last complaint about the settings, kept so that the user is not shown it twice in a row.
    pub(super) complaint: Option<String>,
}

/// Which inlay hints are wanted.
#[derive(Clone, Copy)]
pub(super) struct Hints {
    pub(super) assertions: bool,
    pub(super) constants: bool,
    pub(super) delays: bool,
}

impl Hints {
    pub(super) fn read(section: &Value) -> Self {
        let wanted = &section["inlayHints"];
        Self {
            assertions: wanted["assertions"] != false,
            constants: wanted["constants"] != false,
            delays: wanted["delays"] == true,
        }
    }
}

/// Reads the settings in `section` over `defaults`, and resolves relative paths from `folder`. Also returns a complaint
/// if `wfa.input.measure` is not a valid measure.
pub(super) fn read(section: &Value, defaults: &Settings, folder: &Path) -> (Settings, Option<String>) {
    let (mut settings, budget) = (defaults.clone(), &section["budget"]);
    let Settings { limits, input, .. } = &mut settings;
    let timeout = budget["timeoutSeconds"].as_f64().and_then(|it| Duration::try_from_secs_f64(it).ok());
    limits.timeout = timeout.unwrap_or(limits.timeout);
    limits.max_memory_mib = budget["maxMemoryMiB"].as_u64().unwrap_or(limits.max_memory_mib);

    let text = |name: &str| section["input"][name].as_str().map(str::trim).filter(|it| !it.is_empty());
    input.format = text("from").and_then(Format::named).or(input.format);
    input.kind = match text("kind") {
        Some("acceptor") => Some(Kind::Acceptor),
        Some("transducer") => Some(Kind::Transducer),
        _ => input.kind,
    };
    for (table, name) in input.tables.iter_mut().zip(["isymbols", "osymbols"]) {
        *table = text(name).map(|path| folder.join(path)).or(table.take());
    }
    let measure = text("measure").map(read_measure).transpose();
    input.measure = measure.clone().ok().flatten().or(input.measure.take());
    (settings, measure.err().map(|cause| format!("The setting wfa.input.measure is ignored. {cause}")))
}

/// The tool that `wfa.input.from` names, or else `default`. If the setting names a format, `default` is dropped too.
pub(super) fn tool(section: &Value, default: Option<Tool>) -> Option<Tool> {
    let name = section["input"]["from"].as_str().unwrap_or_default().trim();
    Tool::named(name).or(default.filter(|_| Format::named(name).is_none()))
}

/// What numeric labels stand for, according to `wfa.input.labels`.
pub(super) fn labels(section: &Value) -> Option<Labels> {
    Labels::named(section["input"]["labels"].as_str()?.trim())
}
