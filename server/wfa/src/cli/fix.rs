//! `wfa fix`.

use std::io::Write;
use std::path::{Path, PathBuf};

use clap::Args;
use unicode_normalization::UnicodeNormalization;
use wfa_analysis::{Analysis, Audience, Repair, Workspace, files};
use wfa_syntax::{Automaton, Code, Edit, Problem, SymbolTable, notation};

use super::draft::Draft;
use super::flags::Flags;
use super::status::{Status, Stop, trouble};
use super::{check, input, output, progress};

#[derive(Args)]
pub(super) struct Options {
    /// The file to change
    file: PathBuf,
    /// Which repair, if there are several; without this they are listed
    #[arg(long, value_name = "N")]
    repair: Option<usize>,
    /// Repair only this automaton, if the file has several
    #[arg(long)]
    name: Option<String>,
}

pub(super) fn run(Options { file, repair, name }: &Options, flags: &Flags) -> Result<Status, Stop> {
    if input::is_stream(file) {
        return Err(trouble(file, "only a file can be repaired"));
    }
    let mut workspace = flags.workspace(Audience::Terminal)?;
    let analysis = progress::during(|| format!("Reading {}", file.display()), || input::load(&mut workspace, file))?;
    flags.require_constants(workspace.declared_constants())?;
    // If the file may have been misread, a repair could damage it.
    if let Some(problem) = analysis.reading_problems().find(|it| it.is_error() || it.code == Code::AmbiguousInput) {
        return Err((Status::Failed, format!("{}: settle this first: {}", file.display(), problem.message)));
    }
    for problem in analysis.reading_problems().filter(|it| it.code == Code::ReadAs) {
        output::note(format!("{}: {}", output::path(file), problem.message));
    }
    let wanted = chosen_automata(&analysis, file, name.as_deref())?;
    let owner = |fault: &Problem| wanted.iter().find(|it| it.block.cover(it.header).touches(fault.span.start));
    check::finish_jobs(file, &analysis, false);
    let mut faults = analysis.diagnostics();
    faults.retain(|problem| problem.code == Code::NonFunctional || problem.code == Code::NotTwinned);
    faults.retain(|fault| owner(fault).is_some());
    let repairs = progress::during(|| "Checking repairs".into(), || repairs(&analysis, &faults, flags));
    let chosen = match (repair, &repairs[..]) {
        (_, []) if faults.is_empty() => return output::print("nothing to repair\n").map(|_| Status::Fine),
        (_, []) => {
            let needed = faults.iter().find_map(|fault| analysis.needed_for_repair(fault, &flags.budget()));
            let barred = faults.iter().find_map(|fault| owner(fault)?.dialect()?.why_no_disambiguation_symbols());
            let barred = barred.map(|why| format!("\nDisambiguation symbols are not added, because {why}."));
            let none = || format!("no repair was found; `wfa check` shows the faults{}", barred.unwrap_or_default());
            let why = needed.map_or_else(none, String::from);
            return Err((Status::Failed, format!("{}: {why}", output::path(file))));
        }
        // Disambiguation symbols change no value, so they are added without asking. Among several changes of weight the
        // user must choose, since only the author knows which weight is wrong.
        (None, [first, others @ ..]) if others.is_empty() || first.keeps_values => Some(first),
        (number, all) => number.and_then(|number| all.get(number.checked_sub(1)?)),
    };
    let Some(chosen) = chosen else {
        let list =
            String::from_iter((1..).zip(&repairs).map(|(number, repair)| format!("\n  {number}. {}", repair.title)));
        return Err((Status::Usage, format!("{}: choose a repair with --repair N{list}", file.display())));
    };
    let table = flags.tables[0].as_ref().and_then(|table| workspace.table(&files::identity(table)));
    apply(chosen, analysis.path(), table.as_deref(), &mut workspace)?;
    output::print(format!("{}: {}\n", file.display(), chosen.title)).map(|_| Status::Fine)
}

/// The file's own automata, or only the one called `name`.
fn chosen_automata<'a>(analysis: &'a Analysis, file: &Path, name: Option<&str>) -> Result<Vec<&'a Automaton>, Stop> {
    let (all, name) = (analysis.document().automata(), name.map(|name| String::from_iter(name.nfc())));
    let chosen = Vec::from_iter(all.iter().filter(|it| name.as_ref().is_none_or(|name| it.name == *name)));
    if chosen.is_empty() && name.is_some() {
        let names = Vec::from_iter(all.iter().map(|it| notation::name(&it.name)).take(50));
        return Err(trouble(file, format!("use --name to pick one of {}", names.join(", "))));
    }
    Ok(chosen)
}

fn repairs(analysis: &Analysis, faults: &[Problem], flags: &Flags) -> Vec<Repair> {
    let (budget, mut repairs) = (flags.budget(), Vec::<Repair>::new());
    for repair in faults.iter().flat_map(|fault| analysis.repairs(fault, &budget)) {
        if repairs.iter().all(|known| known.title != repair.title) {
            repairs.push(repair);
        }
    }
    repairs
}

/// Writes `repair` to its files. No file is replaced until all the drafts are on disk. The symbol table is replaced
/// first, because its new symbols do no harm if replacing the automaton then fails. `table` is the table of
/// inputs that the user has named.
fn apply(repair: &Repair, path: &Path, table: Option<&SymbolTable>, workspace: &mut Workspace) -> Result<(), Stop> {
    let mut drafts = Vec::new();
    for edits in repair.edits.chunk_by(|a, b| a.0.path == b.0.path).rev() {
        let (place, edits) =
            (&edits[0].0, Vec::from_iter(edits.iter().map(|(place, text)| Edit::new(place.span, text))));
        let (text, encoding) = input::read(&place.path)?;
        if text != *place.text {
            return Err(trouble(&place.path, "it has changed meanwhile"));
        }
        let bytes = encoding
            .encode(&Edit::apply(&edits, &text))
            .ok_or_else(|| trouble(&place.path, "its encoding cannot hold the repair"))?;
        drafts.push(Draft::of(&place.path, |out| out.write_all(&bytes))?);
    }
    if let Some(patch) = &repair.patch {
        let patch = table.map_or_else(|| patch.clone(), |table| patch.agreeing_with(table));
        let bytes = patch.apply(&input::read_bytes(path)?).map_err(|cause| trouble(path, cause))?;
        if !workspace.poll().is_empty() {
            return Err(trouble(path, "it has changed meanwhile"));
        }
        drafts.push(Draft::of(path, |out| out.write_all(&bytes))?);
    }
    Draft::commit(drafts)
}
