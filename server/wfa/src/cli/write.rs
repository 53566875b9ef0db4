//! The commands that write an automaton: `convert`, `determinize`, `minimize` and `disambiguate`.

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use wfa_analysis::{Export, Form, Output, Target, files};
use wfa_automata::Combine;
use wfa_syntax::{AttWriter, Code, Format, Rounding, Tool, notation};

use super::choice::{Choice, Source, note_losses};
use super::draft::{self, Draft};
use super::flags::Flags;
use super::output::{self, Sink};
use super::status::{Status, Stop, refused, trouble};
use super::{input, progress, tables};

#[derive(Args)]
pub(super) struct Order {
    #[command(flatten)]
    choice: Choice,
    #[command(flatten)]
    destination: Destination,
}

#[derive(Args)]
pub(super) struct Destination {
    /// The format to write; att is OpenFst's text, and fst its binary [default: wfa]
    #[arg(long, value_name = "FORMAT", value_parser = outputs())]
    to: Option<Output>,
    /// Write to this file, and not to standard output; for att and k2, with the symbol tables beside it
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

#[derive(Args)]
pub(super) struct FormOrder {
    #[command(flatten)]
    order: Order,
    /// Of a transducer's outputs for a word, keep only one with the best weight
    #[arg(long)]
    best: bool,
}

fn outputs() -> impl TypedValueParser<Value = Output> {
    let find = |name: String| Output::named().find(|(known, _)| *known == name).expect("it is a possible value").1;
    PossibleValuesParser::new(Output::named().map(|(name, _)| name)).map(find)
}

pub(super) fn convert(order: &Order, flags: &Flags) -> Result<Status, Stop> {
    let (export, source) = order.load(flags)?;
    order.destination.write(export, &mut Vec::from_iter(source), flags)
}

pub(super) fn construct(FormOrder { order, best }: &FormOrder, form: Form, flags: &Flags) -> Result<Status, Stop> {
    let (export, source) = order.load(flags)?;
    let name = notation::name(&export.name).into_owned();
    let describe = || format!("Building the {} form of {name}", form.adjective());
    let build = || match best {
        true => export.in_best_form(form, &flags.budget()),
        false => export.in_form(form, &flags.budget()).map(|export| (export, None)),
    };
    let (export, ties) = progress::during(describe, build).map_err(refused)?;
    if let Some(ties) = ties {
        output::note(format!("the result keeps each word's best output. {ties}"));
    } else if export.has_combined_runs() {
        let kept = if export.model.combine() == Combine::Max { "maximum" } else { "minimum" };
        output::note(format!("the weights of {name} are not functional; the result keeps each word's {kept}"));
    }
    order.destination.write(export, &mut Vec::from_iter(source), flags)
}

impl Order {
    /// Loads the chosen automaton. Its `Source` holds the whole file in memory, so the `Source` is returned only if
    /// the result comes with symbol tables, which could harm an input.
    fn load(&self, flags: &Flags) -> Result<(Export, Option<Source>), Stop> {
        self.destination.check()?;
        let (export, mut source) = self.choice.load(flags)?;
        self.destination.spare(&mut source)?;
        note_losses(&export);
        let may_harm = self.destination.output.is_some() && matches!(self.destination.format(), Output::Text(_));
        Ok((export, may_harm.then_some(source)))
    }
}

impl Destination {
    pub(super) fn check(&self) -> Result<(), Stop> {
        if self.format() == Output::Fst && self.file().is_none() && io::stdout().is_terminal() {
            return Err((Status::Usage, "--to fst writes binary data; give -o FILE, or pipe it on".into()));
        }
        Ok(())
    }

    /// Fails if replacing the output file would damage `source`.
    pub(super) fn spare(&self, source: &mut Source) -> Result<(), Stop> {
        let Some(path) = self.file() else { return Ok(()) };
        source.objection_to_replacing(path, self.to.is_some()).map_or(Ok(()), |why| Err(trouble(path, why)))
    }

    fn format(&self) -> Output {
        self.to.unwrap_or(Output::Own(Target::Wfa))
    }

    /// Writes `export` to this destination. `sources` are the files that `export` comes from, and are checked so that
    /// the result's symbol tables do them no harm.
    pub(super) fn write(&self, export: Export, sources: &mut [Source], flags: &Flags) -> Result<Status, Stop> {
        let is_reported = export.losses().iter().any(|loss| loss.code == Code::AcceptsNothing);
        if !is_reported && export.model.edges().iter().rev().all(|edge| edge.target().is_some()) {
            output::note("warning: the result accepts no word");
        }
        let export = export.prepared(self.format(), &flags.budget()).map_err(refused)?;
        match self.format() {
            Output::Own(target) => self.write_own(&export, target),
            Output::Text(tool) => self.write_text(&export.text_for(tool).map_err(refused)?, tool, sources),
            _ => self.write_fst(&export),
        }
        .map(|()| Status::Fine)
    }

