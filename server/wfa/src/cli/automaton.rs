//! The commands that work on one automaton.

use std::path::PathBuf;
use std::sync::Arc;

use clap::Args;
use wfa_analysis::{Analysis, Form, Limits, describe_obstacle, describe_reason, describe_run};
use wfa_automata::{Combine, Reason, Study, Verdict};
use wfa_syntax::{Automaton, notation};

use super::{Status, Stop, check, files};

#[derive(Args)]
pub(super) struct Choice {
    /// A .wfa file, or - for standard input
    file: PathBuf,
    /// Which automaton, if the file has several
    #[arg(long)]
    name: Option<String>,
}

#[derive(Args)]
pub(super) struct Target {
    #[command(flatten)]
    choice: Choice,
    /// Write to this file, and not to standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

impl Choice {
    fn load(&self, limits: Limits) -> Result<(Analysis, Automaton, Study), Stop> {
        let (analysis, path) = (Analysis::new(files::read(&self.file)?, limits), self.file.display().to_string());
        let document = analysis.document();
        let broken = || {
            let errors: Vec<_> = document.problems().iter().filter(|problem| problem.is_error()).cloned().collect();
            anstream::eprint!("{}", check::render(&path, document.text(), &errors));
            (Status::Failed, format!("{path} has no such automaton that is free of errors"))
        };
        let wanted = |automaton: &&Automaton| self.name.as_ref().is_none_or(|name| *name == automaton.name);
        let automaton = match document.automata().iter().filter(wanted).collect::<Vec<_>>()[..] {
            [only] => only.clone(),
            _ if document.automata().is_empty() => return Err(broken()),
            _ => {
                let names: Vec<_> =
                    document.automata().iter().map(|automaton| notation::name(&automaton.name)).collect();
                return Err((Status::Usage, format!("{path}: use --name to pick one of {}", names.join(", "))));
            }
        };
        let study = Study::new(automaton.model.clone().ok_or_else(broken)?);
        Ok((analysis, automaton, study))
    }
}

fn unknown(reason: Reason) -> Stop {
    (if matches!(reason, Reason::Invalid(_)) { Status::Failed } else { Status::Undecided }, describe_reason(reason))
}

pub(super) fn construct(Target { choice, output }: &Target, wanted: Form, limits: Limits) -> Result<Status, Stop> {
    let (analysis, automaton, study) = choice.load(limits)?;
    let (model, name) = (study.model(), notation::name(&automaton.name));
    let form = match wanted.of(&study, &limits.budget(Arc::default())) {
        Verdict::Yes(form) => form,
        Verdict::No(obstacle) => {
            let kind = if wanted == Form::Unambiguous { "unambiguous" } else { "deterministic" };
            return Err((
                Status::Failed,
                format!("{name} has no {kind} form. {}", describe_obstacle(model, &obstacle)),
            ));
        }
        Verdict::Unknown(reason) => return Err(unknown(reason)),
    };
    if form.combined {
        let kept = if model.combine() == Combine::Max { "maximum" } else { "minimum" };
        anstream::eprintln!("wfa: the weights of {name} are not functional; the result keeps each word's {kept}");
    }
    let text = analysis.print(&automaton.name, &automaton, model, &form);
    output.as_ref().map_or_else(|| files::print(&text), |path| files::replace(path, &text)).map(|()| Status::Fine)
}

pub(super) fn eval(choice: &Choice, letters: &[String], limits: Limits) -> Result<Status, Stop> {
    let (_, _, study) = choice.load(limits)?;
    let model = study.model();
    let number = |letter: &String| {
        let composed: String = unicode_normalization::UnicodeNormalization::nfc(letter.as_str()).collect();
        model.letters().find(&composed).unwrap_or_else(|| {
            anstream::eprintln!("wfa: no transition reads `{}`", notation::name(letter));
            u32::MAX
        })
    };
    let word: Vec<u32> = letters.iter().map(number).collect();
    let evaluation = study.evaluate(&word, &limits.budget(Arc::default())).map_err(unknown)?;
    let values: Vec<String> = evaluation.values.iter().map(|value| notation::weight(model, value)).collect();
    let mut text = if values.is_empty() { "undefined".into() } else { values.join(" or ") } + "\n";
    for (run, value) in &evaluation.runs {
        text += &format!("  {} by {}\n", notation::weight(model, value), describe_run(model, run));
    }
    text += if evaluation.more_runs { "  and further runs\n" } else { "" };
    files::print(&text).map(|()| Status::Fine)
}
