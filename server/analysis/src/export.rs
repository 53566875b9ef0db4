//! An automaton, or a form of it, on its way out as text.

use std::io::{self, Write};
use std::sync::Arc;

use wfa_automata::{Budget, Combine, Construction, Measure, Model, Obstacle, Study, Verdict};
use wfa_syntax::{AttWriter, Automaton, Declarations, Dialect, Printer, notation, write_dot, write_tikz};

use crate::wording;

/// The forms that an automaton can be put into.
#[derive(Clone, Copy, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub enum Form {
    Deterministic,
    Minimal,
    Unambiguous,
}

impl Form {
    /// Builds this form of a study's model.
    pub fn of(self, study: &Study, budget: &Budget) -> Verdict<Arc<Construction>, Obstacle> {
        match self {
            Self::Deterministic => study.determinize(budget),
            Self::Minimal => study.minimize(budget),
            Self::Unambiguous => study.disambiguate(budget),
        }
    }
}

/// The formats that are written, beside AT&T text, for which see [`Export::att`].
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Target {
    Wfa,
    Dot,
    Tikz,
}

/// All that writing needs, and nothing of the text that it came from.
pub struct Export {
    pub name: String,
    pub model: Arc<Model>,
    declarations: Arc<Declarations>,
    dialect: Option<Arc<Dialect>>,
    line_ending: &'static str,
    /// What each state stands for.
    legend: Vec<Option<String>>,
}

impl Export {
    /// `None` if the automaton has errors.
    pub fn new(name: &str, automaton: &Automaton, line_ending: &'static str) -> Option<Self> {
        let (Automaton { model, declarations, .. }, dialect) = (automaton.clone(), automaton.dialect().cloned());
        Some(Self { name: name.into(), model: model?, declarations, dialect, line_ending, legend: Vec::new() })
    }

    /// With a form that was built from the model in its place.
    #[must_use]
    pub fn replaced_by(self, form: &Construction) -> Self {
        Self { legend: legend(&self.model, form), model: form.model.clone(), ..self }
    }

    pub(crate) fn of_form(
        name: &str,
        automaton: &Automaton,
        original: &Model,
        form: &Construction,
        line_ending: &'static str,
    ) -> Self {
        let (model, declarations) = (form.model.clone(), automaton.declarations.clone());
        Self { name: name.into(), model, declarations, dialect: None, line_ending, legend: legend(original, form) }
    }

    /// `out` should be buffered.
    pub fn write(&self, target: Target, out: &mut impl Write) -> io::Result<()> {
        let (name, model, line_ending) = (self.name.as_str(), &*self.model, self.line_ending);
        let legend = |state: u32| self.legend.get(state as usize)?.clone();
        match target {
            Target::Wfa => {
                let comments = (!self.legend.is_empty()).then_some(&legend as _);
                Printer { name, model, declarations: Some(&self.declarations), comments, line_ending }.write(out)
            }
            Target::Dot => write_dot(name, model, out),
            Target::Tikz => write_tikz(model, out),
        }
    }

    /// A writer of text for `fstcompile`, or why that format cannot hold the automaton.
    pub fn att(&self, budget: &Budget) -> Result<AttWriter<'_>, String> {
        let writer = AttWriter::for_openfst(&self.model, self.dialect.as_deref())?;
        if self.model.combine() == Combine::Min || !self.combination_matters(budget) {
            return Ok(writer);
        }
        Err("AT&T text cannot hold `combine max`: it gives a word the least of its runs' weights. Determinize the \
             automaton, or give it `combine min`"
            .into())
    }

    fn combination_matters(&self, budget: &Budget) -> bool {
        let (model, study) = (&self.model, Study::new(self.model.clone()));
        let is_weighted = |id| model.weight(id).number().is_some_and(|number| !number.is_zero());
        let runs_agree = || match model.measure() {
            Measure::Sum => study.functional(budget).holds(),
            _ => study.unambiguous(budget).holds(),
        };
        !model.is_deterministic() && (0..model.edges().len() as u32).any(is_weighted) && runs_agree() != Some(true)
    }

    /// As AT&T text in the dialect that it was read from, if it was; otherwise as `.wfa`.
    pub(crate) fn in_own_format(&self) -> String {
        let Some(dialect) = &self.dialect else { return self.as_wfa() };
        in_memory(|out| AttWriter::in_dialect(&self.model, dialect, self.line_ending).write(out).map(drop))
    }

    pub(crate) fn as_wfa(&self) -> String {
        in_memory(|out| self.write(Target::Wfa, out))
    }
}

fn legend(original: &Model, form: &Construction) -> Vec<Option<String>> {
    let member =
        |(state, owed): &_| format!("{} owing {}", wording::state(original, *state), notation::weight(original, owed));
    let describe =
        |members: &Vec<_>| (members.len() > 1).then(|| Vec::from_iter(members.iter().map(member)).join(", "));
    form.members.iter().map(describe).collect()
}

fn in_memory(write: impl FnOnce(&mut Vec<u8>) -> io::Result<()>) -> String {
    let mut bytes = Vec::new();
    write(&mut bytes).expect("writing to memory succeeds");
    String::from_utf8(bytes).expect("only strings were written")
}
