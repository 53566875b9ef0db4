//! `wfa check --watch`.

use std::io::IsTerminal;
use std::sync::Arc;
use std::time::Duration;

use wfa_analysis::Workspace;

use super::workers::Workers;
use super::{Format, Options, Tally};
use crate::cli::flags::Flags;
use crate::cli::status::{Status, Stop, trouble};
use crate::cli::{input, output};

const INTERVAL: Duration = Duration::from_millis(200);

/// Polls the files, and prints a report each time that all their checks have finished. An edit cancels the jobs that it
/// makes pointless.
pub(super) fn run(options: &Options, flags: &Flags, mut workspace: Workspace) -> Result<Status, Stop> {
    if let Some(stream) = options.paths.iter().find(|it| input::is_stream(it)) {
        return Err(trouble(stream, "only files and folders can be watched"));
    }
    let (mut paths, mut results, mut is_reported) = (None, Vec::new(), true);
    loop {
        let each = options.paths.chunks(1).map(|path| input::find(path, |_| true).unwrap_or_default());
        let found = Some(each.flatten().collect::<Vec<_>>());
        if !workspace.poll().is_empty() || found != paths {
            (paths, is_reported) = (found, false);
            results = paths.iter().flatten().map(|path| (path.clone(), input::load(&mut workspace, path))).collect();
            if let Err((_, message)) = flags.require_constants(workspace.declared_constants()) {
                output::note(format!("warning: {message}"));
            }
            let analyses = results.iter().flat_map(|(_, analysis)| analysis);
            Workers::start(analyses.flat_map(|analysis| analysis.jobs(&(Arc::new(|| {}) as _))).collect());
        }
        std::thread::sleep(if is_reported { INTERVAL } else { INTERVAL / 10 });
        if !is_reported && results.iter().flat_map(|(_, analysis)| analysis).all(|analysis| analysis.pending() == 0) {
            if options.format == Format::Human && std::io::stdout().is_terminal() {
                output::print_raw("\x1B[2J\x1B[H")?;
            }
            results.iter().flat_map(|(_, analysis)| analysis).for_each(|it| it.find_ties(options.witnesses as usize));
            let mut tally = Tally::default();
            results.iter().try_for_each(|(path, analysis)| tally.add(options.format, path, analysis.clone()))?;
            if !tally.finish(options.format)? {
                return Ok(Status::Fine);
            }
            output::note("watching for changes; Ctrl+C stops");
            is_reported = true;
        }
    }
}
