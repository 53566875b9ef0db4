//! Completion, signatures, the outline and folding in the protocol's form.

use lsp_types::*;
use wfa_analysis::{Completion, CompletionKind, Fold, Signature, Symbol};

use super::abilities::Abilities;
use super::buffer::Snapshot;
use super::lines::Lines;

pub(super) fn completion(
    Snapshot { buffer, analysis }: &Snapshot,
    at: Position,
    abilities: Abilities,
) -> Option<CompletionResponse> {
    let completions = analysis.completions(buffer.lines.offset(at))?;
    let range = buffer.lines.range(completions.span);
    let item = |(rank, Completion { label, kind, detail, snippet }): (usize, Completion)| {
        let snippet = snippet.filter(|_| abilities.snippets);
        CompletionItem {
            kind: Some(match kind {
                CompletionKind::Keyword => CompletionItemKind::KEYWORD,
                CompletionKind::Measure => CompletionItemKind::UNIT,
                CompletionKind::State => CompletionItemKind::VARIABLE,
                CompletionKind::Letter => CompletionItemKind::TEXT,
                CompletionKind::Automaton => CompletionItemKind::CLASS,
                CompletionKind::File => CompletionItemKind::FILE,
                CompletionKind::Folder if abilities.folder_completions => CompletionItemKind::FOLDER,
                CompletionKind::Folder => CompletionItemKind::FILE,
            }),
            detail: Some(detail).filter(|it| !it.is_empty()),
            sort_text: Some(format!("{rank:04}")),
            insert_text_format: snippet.map(|_| InsertTextFormat::SNIPPET),
            text_edit: Some(TextEdit::new(range, snippet.unwrap_or(&label).into()).into()),
            label,
            ..CompletionItem::default()
        }
    };
    let items = completions.items.into_iter().enumerate().map(item).collect();
    Some(CompletionList { is_incomplete: completions.is_cut, items }.into())
}

pub(super) fn signature(
    Snapshot { buffer, analysis }: &Snapshot,
    at: Position,
    abilities: Abilities,
) -> Option<SignatureHelp> {
    let Signature { label, meaning, parameters, active, .. } = analysis.signature(buffer.lines.offset(at))?;
    let parameter = |place: std::ops::Range<u32>| {
        // `place` counts UTF-16 code units, but each character of a label is one unit, so `chars` counts the same.
        let text = || label.chars().take(place.end as usize).skip(place.start as usize).collect();
        let label = match abilities.parameter_offsets {
            true => ParameterLabel::LabelOffsets([place.start, place.end]),
            false => ParameterLabel::Simple(text()),
        };
        ParameterInformation { label, documentation: None }
    };
    let (parameters, documentation) =
        (Some(parameters.into_iter().map(parameter).collect()), Some(Documentation::String(meaning.into())));
    let signatures = vec![SignatureInformation { label, documentation, parameters, active_parameter: None }];
    Some(SignatureHelp { signatures, active_signature: Some(0), active_parameter: Some(active as u32) })
}

pub(super) fn symbols(Snapshot { buffer, analysis }: &Snapshot, abilities: Abilities) -> DocumentSymbolResponse {
    let symbols = analysis.symbols();
    if abilities.nested_symbols {
        return Vec::from_iter(symbols.iter().map(|symbol| nested(symbol, &buffer.lines))).into();
    }
    let all = symbols
        .iter()
        .flat_map(|it| [(it, None)].into_iter().chain(it.children.iter().map(move |child| (child, Some(it)))));
    let flattened = all.map(|(symbol, parent)| {
        let location = Location::new(buffer.uri.clone(), buffer.lines.range(symbol.span));
        flat(&symbol.name, kind(symbol), location, parent.map(|parent| parent.name.clone()))
    });
    Vec::from_iter(flattened).into()
}

fn kind(symbol: &Symbol) -> SymbolKind {
    match symbol.kind {
        wfa_analysis::SymbolKind::Automaton => SymbolKind::CLASS,
        wfa_analysis::SymbolKind::State => SymbolKind::VARIABLE,
        wfa_analysis::SymbolKind::Assertion => SymbolKind::BOOLEAN,
        wfa_analysis::SymbolKind::Import => SymbolKind::FILE,
    }
}

#[allow(deprecated, reason = "the field `deprecated` has no default")]
fn nested(symbol: &Symbol, lines: &Lines) -> DocumentSymbol {
    DocumentSymbol {
        name: symbol.name.clone(),
        detail: Some(symbol.detail.clone()),
        kind: kind(symbol),
        tags: None,
        deprecated: None,
        range: lines.range(symbol.span),
        selection_range: lines.range(symbol.name_span),
        children: Some(symbol.children.iter().map(|state| nested(state, lines)).collect()),
    }
}

#[allow(deprecated, reason = "the field `deprecated` has no default")]
pub(super) fn flat(
    name: &str,
    kind: SymbolKind,
    location: Location,
    container_name: Option<String>,
) -> SymbolInformation {
    SymbolInformation { name: name.into(), kind, tags: None, deprecated: None, location, container_name }
}

pub(super) fn folds(Snapshot { buffer, analysis }: &Snapshot) -> Vec<FoldingRange> {
    let range = |(fold, span)| {
        let Range { start, end } = buffer.lines.range(span);
        let kind = match fold {
            Fold::Comments => Some(FoldingRangeKind::Comment),
            Fold::Imports => Some(FoldingRangeKind::Imports),
            Fold::Block | Fold::Assertions => None,
        };
        FoldingRange { start_line: start.line, end_line: end.line, kind, ..FoldingRange::default() }
    };
    analysis.folds().into_iter().map(range).collect()
}
