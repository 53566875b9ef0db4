//! Code actions in the protocol's form.

use std::path::Path;

use lsp_types::{
    CodeAction, CodeActionDisabled, CodeActionKind, CreateFile, DocumentChangeOperation, DocumentChanges, OneOf,
    OptionalVersionedTextDocumentIdentifier, Range, ResourceOp, TextDocumentEdit, TextEdit, Url, WorkspaceEdit,
};
use serde::{Deserialize, Serialize};
use wfa_analysis::{Change, Form, Rewrite};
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
    pub(super) form: Form,
    pub(super) copy: bool,
}

pub(super) fn list(buffer: &Buffer, range: Range, abilities: Abilities, budget: &Budget) -> Vec<CodeAction> {
    let start = buffer.offset(range.start);
    let actions =
        buffer.analysis.actions(Span::new(start, buffer.offset(range.end).max(start))).into_iter().map(|action| {
            let (kind, is_preferred) = (Some(CodeActionKind::QUICKFIX), Some(action.preferred));
            let mut result = CodeAction { title: action.title, kind, is_preferred, ..CodeAction::default() };
            match action.rewrite {
                Ok(Rewrite::Construct { offset, form, copy }) if abilities.lazy_edits => {
                    let deferred = Deferred { uri: buffer.uri.clone(), version: buffer.version, offset, form, copy };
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
    let file = buffer.uri.to_file_path().ok().filter(|_| abilities.new_files && buffer.uri.scheme() == "file");
    let edit = match buffer.analysis.edit(rewrite, file.is_some(), budget)? {
        Change::Edit(edit) => edit,
        Change::NewFile(text) => {
            return file.and_then(|file| new_file(&file, text)).ok_or("No file can be made here.".into());
        }
    };
    let edit = TextEdit::new(buffer.range(edit.span), edit.text);
    if !abilities.versioned_edits {
        return Ok(WorkspaceEdit::new([(buffer.uri.clone(), vec![edit])].into()));
    }
    let text_document = OptionalVersionedTextDocumentIdentifier::new(buffer.uri.clone(), buffer.version);
    let changes = DocumentChanges::Edits(vec![TextDocumentEdit { text_document, edits: vec![OneOf::Left(edit)] }]);
    Ok(WorkspaceEdit { document_changes: Some(changes), ..WorkspaceEdit::default() })
}

/// Creates `model.det.wfa` beside `model.wfa`, or the first free name after it.
fn new_file(beside: &Path, text: String) -> Option<WorkspaceEdit> {
    let names = (1..1000).map(|number| if number == 1 { "det.wfa".into() } else { format!("det{number}.wfa") });
    let uri = Url::from_file_path(names.map(|name| beside.with_extension(name)).find(|path| !path.exists())?).ok()?;
    let create = ResourceOp::Create(CreateFile { uri: uri.clone(), options: None, annotation_id: None });
    let text_document = OptionalVersionedTextDocumentIdentifier { uri, version: None };
    let fill = TextDocumentEdit { text_document, edits: vec![OneOf::Left(TextEdit::new(Range::default(), text))] };
    let changes = vec![DocumentChangeOperation::Op(create), DocumentChangeOperation::Edit(fill)];
    Some(WorkspaceEdit { document_changes: Some(DocumentChanges::Operations(changes)), ..WorkspaceEdit::default() })
}
