//! Exporting automata that are built from parts.

use std::sync::Arc;

use wfa_automata::{Budget, Operator};
use wfa_syntax::{Declarations, Problem, Span, Style, line_ending, notation};

use super::Export;
use super::refusal::Refusal;
use crate::analysis::Analysis;
use crate::source::{Binding, Pedigree, Place, definitions, reached};
use crate::verdicts::{Machine, NoAnswer, Part, Recipe, Unbuilt};
use crate::wording;

impl Analysis {
    /// Exports the automaton that this file knows by `name`, and builds it first if it is a definition. Returns `None`
    /// if there is no such automaton, or if it has errors.
    pub fn exported(&self, name: &str, budget: &Budget) -> Option<Result<Export, Refusal>> {
        let binding = self.scope.find(name)?;
        let (automaton, machine, style) = (binding.automaton(), binding.machine()?, self.style_of(binding));
        let ending = line_ending(binding.file.document.text());
        match Export::new(name, automaton, ending) {
            Some(written) => Some(Ok(written.styled(style))),
            None => {
                let export = Export::of_machine(name, machine, automaton.declarations.clone(), (style, ending), budget);
                let losses = || definitions(binding).into_iter().flat_map(|it| it.mismatches()).collect();
                let pedigree = Pedigree::of(binding, style).map(Arc::new);
                let export = export.map_err(|refusal| refusal.blaming(faulty_expression(binding)));
                Some(export.map(|export| Export { losses: losses(), pedigree, ..export }))
            }
        }
    }
}

/// The expression that has kept a family from being built, where the family is `root` or one of its parts. If the budget
/// ran out, a line on the argument that kept growing comes with it.
fn faulty_expression(root: &Binding) -> Option<(Place, String)> {
    reached(root).into_iter().find_map(|(file, index)| {
        let (automaton, machine) = (file.automaton(index), &file.checks.get(index)?.as_ref()?.machine);
        let (fault, line) = match (machine.failure(), machine.growth.get()) {
            (Some(Unbuilt::Family(fault)), _) if automaton.family().is_some() => (fault.place, String::new()),
            (_, growth) => {
                (growth?.place, format!("{} was not built: {}\n", notation::name(&automaton.name), growth?.message))
            }
        };
        Some((file.place(automaton.map.expression(fault)?), line))
    })
}

impl Export {
    /// Returns what `compose`, `add` and `restrict` lost while this automaton was built: labels that only one operand
    /// has, or all words if a result is empty. The spans of these problems are meaningless.
    pub fn losses(&self) -> &[Problem] {
        &self.losses
    }

    /// Returns the composition, called `name`, in which `second` reads what `self` writes.
    pub fn composed_with(&self, second: &Self, name: &str, budget: &Budget) -> Result<Self, Refusal> {
        let (both, operator) = ([self, second], Operator::Compose);
        let part = |it: &Self| Part {
            name: Some(it.name.clone()),
            machine: Arc::new(it.machine()),
            states_combine: it.declarations.combine,
        };
        let style = Style::derived(&operator, &both.map(|it| (it.style, it.model.measure())));
        let machine = Machine::derived(Recipe::Operation(operator, both.map(part).into()));
        let machine = machine.map_err(|failure| NoAnswer::Unbuilt(failure.into()))?;
        let declarations =
            Declarations { combine: both.iter().any(|it| it.declarations.combine), ..Default::default() };
        let export = Self::of_machine(name, &machine, declarations.into(), (style, self.line_ending), budget)?;
        let own = wording::mismatches(&machine, &both.map(|it| it.style), Span::default());
        Ok(Self { losses: [&self.losses[..], &second.losses, &own].concat(), ..export })
    }

    fn of_machine(
        name: &str,
        machine: &Machine,
        declarations: Arc<Declarations>,
        (style, line_ending): (Style, &'static str),
        budget: &Budget,
    ) -> Result<Self, Refusal> {
        let model = match machine.written() {
            Some(written) => written.clone(),
            None => machine.meaning(budget).map_err(|why| Refusal::from(why).styled(style))?.model().clone(),
        };
        Ok(Self {
            name: name.into(),
            declarations: Arc::new(declarations.over(&model)),
            model,
            dialect: machine.dialect.clone(),
            unexpanded: machine.unexpanded().cloned(),
            line_ending,
            style,
            legend: Vec::new(),
            has_combined_runs: false,
            losses: Vec::new(),
            pedigree: None,
        })
    }
}