    fn file(&self) -> Option<&Path> {
        self.output.as_deref().filter(|path| !input::is_standard_input(path) && draft::descriptor(path) != Some(1))
    }

    /// Lets `write` write to standard output, or to a draft of the output file, which the caller must commit.
    fn deliver(&self, write: impl FnOnce(&mut Sink<'_>) -> io::Result<()>) -> Result<Option<Draft>, Stop> {
        match self.file() {
            Some(path) => Draft::of(path, write).map(Some),
            // Other tools' formats have no escapes, so a symbol could send control codes to the terminal.
            None if io::stdout().is_terminal() => {
                let mut bytes = Vec::new();
                output::fill(&mut bytes, write).expect("writing to memory succeeds");
                output::print(String::from_utf8_lossy(&bytes)).map(|_| None)
            }
            None => output::stream(write).map(|_| None),
        }
    }

    fn write_own(&self, export: &Export, target: Target) -> Result<(), Stop> {
        match self.file().filter(|_| target == Target::Wfa) {
            Some(path) if files::format_by_name(path) == Some(Format::Att) => {
                output::note("the result is in the .wfa language; `--to att` writes AT&T text");
            }
            Some(path) if files::is_binary_by_name(path) => {
                output::note("the result is in the .wfa language; `--to fst` writes binary OpenFst");
            }
            _ => {}
        }
        Draft::commit(self.deliver(|out| export.write(target, out))?)
    }

    fn write_fst(&self, export: &Export) -> Result<(), Stop> {
        let (writer, mut rounding) = (export.fst().map_err(refused)?, Rounding::default());
        Draft::commit(self.deliver(|out| writer.write(out).map(|noted| rounding = noted))?)?;
        note_weights(writer.negates(), Tool::OpenFst, &rounding);
        Ok(())
    }

    fn write_text(&self, writer: &AttWriter<'_>, tool: Tool, sources: &mut [Source]) -> Result<(), Stop> {
        let mut rounding = Rounding::default();
        let main = self.deliver(|out| writer.write_noting(out).map(|noted| rounding = noted))?;
        let path = self.file().filter(|_| main.as_ref().is_some_and(Draft::is_file));
        let (places, tables) = path.map(|path| tables::draft(writer, path, sources)).transpose()?.unwrap_or_default();
        let places = Vec::from_iter(
            ["i", "o"].into_iter().zip(places).filter_map(|(side, place)| Some((side, output::path(&place?)))),
        );
        Draft::commit(tables.into_iter().chain(main))?;
        if !places.is_empty() && tool == Tool::OpenFst {
            let acceptor = if writer.is_acceptor() { "--acceptor " } else { "" };
            let flags = Vec::from_iter(places.iter().map(|(side, place)| format!("--{side}symbols={place}")));
            output::note(format!("compile it with `fstcompile {acceptor}{}`", flags.join(" ")));
        } else if !places.is_empty() {
            output::note(format!(
                "the labels' names are in {}",
                Vec::from_iter(places.into_iter().map(|it| it.1)).join(" and ")
            ));
        } else if writer.needs_tables() {
            output::note("warning: without symbol tables, a label here would be taken for ε; -o writes them");
        } else if tool.has_scores() && writer.tables().iter().any(Option::is_some) {
            output::note("warning: k2's labels are numbers, and their names are lost; -o writes symbol tables");
        }
        if let Some(symbol) = writer.split_symbol() {
            output::note(format!(
                "{} splits a symbol outside `<…>`, such as `{symbol}`, into its letters",
                tool.title()
            ));
        }
        note_weights(writer.negates(), tool, &rounding);
        Ok(())
    }
}

fn note_weights(negates: bool, tool: Tool, Rounding { decimals, floats, examples, .. }: &Rounding) {
    if negates {
        let (from, to) = if tool.has_scores() { ("costs", "scores") } else { ("scores", "costs") };
        output::note(format!("the {from} were negated to give {to}, so that the best run stays the best"));
    }
    if *decimals > 0 {
        let weights = if *decimals == 1 { "1 weight has".into() } else { format!("{decimals} weights have") };
        output::note(format!("warning: {weights} no finite decimal form, and had to be rounded"));
    }
    if *floats > 0 {
        let weights = if *floats == 1 { "1 weight does".into() } else { format!("{floats} weights do") };
        let example = |(weight, float): &(wfa_automata::Rational, String)| format!("{} becomes {float}", short(weight));
        let examples = Vec::from_iter(examples.iter().map(example)).join(", and ");
        output::note(format!("warning: {weights} not survive {}'s 32-bit floats: {examples}", tool.title()));
    }
}

/// A weight as a decimal, with an exponent in place of many zeros.
fn short(weight: &wfa_automata::Rational) -> String {
    let decimal = weight.to_decimal().unwrap_or_else(|| weight.to_string());
    let digits = decimal.trim_end_matches('0');
    match decimal.len() - digits.len() {
        zeros @ 9.. if weight.is_integer() => format!("{digits}e{zeros}"),
        _ => decimal,
    }
}
