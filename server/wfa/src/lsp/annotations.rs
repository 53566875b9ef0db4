//! Hovers, code lenses and inlay hints in the protocol's form.

use lsp_types::*;
use serde_json::json;
use wfa_analysis::{Hint, Lens};
use wfa_automata::Budget;

use super::abilities::{Abilities, RETRY, SHOW_PICTURE};
use super::buffer::Snapshot;
use super::plain;
use super::settings::Hints;

pub(super) fn hover(
    Snapshot { buffer, analysis }: &Snapshot,
    at: Position,
    abilities: Abilities,
    budget: &Budget,
) -> Option<Hover> {
    let (span, markdown) = analysis.hover(buffer.lines.offset(at), budget)?;
    let contents = HoverContents::Markup(match abilities.plain_hovers {
        true => MarkupContent { kind: MarkupKind::PlainText, value: plain::text(&markdown) },
        false => MarkupContent { kind: MarkupKind::Markdown, value: markdown },
    });
    Some(Hover { contents, range: Some(buffer.lines.range(span)) })
}

pub(super) fn retry(title: String, uri: &Url) -> Command {
    Command::new(title, RETRY.into(), Some(vec![json!(uri)]))
}

pub(super) fn lenses(Snapshot { buffer, analysis }: &Snapshot, abilities: Abilities) -> Vec<CodeLens> {
    let lenses = analysis.lenses().into_iter().flat_map(|Lens { span, title, can_retry }| {
        let range = buffer.lines.range(span);
        let verdicts = match abilities.shows_pictures {
            true => Command::new(title, SHOW_PICTURE.into(), Some(vec![json!(buffer.uri), json!(range.start)])),
            false => Command::new(title, String::new(), None),
        };
        let retry = can_retry.then(|| retry("check again with a larger budget".into(), &buffer.uri));
        [verdicts].into_iter().chain(retry).map(move |command| CodeLens { range, command: Some(command), data: None })
    });
    lenses.collect()
}

pub(super) fn hints(
    Snapshot { buffer, analysis }: &Snapshot,
    range: Range,
    wanted: Hints,
    budget: &Budget,
) -> Vec<InlayHint> {
    let span = buffer.lines.span(range);
    let hint = |Hint { offset, label, tooltip }| InlayHint {
        position: buffer.lines.position(offset),
        // `padding_left` alone is too thin to set the hint off from the text, so a space is added.
        label: format!(" {label}").into(),
        tooltip: Some(tooltip.into()),
        padding_left: Some(true),
        kind: None,
        text_edits: None,
        padding_right: None,
        data: None,
    };
    let delays = wanted.delays.then(|| analysis.delay_hints(span, budget));
    let constants = wanted.constants.then(|| analysis.constant_hints(span));
    delays
        .into_iter()
        .chain(constants)
        .chain(wanted.assertions.then(|| analysis.assertion_hints(span)))
        .flatten()
        .map(hint)
        .collect()
}
