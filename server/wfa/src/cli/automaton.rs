//! The commands that work on one automaton.

use std::io::{self, Write};
use std::path::PathBuf;
use std::sync::Arc;

use clap::{Args, ValueEnum};
use unicode_normalization::UnicodeNormalization;
use wfa_analysis::{Audience, Export, Form, Target, describe_obstacle, describe_reason, describe_run, files};
use wfa_automata::{Budget, Combine, Obstacle, Reason, Study, Verdict};
use wfa_syntax::{Problem, closest, line_ending, notation};

use super::input::{self, Flags};
use super::output::{self, Draft, Sink};
use super::{Status, Stop, excerpts, progress};

#[derive(Args)]
pub(super) struct Choice {
    /// A file, or - for standard input
    file: PathBuf,
    /// Which automaton, if the file has several
    #[arg(long)]
    name: Option<String>,
}

#[derive(Args)]
pub(super) struct Order {
    #[command(flatten)]
    choice: Choice,
    /// The format to write
    #[arg(long, value_enum, value_name = "FORMAT", default_value_t = To::Wfa)]
    to: To,
    /// Write to this file, and not to standard output; for att, with the symbol tables beside it
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum To {
    Wfa,
    Att,
    Dot,
    Tikz,
}

impl Choice {
    /// Shows what went wrong in reading the file, and how anything ambiguous was taken.
    fn load(&self, flags: &Flags) -> Result<Export, Stop> {
        let (mut workspace, path) = (flags.workspace(Audience::Terminal)?, self.file.display().to_string());
        let analysis = progress::during(|| format!("Reading {path}"), || input::load(&mut workspace, &self.file))?;
        let show = |wanted: fn(&Problem) -> bool| {
            let mut problems: Vec<_> = analysis.reading_problems().filter(|it| wanted(it)).cloned().collect();
            problems.sort_by_key(|problem| problem.span);
            output::complain(&excerpts::render(&path, analysis.document().text(), &problems));
        };
        show(|problem| !problem.is_error() && problem.code != "duplicate-transition");
        let broken = || {
            show(Problem::is_error);
            let has_errors = analysis.reading_problems().any(Problem::is_error);
            (
                Status::Failed,
                format!("{path}: {}", if has_errors { "mend the errors first" } else { "it has no automaton" }),
            )
        };
        let (all, own) = (Vec::from_iter(analysis.automata()), analysis.document().automata().len());
        let wanted: Option<String> = self.name.as_ref().map(|name| name.nfc().collect());
        let (name, automaton, document) = match all.iter().find(|(name, ..)| Some(*name) == wanted.as_deref()) {
            Some(&named) => named,
            None if all.is_empty() => return Err(broken()),
            None if wanted.is_none() && (own == 1 || all.len() == 1) => all[0],
            None => {
                let names: Vec<_> = all.iter().map(|(name, ..)| notation::name(name)).take(50).collect();
                return Err((Status::Usage, format!("{path}: use --name to pick one of {}", names.join(", "))));
            }
        };
        Export::new(name, automaton, line_ending(document.text())).ok_or_else(broken)
    }
}

fn budget(flags: &Flags) -> Budget {
    flags.settings(Audience::Terminal).limits.budget(Arc::default())
}

fn unknown(reason: Reason) -> Stop {
    (if matches!(reason, Reason::Invalid(_)) { Status::Failed } else { Status::Undecided }, describe_reason(reason))
}

/// Writes the automaton, in the `wanted` form if there is one.
pub(super) fn write(order: &Order, wanted: Option<Form>, flags: &Flags) -> Result<Status, Stop> {
    let mut export = order.choice.load(flags)?;
    if let Some(wanted) = wanted {
        export = construct(export, wanted, &budget(flags))?;
    }
    let target = match order.to {
        To::Att => return write_att(order, &export, &budget(flags)),
        To::Wfa => Target::Wfa,
        To::Dot => Target::Dot,
        To::Tikz => Target::Tikz,
    };
    if target == Target::Wfa && order.output.iter().any(|it| files::format_by_name(it) == Some(wfa_syntax::Format::Att))
    {
        output::note("the result is in the .wfa language; `--to att` writes AT&T text");
    }
    order.deliver(|out| export.write(target, out))?.map_or(Ok(()), Draft::commit).map(|()| Status::Fine)
}

fn construct(export: Export, wanted: Form, budget: &Budget) -> Result<Export, Stop> {
    let (model, name) = (&export.model, notation::name(&export.name));
    let kind = if wanted == Form::Unambiguous { "unambiguous" } else { "deterministic" };
    let study = Study::new(model.clone());
    let build = || wanted.of(&study, budget);
    let form = match progress::during(|| format!("Building the {kind} form of {name}"), build) {
        Verdict::Yes(form) => form,
        Verdict::No(obstacle) => {
            return Err((
                Status::Failed,
                format!("{name} has no {kind} form. {}", describe_obstacle(model, &obstacle)),
            ));
        }
        Verdict::Unknown(reason @ Reason::Open(_)) => {
            let drift = (wanted != Form::Unambiguous).then(|| study.twinned(budget).no()).flatten();
            let two_values = study.functional(budget).no().map(|it| Obstacle::NotFunctional(Box::new(it)));
            let causes = two_values.into_iter().chain(drift.map(|it| Obstacle::NotTwinned(Box::new(it))));
            let lines = causes.map(|cause| format!("\n  {}", describe_obstacle(model, &cause)));
            return Err((Status::Undecided, describe_reason(reason) + &String::from_iter(lines)));
        }
        Verdict::Unknown(reason) => return Err(unknown(reason)),
    };
    if form.combined {
        let kept = if model.combine() == Combine::Max { "maximum" } else { "minimum" };
        output::note(format!("the weights of {name} are not functional; the result keeps each word's {kept}"));
    }
    Ok(export.replaced_by(&form))
}

impl Order {
    /// To standard output, or to a draft of the file.
    fn deliver(&self, write: impl FnOnce(&mut Sink<'_>) -> io::Result<()>) -> Result<Option<Draft>, Stop> {
        match self.output.as_ref().filter(|path| !input::is_standard_input(path)) {
            Some(path) => Draft::of(path, write).map(Some),
            None => output::stream(write).map(|_| None),
        }
    }
}

fn write_att(order: &Order, export: &Export, budget: &Budget) -> Result<Status, Stop> {
    let (writer, mut rounded) = (export.att(budget).map_err(|reason| (Status::Failed, reason))?, 0);
    let main = order.deliver(|out| writer.write(out).map(|count| rounded = count))?;
    let (mut drafts, mut names) = (Vec::new(), Vec::new());
    if let Some(path) = order.output.as_ref().filter(|_| main.as_ref().is_some_and(Draft::is_file)) {
        for (side, table) in writer.tables().into_iter().enumerate() {
            let mut places = files::table_beside(path, side);
            let Some(table) = table else {
                if let Some(stale) = places.iter().find(|place| place.exists()) {
                    let (stale, path) = (stale.display(), path.display());
                    output::note(format!("warning: {stale} was not written for {path}, but will be read as its table"));
                }
                continue;
            };
            let place = places.swap_remove(0);
            drafts.push(Draft::of(&place, |out| out.write_all(table.as_bytes()))?);
            names.push(format!("--{}symbols={}", ["i", "o"][side], place.display()));
        }
    }
    drafts.into_iter().chain(main).try_for_each(Draft::commit)?;
    if !names.is_empty() {
        let acceptor = if writer.is_acceptor() { "--acceptor " } else { "" };
        output::note(format!("compile it with `fstcompile {acceptor}{}`", names.join(" ")));
    } else if writer.needs_tables() {
        output::note("warning: without symbol tables, a label here would be taken for ε; -o writes them");
    }
    if rounded > 0 {
        let weights = if rounded == 1 { "1 weight has".into() } else { format!("{rounded} weights have") };
        output::note(format!("warning: {weights} no finite decimal form, and had to be rounded"));
    }
    Ok(Status::Fine)
}

pub(super) fn eval(choice: &Choice, letters: &[String], flags: &Flags) -> Result<Status, Stop> {
    let study = Study::new(choice.load(flags)?.model);
    let model = study.model();
    let number = |letter: &String| {
        model.letters().find(&letter.nfc().collect::<String>()).unwrap_or_else(|| {
            let similar =
                closest(letter, model.letters().iter()).map(|it| format!("; did you mean `{}`?", notation::name(it)));
            output::note(format!("no transition reads `{}`{}", notation::name(letter), similar.unwrap_or_default()));
            u32::MAX
        })
    };
    let word: Vec<u32> = letters.iter().map(number).collect();
    let evaluation = study.evaluate(&word, &budget(flags)).map_err(unknown)?;
    let values: Vec<String> = evaluation.values.iter().map(|value| notation::weight(model, value)).collect();
    let mut text = if values.is_empty() { "undefined".into() } else { values.join(" or ") } + "\n";
    for (run, value) in &evaluation.runs {
        text += &format!("  {} by {}\n", notation::weight(model, value), describe_run(model, run));
    }
    text += if evaluation.more_runs { "  and further runs\n" } else { "" };
    output::print(text).map(|_| Status::Fine)
}
