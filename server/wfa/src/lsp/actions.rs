//! Code actions in the protocol's form.

use std::path::Path;

use lsp_types::*;
use serde::{Deserialize, Serialize};
use wfa_analysis::{Effect, Offer, Place, Repair, Rewriting, Rewritten, files};
use wfa_automata::Budget;
use wfa_syntax::Edit;

use super::abilities::{Abilities, OPEN, TELL};
use super::buffer::{Buffer, Snapshot, file_of};
use super::lines::Lines;
use super::printout;
use super::state::Shared;

/// What a lazy action remembers.
#[derive(Serialize, Deserialize)]
pub(super) struct Deferred {
    pub(super) uri: Url,
    pub(super) version: i32,
    pub(super) rewrite: Rewriting,
}

pub(super) fn list(snapshot: &Snapshot, range: Range, abilities: Abilities, budget: &Budget) -> CodeActionResponse {
    let Snapshot { buffer, analysis } = snapshot;
    let action = |Offer { title, preferred, effect }| {
        let (kind, is_preferred) = (Some(CodeActionKind::QUICKFIX), Some(preferred));
        let mut action = CodeAction { title: title.clone(), kind, is_preferred, ..CodeAction::default() };
        match effect {
            Effect::Edits(edits) => action.edit = Some(within(buffer, edits, abilities)),
            Effect::Retry => action.command = Some(super::annotations::retry(title, &buffer.uri)),
            Effect::Disabled(reason) => action.disabled = Some(CodeActionDisabled { reason }),
            Effect::Rewrite(rewrite) if abilities.lazy_edits => {
                action.data =
                    serde_json::to_value(Deferred { uri: buffer.uri.clone(), version: buffer.version, rewrite }).ok();
            }
            Effect::Rewrite(rewrite) => match work_out(snapshot, rewrite, abilities, budget) {
                Ok(worked_out) => (action.edit, action.command) = worked_out,
                Err(reason) => action.disabled = Some(CodeActionDisabled { reason }),
            },
        }
        action
    };
    let mut offers = analysis.offers(buffer.lines.span(range), budget);
    offers.retain(|offer| !buffer.is_printout || leaves_text_alone(&offer.effect));
    let mut actions = Vec::from_iter(offers.into_iter().map(action));
    actions.extend(actions.iter().find_map(why_not));
    actions.retain(|action| abilities.disabled_actions || action.disabled.is_none());
    actions.into_iter().map(Into::into).collect()
}

fn leaves_text_alone(effect: &Effect) -> bool {
    matches!(effect, Effect::Retry | Effect::Rewrite(Rewriting::Convert))
}

/// Editors leave a disabled action out of their menus, so its reason gets an action of its own.
fn why_not(action: &CodeAction) -> Option<CodeAction> {
    let (reason, (verb, rest)) = (&action.disabled.as_ref()?.reason, action.title.split_once(' ')?);
    let title = format!("Cannot {} {rest}: see why", verb.to_lowercase());
    let command = Some(Command::new(title.clone(), TELL.into(), Some(vec![reason.as_str().into()])));
    Some(CodeAction { title, kind: Some(CodeActionKind::QUICKFIX), command, ..CodeAction::default() })
}

/// The repairs that also change a symbol table.
pub(super) fn across_files(
    Snapshot { buffer, analysis }: &Snapshot,
    range: Range,
    shared: &Shared,
    abilities: Abilities,
    budget: &Budget,
) -> CodeActionResponse {
    let in_file = |edits: &[(Place, String)]| {
        let (path, lines) = (&edits[0].0.path, Lines::new(&edits[0].0.text));
        let file = if **path == buffer.path {
            OptionalVersionedTextDocumentIdentifier::new(buffer.uri.clone(), buffer.version)
        } else {
            let state = shared.lock();
            OptionalVersionedTextDocumentIdentifier {
                uri: state.uri(path)?,
                version: state.buffer_at(path).map(|it| it.version),
            }
        };
        Some((file, edits.iter().map(|(place, text)| lines.edit(Edit::new(place.span, text))).collect()))
    };
    let action = |Repair { title, edits, .. }| {
        let files: Option<Vec<_>> = edits.chunk_by(|a, b| a.0.path == b.0.path).map(in_file).collect();
        let edit = Some(workspace_edit(files?.into_iter(), abilities));
        Some(CodeAction { title, kind: Some(CodeActionKind::QUICKFIX), edit, ..CodeAction::default() }.into())
    };
    let repairs = (!buffer.is_printout).then(|| analysis.repairs_across_files(buffer.lines.span(range), budget));
    repairs.into_iter().flatten().filter_map(action).collect()
}

