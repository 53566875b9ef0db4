//! Code actions in the protocol's form.

use std::path::Path;

use lsp_types::*;
use serde::{Deserialize, Serialize};
use serde_json::json;
use wfa_analysis::{Effect, Offer, Place, Repair, Rewriting, Rewritten, files};
use wfa_automata::Budget;
use wfa_syntax::Edit;

use super::abilities::{APPLY, Abilities, OPEN, QUICK_FIX, REWRITE, TELL};
use super::buffer::{Buffer, Snapshot, file_of};
use super::lines::Lines;
use super::printout;
use super::state::Shared;

/// The `data` of a code action whose edit is computed only when the client resolves the action.
#[derive(Serialize, Deserialize)]
pub(super) struct Deferred {
    pub(super) uri: Url,
    pub(super) version: i32,
    pub(super) rewrite: Rewriting,
}

/// The actions for a selection that are of a kind in `only`, or all if that is empty.
pub(super) fn list(
    snapshot: &Snapshot,
    (range, only): (Range, &[CodeActionKind]),
    shared: &Shared,
    abilities: Abilities,
    budget: &Budget,
) -> CodeActionResponse {
    let mut actions = Vec::new();
    if is_wanted(&QUICK_FIX, only) {
        actions.extend(across_files(snapshot, range, shared, abilities, budget));
    }
    if is_wanted(&QUICK_FIX, only) || is_wanted(&REWRITE, only) {
        actions.extend(offered(snapshot, (range, only), abilities, budget));
    }
    let in_clients_form =
        |action| if abilities.actions_as_commands { as_command(action).into() } else { action.into() };
    actions.into_iter().map(in_clients_form).collect()
}

/// Whether `only` asks for `kind`. Kinds form a tree, so `refactor` asks for `refactor.rewrite` too.
fn is_wanted(kind: &CodeActionKind, only: &[CodeActionKind]) -> bool {
    let lineage = format!("{}.", kind.as_str());
    only.is_empty() || only.iter().any(|it| it.as_str().is_empty() || lineage.starts_with(&format!("{}.", it.as_str())))
}

/// The kinds of code action that `offer` can be listed under, the usual kind first. `Effect::Disabled` does not say
/// what was disabled, so a disabled rewrite is recognized by its title.
fn kinds(offer: &Offer) -> Vec<CodeActionKind> {
    let starts = |words: &str| offer.title.starts_with(words);
    match offer.effect {
        _ if starts("Determinize ") || starts("Write ") => vec![QUICK_FIX, REWRITE],
        Effect::Rewrite(_) => vec![REWRITE],
        Effect::Disabled(_) if ["Add a determinized ", "Minimize ", "Disambiguate "].into_iter().any(starts) => {
            vec![REWRITE]
        }
        _ => vec![QUICK_FIX],
    }
}

fn as_command(action: CodeAction) -> Command {
    match action {
        CodeAction { title, command: Some(command), edit: None, .. } => Command { title, ..command },
        action => Command::new(action.title.clone(), APPLY.into(), Some(vec![json!(action)])),
    }
}

fn offered(
    snapshot: &Snapshot,
    (range, only): (Range, &[CodeActionKind]),
    abilities: Abilities,
    budget: &Budget,
) -> Vec<CodeAction> {
    let Snapshot { buffer, analysis } = snapshot;
    let action = |offer: Offer| {
        let kind = Some(kinds(&offer).into_iter().find(|kind| is_wanted(kind, only))?);
        let Offer { title, preferred, effect } = offer;
        let mut action =
            CodeAction { title: title.clone(), kind, is_preferred: Some(preferred), ..CodeAction::default() };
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
        Some(action)
    };
    let mut offers = analysis.offers(buffer.lines.span(range), budget);
    offers.retain(|offer| !buffer.is_printout || leaves_text_alone(&offer.effect));
    let mut actions = Vec::from_iter(offers.into_iter().filter_map(action));
    actions.extend(actions.iter().find_map(why_not));
    actions.retain(|action| abilities.disabled_actions || action.disabled.is_none());
    actions
}

fn leaves_text_alone(effect: &Effect) -> bool {
    matches!(effect, Effect::Retry | Effect::Rewrite(Rewriting::Convert))
}

/// For a disabled `action`, an enabled action that shows the reason. Editors leave disabled actions out of their menus,
/// so the user would otherwise never see the reason.
fn why_not(action: &CodeAction) -> Option<CodeAction> {
    let (reason, (verb, rest)) = (&action.disabled.as_ref()?.reason, action.title.split_once(' ')?);
    let title = format!("Cannot {} {rest}: see why", verb.to_lowercase());
    let command = Some(Command::new(title.clone(), TELL.into(), Some(vec![reason.as_str().into()])));
    Some(CodeAction { title, kind: action.kind.clone(), command, ..CodeAction::default() })
}

/// The code actions for the repairs that also change a symbol table.
fn across_files(
    Snapshot { buffer, analysis }: &Snapshot,
    range: Range,
    shared: &Shared,
    abilities: Abilities,
    budget: &Budget,
) -> Vec<CodeAction> {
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
        Some(CodeAction { title, kind: Some(QUICK_FIX), edit, ..CodeAction::default() })
    };
    let repairs = (!buffer.is_printout).then(|| analysis.repairs_across_files(buffer.lines.span(range), budget));
    repairs.into_iter().flatten().filter_map(action).collect()
}

/// Computes the edit for `rewrite`. If the edit creates a file, a command to open that file comes with it, for a client
/// that can show documents.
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

/// Collects the edits of `files` in one `WorkspaceEdit`. Versions are included if the client supports them, so that the
/// client refuses an edit made for an older text.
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

/// The URI for a new file, such as `model.det.wfa` beside `model.wfa`. If that name is taken, the first free name of
/// `model.det2.wfa`, `model.det3.wfa` and so on is used.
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
