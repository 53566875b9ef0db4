//! The engine and the editor's features, on whatever the readers let through.

use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use wfa_analysis::{Audience, Effect, Input, Limits, Rewritten, Settings, Workspace};
use wfa_automata::Budget;
use wfa_syntax::{Document, Edit, Span};

/// Like [`editor_at`], where the first byte places the cursor.
pub fn editor(input: &[u8]) {
    let Some((&place, rest)) = input.split_first() else { return };
    let text = String::from_utf8_lossy(rest);
    editor_at(
        &text,
        (0..=text.len() * usize::from(place) / 255).rfind(|&it| text.is_char_boundary(it)).unwrap_or(0) as u32,
    );
}

/// No job panics, no feature does, and every edit can be applied.
pub fn editor_at(text: &str, cursor: u32) {
    // An import would read this machine's files.
    if !Document::parse(text).imports().is_empty() {
        return;
    }
    let limits = Limits { timeout: Duration::from_millis(20), max_memory_mib: 256 };
    let mut workspace = Workspace::new(Settings { limits, input: Input::default(), audience: Audience::Editor });
    let path = Path::new("no such folder/model");
    workspace.set_buffer(path, Arc::from(text), None);
    let analysis = workspace.analysis(path).unwrap();
    analysis.jobs(&(Arc::new(|| {}) as _)).into_iter().for_each(|job| job());
    let problems = analysis.diagnostics();
    for code in problems.iter().map(|problem| problem.code) {
        assert!(code != "internal-error" && wfa_analysis::explanations().any(|it| it.code == code), "{code}");
    }

    let (whole, budget) =
        (analysis.document().span(), || Budget::unlimited().with_patience(500).with_work_limit(20_000));
    _ = (analysis.report(""), analysis.lenses(), analysis.symbols(), analysis.folds());
    _ = (analysis.assertion_hints(whole), analysis.delay_hints(whole, &budget()), analysis.constant_hints(whole));
    let (document, mut end) = (analysis.document(), 0);
    for token in document.tokens(whole).filter(|_| document.is_wfa()) {
        assert!(
            std::mem::replace(&mut end, token.span.end) <= token.span.start
                && !text[token.span.range()].contains(['\r', '\n'])
        );
    }
    for offset in problems.iter().map(|problem| problem.span.start).take(2).chain([cursor]) {
        _ = (analysis.hover(offset, &budget()), analysis.definition(offset), analysis.rename(offset, "new", &[]));
        _ = (analysis.signature(offset), analysis.references(offset, &[]));
        analysis.picture(offset, (None, cursor.is_multiple_of(2).then_some("a b")), &|_| ().into(), &budget());
        assert!(analysis.completions(offset).is_none_or(|it| text.get(it.span.range()).is_some()));
        for action in analysis.offers(Span::at(offset), &budget()) {
            let edits = match action.effect {
                Effect::Edits(edits) => edits,
                Effect::Rewrite(rewrite) => match analysis.rewrite(rewrite, true, &budget()) {
                    Ok(Rewritten::Edit(edit)) => vec![edit],
                    _ => continue,
                },
                Effect::Retry | Effect::Disabled(_) => continue,
            };
            Edit::apply(&edits, text);
        }
    }
}
