//! Resolves the names in a file's definitions, so that each definition has a `Machine`. No model is built here.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use wfa_automata::Operator;
use wfa_syntax::{Code, Declarations, Labels, Name, Problem, Style, Term, TermKind, notation};

use super::file::{Links, Referent, Resolved, ResolvedTerm, SourceFile, Succession};
use super::operands::{NO_GAME, unknown};
use super::scope::Scope;
use crate::verdicts::{AutomatonCheck, Machine, Part, Recipe, Source};
use crate::wording;

/// The deepest allowed nesting of operators, counting those in the named definitions. The limit is needed because
/// dropping a `Machine` recurses into its parts.
const MOST_DEPTH: usize = 250;
/// The limit on `ResolvedTerm::copies`. Forty definitions that each join the previous definition with itself stand for
/// a trillion copies. Counting the copies refuses such a file before anything is built.
const MOST_COPIES: u64 = 1 << 16;
/// The most definitions that the message about a cycle lists, apart from the definition that starts the cycle.
const MOST_NAMED: usize = 10;

/// The result of resolving a definition or a term. `Err(None)` means that the error is reported elsewhere.
type Resolution<T> = Result<T, Option<Box<Problem>>>;

struct Linker<'a> {
    file: &'a Arc<SourceFile>,
    scope: &'a Scope,
    labels: Option<Labels>,
    /// The derived machines of this version of the file and of the previous version. Reusing them avoids rebuilding an
    /// automaton whose parts have kept their meaning.
    machines: FxHashMap<Recipe, Arc<Machine>>,
    links: Links,
}

impl SourceFile {
    /// Returns a copy of this file with a check for each definition that has no errors. `scope` must be this file's
    /// scope, and `earlier` is the previous linked version, whose machines and checks are reused where possible.
    pub(crate) fn linked(
        self: &Arc<Self>,
        scope: &Scope,
        labels: Option<Labels>,
        (earlier, succession): (Option<&Self>, Succession),
    ) -> Self {
        let known = earlier.iter().flat_map(|it| it.links.resolved.values()).flat_map(|it| &it.terms);
        // Terms that are names are skipped, because their machines belong to other definitions. If such a machine
        // replaced the machine of an equal pattern in this file, the definition with that pattern would be rebuilt.
        let machines = known.filter(|term| term.referent.is_none()).filter_map(|term| match &term.machine.source {
            Source::Derived(recipe) => Some((recipe.clone(), term.machine.clone())),
            Source::Written(..) => None,
        });
        let mut linker = Linker { file: self, scope, labels, machines: machines.collect(), links: Links::default() };
        linker.resolve_all();
        let mut links = linker.links;
        links.failed_import = scope.problems.iter().find(|it| it.is_error()).cloned();

        let derived = earlier.iter().flat_map(|it| it.sound()).filter(|(it, _)| it.definition().is_some());
        let (mut old, mut checks) =
            (FxHashMap::from_iter(derived.map(|(it, check)| (&it.name, check))), self.checks.clone());
        for (&index, resolved) in links.resolved.iter().filter(|(index, _)| **index < self.checks.len()) {
            let (name, machine) = (&resolved.automaton.name, &resolved.whole().machine);
            let is_retried = |it: &AutomatonCheck| succession == Succession::Retry && it.is_worth_retrying();
            let is_kept = old.get(name).is_some_and(|it| Arc::ptr_eq(&it.machine, machine) && !is_retried(it));
            let kept = is_kept.then(|| old.remove(name)).flatten().cloned();
            checks[index] = kept.or_else(|| Some(Arc::new(AutomatonCheck::new(machine.clone()))));
        }
        old.values().for_each(|check| succession.retire(&check.task));
        Self { checks, links: Arc::new(links), ..Self::clone(self) }
    }
}

