//! Code actions in the protocol's form.

use lsp_types::{
    CodeAction, CodeActionDisabled, CodeActionKind, DocumentChanges, OneOf, OptionalVersionedTextDocumentIdentifier,
    Range, TextDocumentEdit, TextEdit, Url, WorkspaceEdit,
};
use serde::{Deserialize, Serialize};
use wfa_analysis::Rewrite;
use wfa_automata::Budget;
use wfa_syntax::Span;

use super::buffer::Buffer;
use super::state::Abilities;

/// What a lazy action remembers.
#[derive(Serialize, Deserialize)]
pub(super) struct Deferred {
    pub(super) uri: Url,
    pub(super) version: i32,
    pub(super) offset: u32,
    pub(super) copy: bool,
}

pub(super) fn list(buffer: &Buffer, range: Range, abilities: Abilities, budget: &Budget) -> Vec<CodeAction> {
    let start = buffer.offset(range.start);
    let actions =
        buffer.analysis.actions(Span::new(start, buffer.offset(range.end).max(start))).into_iter().map(|action| {
            let (kind, is_preferred) = (Some(CodeActionKind::QUICKFIX), Some(action.preferred));
            let mut result = CodeAction { title: action.title, kind, is_preferred, ..CodeAction::default() };
            match action.rewrite {
                Ok(Rewrite::Determinize { offset, copy }) if abilities.lazy_edits => {
                    let deferred = Deferred { uri: buffer.uri.clone(), version: buffer.version, offset, copy };
                    result.data = serde_json::to_value(deferred).ok();
                }
                rewrite => match rewrite.and_then(|rewrite| edit(buffer, rewrite, abilities, budget)) {
                    Ok(edit) => result.edit = Some(edit),
                    Err(reason) => result.disabled = Some(CodeActionDisabled { reason }),
                },
            }
            result
        });
    actions.filter(|action| abilities.disabled_actions || action.disabled.is_none()).collect()
}

pub(super) fn edit(
    buffer: &Buffer,
    rewrite: Rewrite,
    abilities: Abilities,
    budget: &Budget,
) -> Result<WorkspaceEdit, String> {
    let edit = buffer.analysis.edit(rewrite, budget)?;
    let edit = TextEdit::new(buffer.range(edit.span), edit.text);
    if !abilities.versioned_edits {
        return Ok(WorkspaceEdit::new([(buffer.uri.clone(), vec![edit])].into()));
    }
    let text_document = OptionalVersionedTextDocumentIdentifier::new(buffer.uri.clone(), buffer.version);
    let changes = DocumentChanges::Edits(vec![TextDocumentEdit { text_document, edits: vec![OneOf::Left(edit)] }]);
    Ok(WorkspaceEdit { document_changes: Some(changes), ..WorkspaceEdit::default() })
}
