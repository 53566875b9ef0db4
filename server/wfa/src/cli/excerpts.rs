//! Diagnostics with their lines of source, for a terminal.

use std::path::Path;

use annotate_snippets::{Annotation, AnnotationKind, Group, Level, Renderer, Snippet};
use rustc_hash::FxHashMap;
use wfa_analysis::{Analysis, Blamed};
use wfa_syntax::{Code, Document, LineIndex, Problem, Severity, Span, line_at, notation};

use super::output::{self, harmless};
use super::parts;

/// The most bytes of a line that are shown after a mark. Marks that are further apart get separate excerpts.
const WIDEST: usize = 2000;
/// The most hints that are shown for one code, since such hints are much alike.
const MOST_HINTS: usize = 3;
/// The most places that are shown for one hint, which may mark thousands of lines.
const MOST_PLACES: usize = 6;
/// The most lines that are listed for one run.
const MOST_STEPS: usize = 10;

/// Whether `problem` says of the two runs of `tie` only that their outputs differ. The tie is then shown in its place,
/// with its repairs.
pub(super) fn restates(problem: &Problem, tie: &Problem) -> bool {
    problem.code == Code::NonFunctional
        && tie.code == Code::TiedOutputs
        && !tie.related.is_empty()
        && problem.related.len() == tie.related.len()
        && tie.related.iter().all(|step| problem.related.contains(step))
}

/// Groups the problems that are one finding marked in several places, so that the finding is shown and counted once.
pub(super) fn merged(problems: &[Problem]) -> Vec<Vec<&Problem>> {
    let (mut groups, mut places) = (Vec::<Vec<&Problem>>::new(), FxHashMap::default());
    let ties = Vec::from_iter(problems.iter().filter(|problem| problem.code == Code::TiedOutputs));
    for problem in problems.iter().filter(|problem| !ties.iter().any(|tie| restates(problem, tie))) {
        let is_apart = problem.is_error() && problem.code != Code::UnboundedEpsilonCycle;
        let key = (problem.severity, &problem.message, &problem.related, is_apart.then_some(problem.span));
        let place = *places.entry(key).or_insert(groups.len());
        groups.resize_with(groups.len().max(place + 1), Vec::new);
        groups[place].push(problem);
    }
    groups
}

/// Renders `problems` with excerpts of the source, the most useful first. `help` gives the advice for a problem.
pub(super) fn render(
    path: &str,
    analysis: &Analysis,
    problems: &[Problem],
    help: &dyn Fn(&Problem) -> Vec<String>,
) -> String {
    if problems.is_empty() {
        return String::new();
    }
    let coloured = anstream::AutoStream::choice(&std::io::stdout()) != anstream::ColorChoice::Never;
    let renderer = if coloured { Renderer::styled() } else { Renderer::plain() };
    let document = analysis.document();
    let page = Page { path, document, index: LineIndex::new(document.text()) };
    let (mut groups, mut text, mut offered) = (merged(problems), String::new(), Vec::new());
    groups.sort_by_key(|alike| (alike[0].severity, urgency(alike[0])));
    for same_code in groups.chunk_by(|a, b| a[0].code == b[0].code && a[0].severity == b[0].severity) {
        let shown =
            if same_code[0][0].severity == Severity::Hint { same_code.len().min(MOST_HINTS) } else { same_code.len() };
        for (number, alike) in (1..).zip(&same_code[..shown]) {
            // For a mere hint, excerpts of a derived automaton's parts would take too much room.
            let blamed = if alike[0].severity == Severity::Hint { Vec::new() } else { analysis.blamed(alike[0]) };
            let (title, mut notes) = page.title_and_notes(alike[0]);
            let places = if alike[0].severity == Severity::Hint { alike.len().min(MOST_PLACES) } else { alike.len() };
            notes.extend((places < alike.len()).then(|| "more lines are marked than are shown".into()));
            notes.extend(
                (number == shown && shown < same_code.len())
                    .then(|| format!("{} more of this kind are not shown", same_code.len() - shown)),
            );
            let helps = Vec::from_iter(help(alike[0]).into_iter().filter(|help| !offered.contains(help)));
            offered.extend(helps.clone());
            let group = Group::with_title(level(alike[0]).primary_title(harmless(title)).id(alike[0].code))
                .elements(page.snippets(&alike[..places]))
                .elements(excerpts_of_parts(&blamed, Path::new(path), analysis));
            let group = group
                .elements(notes.iter().map(|it| Level::NOTE.message(harmless(it))))
                .elements(helps.iter().map(|it| Level::HELP.message(harmless(it))));
            text += &(renderer.render(&[group]) + "\n\n");
        }
    }
    text
}

/// The sort key among problems of one severity. Doubts about how the file was read come first, then the findings with
/// witnesses. All errors get the same key, and so keep their order.
fn urgency(problem: &Problem) -> usize {
    const FIRST: [Code; 6] = [
        Code::AmbiguousInput,
        Code::AcceptsNothing,
        Code::TiedOutputs,
        Code::NonFunctional,
        Code::NotTwinned,
        Code::UselessState,
    ];
    FIRST.iter().position(|&code| problem.code == code && !problem.is_error()).unwrap_or(FIRST.len())
}