impl Linker<'_> {
    /// Resolves every definition after the definitions that it names, and reports cycles among them.
    fn resolve_all(&mut self) {
        let (count, scope, file) = (self.file.count(), self.scope, self.file);
        let uses = |index: usize| {
            let named = file.as_written(index).definition().into_iter().flat_map(|it| it.names());
            let bound = named.filter_map(|name| Some((name, scope.find(&name.text)?)));
            bound.filter(|(_, it)| Arc::ptr_eq(&it.file, file)).map(|(name, it)| (name, it.index))
        };
        let (mut is_seen, mut is_open) = (vec![false; count], vec![false; count]);
        for root in 0..count {
            let mut chain = Vec::from_iter((!std::mem::replace(&mut is_seen[root], true)).then(|| (root, uses(root))));
            while let Some((index, unused)) = chain.last_mut() {
                is_open[*index] = true;
                match unused.next() {
                    Some((name, used)) if is_open[used] => {
                        let circle = chain.iter().rev().map(|it| it.0).take_while(|&it| it != used).take(MOST_NAMED);
                        self.refuse_circle(name, circle.collect());
                    }
                    Some((_, used)) if !std::mem::replace(&mut is_seen[used], true) => chain.push((used, uses(used))),
                    Some(_) => {}
                    None => {
                        is_open[*index] = false;
                        if let Err(problem) = self.resolve(*index) {
                            self.links.problems.extend(problem.map(|it| *it));
                        }
                        chain.pop();
                    }
                }
            }
        }
        self.links.problems.sort_by_key(|problem| problem.span);
    }

    /// Reports that the use of `name` closes a cycle of definitions. `backwards` lists the cycle's other definitions in
    /// reverse order, starting with the definition that uses `name`.
    fn refuse_circle(&mut self, name: &Name, backwards: Vec<usize>) {
        let (automata, first) = (self.file.document.automata(), notation::name(&name.text));
        let others = backwards.iter().rev().map(|&index| notation::name(&automata[index].name));
        let gap = (backwards.len() == MOST_NAMED).then(|| "…".into());
        let circle = Vec::from_iter([first.clone()].into_iter().chain(gap).chain(others).chain([first.clone()]));
        let message = format!("{first} is built from itself: {}.", circle.join(" → "));
        self.links.problems.push(Problem::error(Code::DefinitionCycle, name.span, message));
    }

    fn resolve(&mut self, index: usize) -> Resolution<()> {
        let (document, mut terms) = (&self.file.document, Vec::new());
        let (mut automaton, definition) =
            (self.file.as_written(index).clone(), self.file.as_written(index).definition());
        let (definition, own_style) = (definition.ok_or(None)?, document.style(&automaton, self.labels));
        for term in &definition.terms {
            terms.push(match &term.kind {
                TermKind::Name(name) => self.named(name)?,
                TermKind::Pattern(pattern, _) => {
                    let machine = self.machine(Recipe::Pattern(pattern.clone()), term)?;
                    ResolvedTerm {
                        machine,
                        style: own_style,
                        declarations: Arc::default(),
                        depth: 0,
                        copies: 1,
                        has_quak_part: false,
                        referent: None,
                    }
                }
                TermKind::Operation(operator, operands) => {
                    let operands = Vec::from_iter(operands.iter().map(|&at| (&definition.terms[at], &terms[at])));
                    self.operation(operator, &operands, term, own_style)?
                }
                _ => return Err(None),
            });
        }
        let whole: &ResolvedTerm = &terms[terms.len() - 1];
        let measure = whole.machine.measure.clone();
        if let Some(declared) = automaton.measure.replace(measure.clone()).filter(|declared| *declared != measure) {
            let message = format!("The header says `{declared}`, but this has the measure `{measure}`.");
            let span = definition.terms[terms.len() - 1].span;
            return Err(Some(Problem::error(Code::InvalidDefinition, span, message).into()));
        }
        automaton.declarations = whole.declarations.clone();
        self.links.resolved.insert(index, Resolved { automaton, terms });
        Ok(())
    }

    fn named(&self, name: &Name) -> Resolution<ResolvedTerm> {
        let unknown = || (!self.scope.is_incomplete).then(|| Box::new(unknown(self.scope, name)));
        let binding = self.scope.find(&name.text).ok_or_else(unknown)?;
        let (is_own, automaton) = (Arc::ptr_eq(&binding.file, self.file), binding.automaton());
        let referent = Some(Referent { file: (!is_own).then(|| binding.file.clone()), index: binding.index });
        if automaton.definition().is_some() {
            let links = if is_own { &self.links } else { &binding.file.links };
            return Ok(ResolvedTerm { referent, ..links.resolved.get(&binding.index).ok_or(None)?.whole().clone() });
        }
        Ok(ResolvedTerm {
            machine: binding.machine().ok_or(None)?.clone(),
            style: binding.file.style(automaton, self.labels),
            has_quak_part: binding.file.is_from_quak(binding.index),
            declarations: automaton.declarations.clone(),
            depth: 0,
            copies: 1,
            referent,
        })
    }

    fn operation(
        &mut self,
        operator: &Operator,
        operands: &[(&Term, &ResolvedTerm)],
        term: &Term,
        own_style: Style,
    ) -> Resolution<ResolvedTerm> {
        let depth = 1 + operands.iter().map(|(_, it)| it.depth).max().unwrap_or(0);
        if depth > MOST_DEPTH {
            let message =
                format!("Operators are nested more than {MOST_DEPTH} deep here, counting those of the parts.");
            return Err(Some(Problem::error(Code::Limit, term.span, message).into()));
        }
        let each = operands.iter().map(|(_, it)| it.copies);
        let copies = match operator {
            Operator::Union | Operator::Max | Operator::Min | Operator::Concat => each.sum(),
            Operator::Determinize | Operator::Minimize => 1,
            _ => each.max().unwrap_or(1),
        };
        if copies > MOST_COPIES {
            let message = format!("Written out, this would be more than {MOST_COPIES} copies of its parts.");
            return Err(Some(Problem::error(Code::Limit, term.span, message).into()));
        }
        let part = |(written, resolved): &(&Term, &ResolvedTerm)| Part {
            name: if let TermKind::Name(name) = &written.kind { Some(name.text.clone()) } else { None },
            machine: resolved.machine.clone(),
            states_combine: resolved.declarations.combine,
        };
        let operator = &match (operator, &*operands[0].1.declarations) {
            (Operator::Strategy { .. }, game) if game.inputs.is_empty() || game.outputs.is_empty() => {
                return Err(Some(Problem::error(Code::InvalidDefinition, term.span, NO_GAME).into()));
            }
            (Operator::Strategy { .. }, game) => {
                Operator::Strategy { inputs: game.inputs.clone(), outputs: game.outputs.clone() }
            }
            (other, _) => other.clone(),
        };
        let machine = self.machine(Recipe::Operation(operator.clone(), operands.iter().map(part).collect()), term)?;
        let style =
            Style::derived(operator, &Vec::from_iter(operands.iter().map(|(_, it)| (it.style, &it.machine.measure))));
        let has_fraction =
            matches!(operator, Operator::Scale(factor) | Operator::Shift(factor) if !factor.is_integer());
        let style = if has_fraction { style.with_numbers_of(own_style) } else { style };
        let declarations = declarations(operator, &Vec::from_iter(operands.iter().map(|(_, it)| &*it.declarations)));
        let has_quak_part = operands.iter().any(|(_, it)| it.has_quak_part);
        Ok(ResolvedTerm {
            machine,
            style,
            declarations: Arc::new(declarations),
            depth,
            copies,
            has_quak_part,
            referent: None,
        })
    }

    fn machine(&mut self, recipe: Recipe, term: &Term) -> Resolution<Arc<Machine>> {
        if let Some(known) = self.machines.get(&recipe) {
            return Ok(known.clone());
        }
        let machine = Machine::derived(recipe.clone()).map_err(|failure| {
            let message = wording::unbuilt(&failure, Style::default());
            Box::new(Problem::error(Code::InvalidDefinition, term.span, message))
        })?;
        Ok(self.machines.entry(recipe).or_insert(Arc::new(machine)).clone())
    }
}

/// Returns the declarations of an operator's result. The result has an explicit `combine` under `max` and `min`, or if
/// an operand that contributes weights has an explicit `combine`. The players' letters (`inputs` and `outputs`) are
/// collected from all the operands that read the same word as the result.
fn declarations(operator: &Operator, operands: &[&Declarations]) -> Declarations {
    let (weighing, reading) = match operator {
        Operator::Restrict | Operator::Except => (&operands[..1], operands),
        Operator::Input => (&[][..], operands),
        Operator::Output => (&[][..], &[][..]),
        Operator::Compose => (operands, &operands[..1]),
        Operator::Invert => (operands, &[][..]),
        _ => (operands, operands),
    };
    let joined = |letters: fn(&Declarations) -> &Vec<String>| {
        let mut seen = rustc_hash::FxHashSet::default();
        reading.iter().flat_map(|it| letters(it)).filter(|&letter| seen.insert(letter)).cloned().collect()
    };
    Declarations {
        combine: matches!(operator, Operator::Max | Operator::Min) || weighing.iter().any(|it| it.combine),
        alphabet: Vec::new(),
        inputs: joined(|it| &it.inputs),
        outputs: joined(|it| &it.outputs),
    }
}
