//! Collects the results of the checked files, and prints them in the format that was asked for.

use std::path::Path;
use std::sync::Arc;

use serde_json::{Value, json};
use wfa_analysis::Analysis;
use wfa_syntax::{Code, LineIndex, Problem, Severity};

use super::{Format, sarif};
use crate::cli::status::{Status, Stop};
use crate::cli::{excerpts, output};

/// The reports and counts of the files that have been checked so far.
#[derive(Default)]
pub(super) struct Tally {
    reports: Vec<Value>,
    log: sarif::Log,
    files: usize,
    assertions: usize,
    errors: usize,
    warnings: usize,
    undecided: bool,
    unreadable: usize,
}

impl Tally {
    pub(super) fn add(
        &mut self,
        format: Format,
        path: &Path,
        analysis: Result<Arc<Analysis>, Stop>,
    ) -> Result<(), Stop> {
        self.files += 1;
        let analysis = match analysis {
            Ok(analysis) => analysis,
            Err((_, message)) => {
                output::note(&message);
                self.log.add_unreadable(path, &message);
                self.unreadable += 1;
                return Ok(());
            }
        };
        let (problems, name) = (analysis.diagnostics(), path.display().to_string());
        match format {
            Format::Human => _ = output::print_raw(for_people(&output::path(path), &analysis, &problems))?,
            Format::Json => {
                let mut report = analysis.report(&name);
                report["ties"] = analysis.report_of_ties();
                self.reports.push(report);
            }
            Format::Sarif => self.log.add(path, &analysis, &problems),
        }
        for alike in excerpts::merged(&problems) {
            self.errors += usize::from(alike[0].severity == Severity::Error);
            self.warnings += usize::from(alike[0].severity == Severity::Warning);
        }
        self.assertions += analysis.document().asserts().iter().filter(|it| !it.predicate.is_shown()).count();
        self.undecided |= analysis.has_undecided_assertion();
        Ok(())
    }

    /// Prints the JSON report, the SARIF log or the closing counts. Returns whether standard output still has a reader.
    pub(super) fn finish(self, format: Format) -> Result<bool, Stop> {
        match format {
            Format::Json => output::print_json(&json!({"version": 1, "files": self.reports})),
            Format::Sarif => {
                let (log, remark) = self.log.finish();
                remark.iter().for_each(output::note);
                output::print_json(&log)
            }
            Format::Human => {
                let [files, assertions, errors, warnings] = [
                    (self.files, "file"),
                    (self.assertions, "assertion"),
                    (self.errors, "error"),
                    (self.warnings, "warning"),
                ]
                .map(|(count, noun)| format!("{count} {noun}{}", if count == 1 { "" } else { "s" }));
                let unreadable =
                    if self.unreadable > 0 { format!(", {} unreadable", self.unreadable) } else { String::new() };
                output::print(format!("{files}, {assertions}: {errors}, {warnings}{unreadable}\n"))
            }
        }
    }

    pub(super) fn status(&self, denies_warnings: bool) -> Status {
        match () {
            () if self.unreadable > 0 => Status::Usage,
            () if self.errors > 0 || (self.warnings > 0 && denies_warnings) => Status::Failed,
            () if self.undecided => Status::Undecided,
            () => Status::Fine,
        }
    }
}

/// The report on one file for a terminal: the diagnostics with their repairs, then the values of the `show` lines.
fn for_people(path: &str, analysis: &Analysis, problems: &[Problem]) -> String {
    let budget = analysis.limits().budget(Arc::default());
    let help = |problem: &Problem| {
        let problem = problems.iter().find(|it| excerpts::restates(it, problem)).unwrap_or(problem);
        // Where being non-functional is only worth a note, as in a lattice, a repair is not worth the time to find it.
        let is_wanted = problem.code != Code::NonFunctional || problem.severity != Severity::Information;
        let repairs = if is_wanted { analysis.repairs(problem, &budget) } else { Vec::new() };
        let needed = is_wanted.then(|| analysis.needed_for_repair(problem, &budget)).flatten();
        needed
            .map(String::from)
            .into_iter()
            .chain(repairs.into_iter().map(|repair| format!("{} (`wfa fix`)", repair.title)))
            .collect()
    };
    let (mut text, source) = (excerpts::render(path, analysis, problems, &help), analysis.document().text());
    let shown = analysis.shown();
    let index = (!shown.is_empty()).then(|| LineIndex::new(source));
    for ((line, value), index) in shown.iter().zip(index.iter().cycle()) {
        let (number, asked) = (index.place(line.span.start).0, &source[line.body.range()]);
        text += &output::harmless(&format!("{path}:{number}: {asked} = {value}\n"));
    }
    text
}
