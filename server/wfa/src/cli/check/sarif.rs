//! Diagnostics as SARIF 2.1.0, for code scanning.

use std::path::Path;

use serde_json::{Value, json};
use wfa_analysis::{Analysis, explanations};
use wfa_syntax::{LineIndex, Problem, Severity, Span};

/// The results for one file.
pub(super) fn results(path: &Path, analysis: &Analysis, problems: &[Problem]) -> Vec<Value> {
    let (index, uri) = (LineIndex::new(analysis.document().text()), uri(path));
    let location = |span: Span| {
        let [(start_line, start_column), (end_line, end_column)] = [span.start, span.end].map(|it| index.place(it));
        let region =
            json!({"startLine": start_line, "startColumn": start_column, "endLine": end_line, "endColumn": end_column});
        json!({"artifactLocation": {"uri": uri}, "region": region})
    };
    let result = |problem: &Problem| {
        let related = (1..).zip(&problem.related).map(
            |(id, (span, text))| json!({"id": id, "physicalLocation": location(*span), "message": {"text": text}}),
        );
        let place = analysis.document().arc_at(problem.span).map(|place| format!(" (At {place}.)")).unwrap_or_default();
        json!({
            "ruleId": problem.code,
            "level": match problem.severity {
                Severity::Error => "error",
                Severity::Warning => "warning",
                Severity::Information | Severity::Hint => "note",
            },
            // Brackets would make links.
            "message": {"text": problem.message.replace('[', "\\[").replace(']', "\\]") + &place},
            "locations": [{"physicalLocation": location(problem.span)}],
            "relatedLocations": Value::from_iter(related),
        })
    };
    problems.iter().map(result).collect()
}

pub(super) fn log(results: Vec<Value>) -> Value {
    let rules = explanations().map(|it| {
        json!({"id": it.code, "shortDescription": {"text": it.summary}, "help": {"text": it.text, "markdown": it.text}})
    });
    let driver = json!({"name": "wfa", "version": env!("CARGO_PKG_VERSION"), "rules": Value::from_iter(rules)});
    json!({
        "$schema": "https://json.schemastore.org/sarif-2.1.0.json",
        "version": "2.1.0",
        "runs": [{"tool": {"driver": driver}, "columnKind": "unicodeCodePoints", "results": results}],
    })
}

/// A relative path stays relative, which is how code scanning finds the file in a repository.
fn uri(path: &Path) -> String {
    let encode = |byte: &u8| match byte {
        b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'-' | b'.' | b'_' | b'~' => char::from(*byte).into(),
        _ => format!("%{byte:02X}"),
    };
    let parts = path
        .iter()
        .filter(|&part| part != ".")
        .map(|part| part.as_encoded_bytes().iter().map(encode).collect::<String>());
    lsp_types::Url::from_file_path(path).map_or_else(|()| Vec::from_iter(parts).join("/"), String::from)
}