fn level(problem: &Problem) -> Level<'static> {
    match problem.severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
        Severity::Information => Level::INFO,
        Severity::Hint => Level::HELP.with_name("hint"),
    }
}

struct Page<'a> {
    path: &'a str,
    document: &'a Document,
    index: LineIndex<'a>,
}

impl<'a> Page<'a> {
    /// Splits a problem's message into a title, which is its first line, and notes. The notes are its other lines, then
    /// the line numbers of each run, which an editor would show as related places.
    fn title_and_notes<'b>(&self, problem: &'b Problem) -> (&'b str, Vec<String>) {
        let mut lines = problem.message.lines();
        let (title, mut notes) = (lines.next().unwrap_or_default(), Vec::from_iter(lines.map(String::from)));
        let steps = problem
            .related
            .iter()
            .take_while(|_| !self.document.is_in_definition(problem.span.start) && !problem.is_error())
            .filter_map(|(span, text)| Some((text.strip_prefix("step ")?.split_once(" of ")?, span)));
        for run in Vec::from_iter(steps).chunk_by(|_, ((step, _), _)| *step != "1") {
            let mut numbers = Vec::from_iter(run.iter().map(|(_, span)| self.index.place(span.start).0.to_string()));
            numbers.dedup();
            if numbers.len() > MOST_STEPS {
                numbers.splice(MOST_STEPS - 1.., ["…".into()]);
            }
            notes.push(format!(
                "{} takes line{} {}",
                run[0]
                    .0
                    .1
                    .rsplit_once(", with ")
                    .filter(|(_, values)| values.contains(" = "))
                    .map_or(run[0].0.1, |it| it.0),
                if numbers.len() == 1 { "" } else { "s" },
                numbers.join(", ")
            ));
        }
        (title, notes)
    }

    fn snippets(&self, alike: &[&Problem]) -> Vec<Snippet<'a, Annotation<'a>>> {
        let (automata, is_archive) = (self.document.automata(), self.document.is_archive());
        let label = |span: Span| {
            let owner = automata[..automata.partition_point(|it| it.header.start <= span.start)].last();
            let key = owner.filter(|_| is_archive).map(|it| notation::name(&it.name).into_owned());
            let arc = self.document.arc_at(span).map(|place| place.to_string());
            key.into_iter().chain(arc).reduce(|key, arc| format!("{key}, {arc}"))
        };
        let marks = alike.iter().map(|it| (it.span, label(it.span)));
        snippets((self.path, self.document.text(), &self.index), &Vec::from_iter(marks), AnnotationKind::Primary)
    }
}

/// Excerpts of the `blamed` places in a derived automaton's parts. They are grouped by file, in the order in which the
/// first path reaches the files.
fn excerpts_of_parts<'a>(blamed: &'a [Blamed], root: &Path, analysis: &Analysis) -> Vec<Snippet<'a, Annotation<'a>>> {
    let (mut rest, mut all) = (parts::telling(blamed), Vec::new());
    while let Some(&(Blamed { place, .. }, _)) = rest.first() {
        let own = rest.extract_if(.., |(it, _)| it.place.path == place.path);
        let mut marks = Vec::from_iter(own.map(|(it, label)| (it.place.span, label)));
        marks.sort_by_key(|&(span, _)| span);
        let path = output::path(&parts::shown_path(&place.path, root, analysis));
        all.extend(snippets((&path, &place.text, &LineIndex::new(&place.text)), &marks, AnnotationKind::Context));
    }
    all
}

/// Excerpts of `text` that show `marks`, which must be sorted. The renderer scans all the text that it is given, so
/// marks that are far apart get separate excerpts.
fn snippets<'a>(
    (path, text, index): (&str, &str, &LineIndex<'_>),
    marks: &[(Span, Option<String>)],
    kind: AnnotationKind,
) -> Vec<Snippet<'a, Annotation<'a>>> {
    let boundary = |offset: usize| (0..=offset.min(text.len())).rfind(|&it| text.is_char_boundary(it)).unwrap_or(0);
    let snippet = |near: &[(Span, Option<String>)]| {
        let (first, last) = (near[0].0.start, near[near.len() - 1].0.start);
        let start = (line_at(text, first).start as usize).max(boundary((first as usize).saturating_sub(100 * WIDEST)));
        let end = (line_at(text, last).end.max(last) as usize).min(boundary(last as usize + WIDEST));
        // The renderer ends lines only at LF, so CR is replaced, in a way that keeps all offsets.
        let source = text[start..end].replace("\r\n", " \n").replace('\r', "\n");
        // The escapes that `harmless` writes are longer than the characters they replace, so later marks move.
        let moved = |offset: usize| harmless(&source[..offset - start]).len();
        let mark = |(span, label): &(Span, Option<String>)| {
            let label = label.as_deref().map(|label| harmless(label).into_owned());
            kind.span(moved(span.start as usize)..moved(end.min(span.end as usize))).label(label)
        };
        Snippet::source(harmless(&source).into_owned())
            .line_start(index.place(first).0)
            .path(path.to_owned())
            .annotations(near.iter().map(mark))
    };
    marks.chunk_by(|a, b| ((b.0.start - a.0.start) as usize) < WIDEST).map(snippet).collect()
}
