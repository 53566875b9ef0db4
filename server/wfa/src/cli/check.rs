//! `wfa check`.

use std::path::PathBuf;
use std::sync::Arc;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use clap::{Args, ValueEnum};
use wfa_analysis::{Analysis, Limits};
use wfa_syntax::{Problem, Severity};

use super::{Status, Stop, files};

#[derive(Args)]
pub(super) struct Options {
    /// Files, folders to search for .wfa files, or - for standard input
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// How to show the results
    #[arg(long, value_enum, default_value_t = Format::Human)]
    format: Format,
    /// Fail on warnings too
    #[arg(long, value_parser = ["warnings"])]
    deny: Option<String>,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Format {
    Human,
    Json,
}

pub(super) fn run(options: &Options, limits: Limits) -> Result<Status, Stop> {
    let (mut reports, mut problems, mut assertions) = (Vec::new(), Vec::new(), 0);
    let (mut undecided, mut unreadable) = (false, false);
    let paths = find(&options.paths)?;
    for path in &paths {
        let Ok(text) = files::read(path).inspect_err(|(_, message)| anstream::eprintln!("wfa: {message}")) else {
            unreadable = true;
            continue;
        };
        let (analysis, path) = (Analysis::new(text, limits), path.display().to_string());
        analysis.jobs(&(Arc::new(|| {}) as _)).into_iter().for_each(|job| job());
        let diagnostics = analysis.diagnostics();
        match options.format {
            Format::Json => reports.push(analysis.report(&path)),
            Format::Human => files::print(&render(&path, analysis.document().text(), &diagnostics))?,
        }
        problems.extend(merged(&diagnostics).iter().map(|alike| alike[0].severity));
        assertions += analysis.document().assertions().len();
        undecided |= analysis.has_undecided_assertion();
    }
    let count = |severity| problems.iter().filter(|&&it| it == severity).count();
    let (errors, warnings) = (count(Severity::Error), count(Severity::Warning));
    files::print(&match options.format {
        Format::Json => format!("{:#}\n", serde_json::json!({"version": 1, "files": reports})),
        Format::Human => {
            let [files, assertions, errors, warnings] =
                [(paths.len(), "file"), (assertions, "assertion"), (errors, "error"), (warnings, "warning")]
                    .map(|(count, noun)| format!("{count} {noun}{}", if count == 1 { "" } else { "s" }));
            format!("{files}, {assertions}: {errors}, {warnings}\n")
        }
    })?;
    Ok(match () {
        () if unreadable => Status::Usage,
        () if errors > 0 || (warnings > 0 && options.deny.is_some()) => Status::Failed,
        () if undecided => Status::Undecided,
        () => Status::Fine,
    })
}

fn find(paths: &[PathBuf]) -> Result<Vec<PathBuf>, Stop> {
    let mut found = Vec::new();
    for path in paths {
        if !path.is_dir() {
            found.push(path.clone());
            continue;
        }
        let before = found.len();
        for entry in ignore::WalkBuilder::new(path).sort_by_file_path(Ord::cmp).build() {
            let path = entry.map_err(|error| (Status::Usage, error.to_string()))?.into_path();
            found.extend(
                (path.is_file() && path.extension().is_some_and(|it| it.eq_ignore_ascii_case("wfa"))).then_some(path),
            );
        }
        if found.len() == before {
            return Err((Status::Usage, format!("{}: there is no .wfa file in this folder", path.display())));
        }
    }
    Ok(found)
}

/// One finding that is marked in several places is shown, and counted, once.
fn merged(problems: &[Problem]) -> Vec<Vec<&Problem>> {
    let (mut groups, mut places) = (Vec::<Vec<&Problem>>::new(), rustc_hash::FxHashMap::default());
    for problem in problems {
        let place = *places
            .entry((&problem.message, &problem.related, problem.is_error().then_some(problem.span)))
            .or_insert(groups.len());
        groups.resize_with(groups.len().max(place + 1), Vec::new);
        groups[place].push(problem);
    }
    groups
}

pub(super) fn render(path: &str, text: &str, problems: &[Problem]) -> String {
    let coloured = anstream::AutoStream::choice(&std::io::stdout()) != anstream::ColorChoice::Never;
    let renderer = if coloured { Renderer::styled() } else { Renderer::plain() };
    let starts: Vec<u32> =
        if problems.is_empty() { Vec::new() } else { wfa_syntax::lines(text).map(|it| it.start).collect() };
    let excerpt = |alike: &Vec<&Problem>| {
        let level = match alike[0].severity {
            Severity::Error => Level::ERROR,
            Severity::Warning => Level::WARNING,
            Severity::Information => Level::INFO,
            Severity::Hint => Level::HELP.with_name("hint"),
        };
        // The renderer reads all that it is given, so places far apart get excerpts of their own.
        let snippets = alike.chunk_by(|a, b| b.span.start - a.span.start < 2000).map(|near| {
            let line = starts.partition_point(|&start| start <= near[0].span.start).max(1);
            let (start, last) = (starts[line - 1] as usize, near.iter().map(|it| it.span.end).max().unwrap_or(0));
            let source = text[start..wfa_syntax::line_at(text, last).end.max(last) as usize].to_owned();
            let mark = |it: &&Problem| {
                AnnotationKind::Primary.span(it.span.start as usize - start..it.span.end as usize - start)
            };
            Snippet::source(source).line_start(line).path(path).annotations(near.iter().map(mark))
        });
        let title = level.primary_title(&alike[0].message).id(alike[0].code);
        renderer.render(&[Group::with_title(title).elements(snippets)]) + "\n\n"
    };
    merged(problems).iter().map(excerpt).collect()
}