/// The edit, and the command that then shows a new file.
pub(super) fn work_out(
    Snapshot { buffer, analysis }: &Snapshot,
    rewrite: Rewriting,
    abilities: Abilities,
    budget: &Budget,
) -> Result<(Option<WorkspaceEdit>, Option<Command>), String> {
    let file = file_of(&buffer.uri).or_else(|| printout::file_of(&buffer.uri)).filter(|_| abilities.new_files);
    match analysis.rewrite(rewrite, file.is_some(), budget)? {
        Rewritten::Edit(_) if buffer.is_printout => Err("A binary file is shown read-only.".into()),
        Rewritten::Edit(edit) => Ok((Some(within(buffer, vec![edit], abilities)), None)),
        Rewritten::NewFile { infix, extension, text } => {
            let uri = file.and_then(|file| free_name(&file, infix, &extension)).ok_or("No file can be made here.")?;
            let open = Command::new("Open".into(), OPEN.into(), Some(vec![uri.as_str().into()]));
            Ok((Some(creation(uri, text)), abilities.shows_documents.then_some(open)))
        }
    }
}

fn within(buffer: &Buffer, edits: Vec<Edit>, abilities: Abilities) -> WorkspaceEdit {
    let file = OptionalVersionedTextDocumentIdentifier::new(buffer.uri.clone(), buffer.version);
    workspace_edit([(file, edits.into_iter().map(|edit| buffer.lines.edit(edit)).collect())].into_iter(), abilities)
}

/// With versions if the client takes them, so that it refuses an edit made for another text.
pub(super) fn workspace_edit(
    files: impl Iterator<Item = (OptionalVersionedTextDocumentIdentifier, Vec<TextEdit>)>,
    abilities: Abilities,
) -> WorkspaceEdit {
    if !abilities.versioned_edits {
        return WorkspaceEdit::new(files.map(|(file, edits)| (file.uri, edits)).collect());
    }
    let edits = files.map(|(text_document, edits)| TextDocumentEdit {
        text_document,
        edits: edits.into_iter().map(OneOf::Left).collect(),
    });
    WorkspaceEdit { document_changes: Some(DocumentChanges::Edits(edits.collect())), ..WorkspaceEdit::default() }
}

/// A name such as `model.det.wfa` beside `model.wfa`, or the first after it that is free.
fn free_name(beside: &Path, infix: &str, extension: &str) -> Option<Url> {
    let (stem, _) = files::split_name(beside);
    let numbers = [String::new()].into_iter().chain((2..1000).map(|number| number.to_string()));
    let mut paths = numbers.map(|number| beside.with_file_name(format!("{stem}{infix}{number}{extension}")));
    Url::from_file_path(paths.find(|path| !path.exists())?).ok()
}

fn creation(uri: Url, text: String) -> WorkspaceEdit {
    let create = ResourceOp::Create(CreateFile { uri: uri.clone(), options: None, annotation_id: None });
    let text_document = OptionalVersionedTextDocumentIdentifier { uri, version: None };
    let fill = TextDocumentEdit { text_document, edits: vec![OneOf::Left(TextEdit::new(Range::default(), text))] };
    let changes = vec![DocumentChangeOperation::Op(create), DocumentChangeOperation::Edit(fill)];
    WorkspaceEdit { document_changes: Some(DocumentChanges::Operations(changes)), ..WorkspaceEdit::default() }
}
