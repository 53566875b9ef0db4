//! The output formats, and what each format can represent.

use std::io::{self, Write};

use wfa_automata::{Budget, Combine, Measure, Study};
use wfa_syntax::{AttWriter, FstWriter, Printer, Tool, write_dot, write_tikz};

use super::Export;
use super::refusal::{Cause, Refusal};

/// The `.wfa` language, and the two formats for drawings.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Target {
    Wfa,
    Dot,
    Tikz,
}

/// Any format that wfa can write.
#[derive(Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Output {
    /// The `.wfa` language or a drawing, written by [`Export::write`].
    Own(Target),
    /// AT&T text, written by [`Export::text_for`].
    Text(Tool),
    /// Binary OpenFst, written by [`Export::fst`].
    Fst,
}

impl Output {
    /// Lists every format with the name that selects it after `--to`.
    pub fn named() -> impl Iterator<Item = (&'static str, Self)> {
        let texts = Tool::all().filter_map(|tool| Some((tool.target()?, Self::Text(tool))));
        let others = [("fst", Self::Fst), ("dot", Self::Own(Target::Dot)), ("tikz", Self::Own(Target::Tikz))];
        [("wfa", Self::Own(Target::Wfa))].into_iter().chain(texts).chain(others)
    }
}

impl Export {
    /// Converts the model so that it keeps its meaning when written as `output`, or returns the reason why that format
    /// cannot hold it. For a drawing the model is unchanged, since a drawing shows the machine as it is written.
    pub fn prepared(mut self, output: Output, budget: &Budget) -> Result<Self, Refusal> {
        let tool = match output {
            Output::Own(Target::Dot | Target::Tikz) => return Ok(self),
            Output::Own(Target::Wfa) => None,
            Output::Text(tool) => Some(tool),
            Output::Fst => Some(Tool::OpenFst),
        };
        if output != Output::Fst && self.dialect.as_ref().is_some_and(|dialect| dialect.adds_runs()) {
            self.machine().meaning(budget)?.require_word_values(budget).map_err(|it| self.refusal(it))?;
        }
        match (tool.filter(|tool| tool.has_flags()), self.unexpanded.take()) {
            (Some(tool), Some(unexpanded)) => self.model = unexpanded.for_tool(tool, budget)?,
            (None, _) if self.dialect.as_ref().is_some_and(|it| it.has_wildcards()) => {
                return Err(Cause::Wildcards.into());
            }
            (None, Some(unexpanded)) => self.model = unexpanded.expand(&[], budget)?.model().clone(),
            (_, None) => {}
        }
        if tool.is_some_and(|tool| !tool.has_scores()) && self.needs_maximum(budget) {
            return Err(Cause::CombineMax.into());
        }
        Ok(self)
    }

    /// Writes the automaton to `out` in the format `target`. `out` should be buffered.
    pub fn write(&self, target: Target, out: &mut impl Write) -> io::Result<()> {
        let (name, model, line_ending) = (self.name.as_str(), &*self.model, self.line_ending);
        let legend = |state: u32| self.legend.get(state as usize)?.clone();
        match target {
            Target::Wfa => {
                let comments = (!self.legend.is_empty()).then_some(&legend as _);
                Printer { name, model, declarations: Some(&self.declarations), comments, line_ending }
                    .write_in(self.style, out)
            }
            Target::Dot => write_dot(name, model, out),
            Target::Tikz => write_tikz(model, out),
        }
    }

    /// Returns a writer of `tool`'s AT&T text. The export must have been [`prepared`](Self::prepared) for that format.
    pub fn text_for(&self, tool: Tool) -> Result<AttWriter<'_>, Refusal> {
        Ok(AttWriter::for_tool(&self.model, tool, self.dialect.as_deref())?)
    }

    /// Returns a writer of binary OpenFst. The export must have been [`prepared`](Self::prepared) for that format.
    pub fn fst(&self) -> Result<FstWriter<'_>, Refusal> {
        Ok(FstWriter::new(&self.model, self.dialect.as_deref())?)
    }

    /// Like [`text_for`](Self::text_for) with `Tool::OpenFst`, for an export that may not have been prepared.
    pub(crate) fn unprepared_text(&self, budget: &Budget) -> Result<AttWriter<'_>, Refusal> {
        let writer = self.text_for(Tool::OpenFst)?;
        if self.needs_maximum(budget) { Err(Cause::CombineMax.into()) } else { Ok(writer) }
    }

    /// Whether the automaton relies on `combine max`, so that taking the least weight of a word's runs might change the
    /// word's value. A machine from k2 is exempt, because its scores are written as costs.
    fn needs_maximum(&self, budget: &Budget) -> bool {
        let (model, study) = (&self.model, Study::new(self.model.clone()));
        let runs_agree = || match model.measure() {
            Measure::Sum => study.functional(budget).holds(),
            Measure::WordSum => study.unambiguous(budget).holds(),
            // The writer refuses the other measures that have numbers.
            _ => Some(true),
        };
        model.combine() == Combine::Max
            && self.dialect.as_ref().is_none_or(|dialect| !dialect.tool().has_scores())
            && !model.is_deterministic()
            && model.is_weighted()
            && runs_agree() != Some(true)
    }

    pub(crate) fn as_wfa(&self) -> String {
        let mut bytes = Vec::new();
        self.write(Target::Wfa, &mut bytes).expect("writing to memory succeeds");
        String::from_utf8(bytes).expect("only strings were written")
    }
}
