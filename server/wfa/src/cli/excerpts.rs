//! Diagnostics with their lines of source, for a terminal.

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use rustc_hash::FxHashMap;
use wfa_syntax::{Code, Document, LineIndex, Problem, Severity, line_at};

/// Of a longer line, only so much around a mark is shown.
const WIDEST: usize = 2000;

/// One finding that is marked in several places is shown, and counted, once.
pub(super) fn merged(problems: &[Problem]) -> Vec<Vec<&Problem>> {
    let (mut groups, mut places) = (Vec::<Vec<&Problem>>::new(), FxHashMap::default());
    for problem in problems {
        let is_apart = problem.is_error() && problem.code != Code::UnboundedEpsilonCycle;
        let key = (&problem.message, &problem.related, is_apart.then_some(problem.span));
        let place = *places.entry(key).or_insert(groups.len());
        groups.resize_with(groups.len().max(place + 1), Vec::new);
        groups[place].push(problem);
    }
    groups
}

pub(super) fn render(path: &str, document: &Document, problems: &[Problem]) -> String {
    if problems.is_empty() {
        return String::new();
    }
    let text = document.text();
    let coloured = anstream::AutoStream::choice(&std::io::stdout()) != anstream::ColorChoice::Never;
    let (renderer, index) = (if coloured { Renderer::styled() } else { Renderer::plain() }, LineIndex::new(text));
    let boundary = |offset: usize| (0..=offset.min(text.len())).rfind(|&it| text.is_char_boundary(it)).unwrap_or(0);
    let excerpt = |alike: &Vec<&Problem>| {
        let level = match alike[0].severity {
            Severity::Error => Level::ERROR,
            Severity::Warning => Level::WARNING,
            Severity::Information => Level::INFO,
            Severity::Hint => Level::HELP.with_name("hint"),
        };
        // The renderer reads all that it is given, so places far apart get excerpts of their own.
        let snippets = alike.chunk_by(|a, b| ((b.span.start - a.span.start) as usize) < WIDEST).map(|near| {
            let (first, last) = (near[0].span.start, near[near.len() - 1].span.start);
            let start =
                (line_at(text, first).start as usize).max(boundary((first as usize).saturating_sub(100 * WIDEST)));
            let end = (line_at(text, last).end.max(last) as usize).min(boundary(last as usize + WIDEST));
            let mark = |it: &&Problem| {
                let range = it.span.start as usize - start..end.min(it.span.end as usize) - start;
                AnnotationKind::Primary.span(range).label(document.arc_at(it.span).map(|place| place.to_string()))
            };
            // It ends lines only at LF.
            let source = text[start..end].replace("\r\n", " \n").replace('\r', "\n");
            Snippet::source(source).line_start(index.place(first).0).path(path).annotations(near.iter().map(mark))
        });
        let title = level.primary_title(&alike[0].message).id(alike[0].code);
        renderer.render(&[Group::with_title(title).elements(snippets)]) + "\n\n"
    };
    merged(problems).iter().map(excerpt).collect()
}
