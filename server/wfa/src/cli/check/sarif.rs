//! Diagnostics as SARIF 2.1.0, within the limits of GitHub's code scanning.

use std::path::{Component, Path};

use lsp_types::Url;
use rustc_hash::FxHashMap;
use serde_json::{Value, json};
use wfa_analysis::{Analysis, Explanation, explanations};
use wfa_syntax::{LineIndex, Problem, Severity, Span};

use crate::cli::parts::shown_path;

/// The most results in a log. GitHub rejects the whole log if it has more.
const MOST_RESULTS: usize = 25_000;

#[derive(Default)]
pub(super) struct Log {
    results: Vec<(Severity, Value)>,
    left_out: usize,
    /// A notification for each file that could not be read.
    failures: Vec<Value>,
}

impl Log {
    pub(super) fn add(&mut self, path: &Path, analysis: &Analysis, problems: &[Problem]) {
        let own = (uri(path), LineIndex::new(analysis.document().text()));
        for problem in problems {
            let (blamed, mut files) = (analysis.blamed(problem), FxHashMap::default());
            let elsewhere = blamed.iter().filter(|it| *it.place.path != *analysis.path()).map(|it| {
                let file = || (uri(&shown_path(&it.place.path, path, analysis)), LineIndex::new(&it.place.text));
                (location(files.entry(&it.place.path).or_insert_with(file), it.place.span), it.message())
            });
            let here = problem.related.iter().map(|(span, text)| (location(&own, *span), text.clone()));
            let related = (1..)
                .zip(here.chain(elsewhere))
                .map(|(id, (place, text))| json!({"id": id, "physicalLocation": place, "message": message(&text)}));
            let arc = analysis.document().arc_at(problem.span).map(|it| format!(" (At {it}.)")).unwrap_or_default();
            let result = json!({
                "ruleId": problem.code,
                "level": match problem.severity {
                    Severity::Error => "error",
                    Severity::Warning => "warning",
                    Severity::Information | Severity::Hint => "note",
                },
                "message": message(&format!("{}{arc}", problem.message)),
                "locations": [{"physicalLocation": location(&own, problem.span)}],
                "relatedLocations": Value::from_iter(related),
            });
            self.results.push((problem.severity, result));
            if self.results.len() == 2 * MOST_RESULTS {
                self.keep_the_worst();
            }
        }
    }

    pub(super) fn add_unreadable(&mut self, path: &Path, cause: &str) {
        let location = json!({"physicalLocation": {"artifactLocation": {"uri": uri(path)}}});
        self.failures.push(json!({"level": "error", "message": message(cause), "locations": [location]}));
    }

    fn keep_the_worst(&mut self) {
        if self.results.len() > MOST_RESULTS {
            self.results.sort_by_key(|&(severity, _)| severity);
            self.left_out += self.results.drain(MOST_RESULTS..).len();
        }
    }

    /// Returns the SARIF log, and a remark for the user if results were left out.
    pub(super) fn finish(mut self) -> (Value, Option<String>) {
        self.keep_the_worst();
        let remark = (self.left_out > 0).then(|| {
            let all = MOST_RESULTS + self.left_out;
            format!("Code scanning takes {MOST_RESULTS} results, so the log has the worst of the {all}.")
        });
        let (is_successful, mut notifications) = (self.failures.is_empty(), self.failures);
        notifications.extend(remark.iter().map(|text| json!({"level": "warning", "message": message(text)})));
        let rules = Value::from_iter(explanations().map(rule));
        let mut run = json!({
            "tool": {"driver": {"name": "wfa", "version": env!("CARGO_PKG_VERSION"), "rules": rules}},
            "invocations": [{"executionSuccessful": is_successful, "toolExecutionNotifications": notifications}],
            "columnKind": "unicodeCodePoints",
        });
        // The results and the run are moved in by assignment, because `json!` would copy them.
        run["results"] = self.results.into_iter().map(|(_, result)| result).collect();
        let mut log = json!({"$schema": "https://json.schemastore.org/sarif-2.1.0.json", "version": "2.1.0"});
        log["runs"] = vec![run].into();
        (log, remark)
    }
}

/// The SARIF location of `span`, in the file with the given URI and line index.
fn location((uri, index): &(String, LineIndex<'_>), span: Span) -> Value {
    let [(line, column), (end_line, end_column)] = [span.start, span.end].map(|it| index.place(it));
    let region = json!({"startLine": line, "startColumn": column, "endLine": end_line, "endColumn": end_column});
    json!({"artifactLocation": {"uri": uri}, "region": region})
}

fn rule(Explanation { code, summary, text }: Explanation) -> Value {
    let first_paragraph = text.lines().take_while(|line| !line.trim().is_empty());
    json!({
        "id": code,
        "shortDescription": {"text": summary},
        "fullDescription": {"text": Vec::from_iter(first_paragraph).join(" ")},
        "help": {"text": text, "markdown": text},
    })
}

/// A SARIF message with `text` escaped. SARIF reads braces as placeholders and brackets as links. Backslashes are
/// doubled, since a single backslash would cancel the escape of a bracket after it.
fn message(text: &str) -> Value {
    json!({"text": text.replace('\\', "\\\\").replace('{', "{{").replace('}', "}}").replace('[', "\\[").replace(']', "\\]")})
}

/// The URI of `path`. A relative path stays relative, because code scanning needs that to find the file
/// in a repository.
fn uri(path: &Path) -> String {
    let encode = |byte: &u8| match byte {
        b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'-' | b'.' | b'_' | b'~' => char::from(*byte).into(),
        _ => format!("%{byte:02X}"),
    };
    // On Windows, `C:x` and `\x` are not absolute, but neither can be written as a relative URI.
    let is_anchored = matches!(path.components().next(), Some(Component::Prefix(_) | Component::RootDir));
    if is_anchored && let Some(url) = std::path::absolute(path).ok().and_then(|it| Url::from_file_path(it).ok()) {
        // `Url` leaves these characters unescaped, as browsers do, but RFC 3986 allows none of them in a path.
        return url.as_str().replace('[', "%5B").replace(']', "%5D").replace('^', "%5E").replace('|', "%7C");
    }
    let parts = path.iter().filter(|&part| part != ".");
    Vec::from_iter(parts.map(|part| String::from_iter(part.as_encoded_bytes().iter().map(encode)))).join("/")
}
