//! Building an automaton from its parts, which may be other tools' machines.

use std::sync::Arc;

use wfa_automata::{Budget, Inapplicable, Limit, Measure, Model, ModelBuilder, Operand, Operator, Study};
use wfa_syntax::{BuildError, Declarations, Dialect, Family};

use super::machine::{Machine, Part, Recipe, Source};
use super::meaning::{Hindrance, Meaning, Misapplied, NoAnswer, PartName, Provenance, Unbuilt};
use super::mismatch::Mismatch;

/// The most bytes of explored data that an operand's `Study` keeps after an operator has been applied.
const KEPT_BYTES: usize = 64 << 20;

impl Machine {
    /// Creates the machine for `recipe` without building its model. Fails if the measures or the dialects of the parts
    /// rule out the operator.
    pub(crate) fn derived(recipe: Recipe) -> Result<Self, Box<Unbuilt>> {
        let (operator, parts) = match &recipe {
            Recipe::Family(family) => return Ok(Self::of_family(family.clone())),
            Recipe::Pattern(pattern) => return Ok(Self::of(pattern.measure().clone(), None, Source::Derived(recipe))),
            Recipe::Operation(operator, parts) => (operator, parts),
        };
        let measure = |(place, it): (usize, &Part)| match is_lifted(operator, parts, place) {
            true => Measure::WordSum,
            false => it.machine.measure.clone(),
        };
        let measures = Vec::from_iter(parts.iter().enumerate().map(measure));
        let measure = operator.measure(&Vec::from_iter(&measures)).map_err(Inapplicable::Misfit);
        let measure = measure.map_err(|cause| unbuilt(operator, parts, Hindrance::Inapplicable(cause), Vec::new()))?;
        if let Some(hindrance) = foreign_hindrance(operator, parts) {
            return Err(unbuilt(operator, parts, hindrance, Vec::new()));
        }
        let dialects = Vec::from_iter(parts.iter().map(|it| (it.machine.dialect.as_deref(), &it.machine.measure)));
        let dialect = Dialect::derived(operator, &dialects).map(Arc::new);
        Ok(Self::of(measure, dialect, Source::Derived(recipe)))
    }

    /// Creates the machine for `family` without building its model.
    pub(crate) fn of_family(family: Arc<Family>) -> Self {
        Self::of(family.measure().clone(), None, Source::Derived(Recipe::Family(family)))
    }

    /// Builds this machine and its parts, from left to right, with each part before the machine that uses it. Once a
    /// part has failed, no further part is started.
    pub(super) fn build_with_parts(&self, budget: &Budget) -> Result<(), NoAnswer> {
        let (mut pending, mut has_failed) = (vec![(self, false)], false);
        while let Some((machine, is_ready)) = pending.pop() {
            match &machine.source {
                Source::Derived(recipe) if is_ready => machine.build_once(recipe, budget)?,
                Source::Derived(recipe) if !has_failed && machine.meaning.get().is_none() => {
                    pending.push((machine, true));
                    if let Recipe::Operation(_, parts) = recipe {
                        pending.extend(parts.iter().rev().map(|part| (&*part.machine, false)));
                    }
                }
                _ => {}
            }
            has_failed |= machine.failure().is_some();
        }
        Ok(())
    }

    fn build_once(&self, recipe: &Recipe, budget: &Budget) -> Result<(), NoAnswer> {
        let _turn = self.building.lock(budget)?;
        if self.meaning.get().is_some() {
            return Ok(());
        }
        let built = match recipe {
            Recipe::Family(family) => self.build_family(family, budget),
            Recipe::Pattern(pattern) => {
                let (model, pieces) = pattern.build(budget)?;
                Ok(Meaning::new(Study::new(model.into()), Provenance::Pattern(pieces), false))
            }
            Recipe::Operation(operator, parts) => apply(operator, parts, budget),
        };
        let built = match built {
            Ok(meaning) => Ok(Arc::new(meaning)),
            Err(NoAnswer::Unbuilt(failure)) => Err(failure),
            Err(unknown) => return Err(unknown),
        };
        self.meaning.get_or_init(|| built);
        Ok(())
    }

    fn build_family(&self, family: &Arc<Family>, budget: &Budget) -> Result<Meaning, NoAnswer> {
        match family.build(budget) {
            Ok(instances) => {
                Ok(Meaning::new(Study::new(instances.model().clone()), Provenance::Family(instances), false))
            }
            Err(BuildError::Fault(fault)) => Err(NoAnswer::Unbuilt(Arc::new(Unbuilt::Family(fault)))),
            Err(BuildError::Budget(limit, growth)) => {
                if let Some(growth) = growth.filter(|_| limit != Limit::Cancelled) {
                    self.growth.get_or_init(|| growth);
                }
                Err(limit.into())
            }
        }
    }
}

impl Part {
    pub(crate) fn name(&self) -> PartName {
        match (&self.name, &self.machine.source) {
            (Some(name), _) => PartName::Named(name.clone()),
            (None, Source::Derived(Recipe::Operation(operator, _))) => PartName::Operation(operator.keyword()),
            (None, _) => PartName::Pattern,
        }
    }
}

fn apply(operator: &Operator, parts: &[Part], budget: &Budget) -> Result<Meaning, NoAnswer> {
    let meanings = Machine::meanings(&Vec::from_iter(parts.iter().map(|it| &*it.machine)), budget)?;
    let lift = |(place, meaning): (usize, &Arc<Meaning>)| {
        if *operator == Operator::Sync {
            return with_covered_letters(&parts[place].machine, meaning.model(), &meanings)
                .map(|model| Study::new(model.into()));
        }
        let model = is_lifted(operator, parts, place).then(|| meaning.model().as_weighted_transducer())?;
        model.map(|model| Study::new(model.into()))
    };
    let (lifted, names) =
        (Vec::from_iter(meanings.iter().enumerate().map(lift)), Vec::from_iter(parts.iter().map(Part::name)));
    let operand = |place: usize| {
        let mut operand = Operand::new(lifted[place].as_ref().unwrap_or(&meanings[place].study), names[place].label());
        operand.states_combine = parts[place].states_combine;
        operand
    };
    // A family's `inputs ask` stands for all the letters `ask(…)`, which are known only now.
    let spelt_out = match operator.clone() {
        Operator::Strategy { inputs, outputs } => {
            let Declarations { inputs, outputs, .. } =
                Declarations { inputs, outputs, ..Declarations::default() }.over(meanings[0].model());
            Operator::Strategy { inputs, outputs }
        }
        other => other,
    };
    let applied = spelt_out.apply(&Vec::from_iter((0..parts.len()).map(operand)), budget);
    meanings.iter().for_each(|meaning| meaning.study.release_beyond(KEPT_BYTES));
    let hindrance = match applied {
        Ok(derived) if meanings.iter().any(|it| uses_any(derived.model(), it.stand_ins())) => Hindrance::Wildcards,
        Ok(derived) => {
            let study = Study::new(derived.model().clone());
            let models = Vec::from_iter(meanings.iter().map(|it| &**it.model()));
            let stand_ins = Vec::from_iter(meanings.iter().flat_map(|it| it.stand_ins()));
            let mismatches = Mismatch::all(operator, (&models, &stand_ins), derived.model(), budget)?;
            let mut meaning = Meaning::new(study, Provenance::Operation(derived, meanings), false);
            meaning.mismatches = mismatches;
            return Ok(meaning);
        }
        Err(Inapplicable::Unknown(reason)) => return Err(reason.into()),
        Err(cause) => Hindrance::Inapplicable(cause),
    };
    Err(NoAnswer::Unbuilt(unbuilt(operator, parts, hindrance, meanings).into()))
}

/// The `model` of `machine`, with those letters of the `others` that a bare declaration in it covers. `sync` then blocks
/// such a letter where the machine has no transition on it. Returns `None` if no letter is to be added.
fn with_covered_letters(machine: &Machine, model: &Model, others: &[Arc<Meaning>]) -> Option<Model> {
    let families = machine.families();
    let is_lacking =
        |letter: &&str| families.iter().any(|it| it.covers(letter)) && model.letters().find(letter).is_none();
    let lacking = Vec::from_iter(others.iter().flat_map(|it| it.model().letters().iter()).filter(is_lacking));
    let mut builder = (!lacking.is_empty()).then(|| ModelBuilder::like(model))?;
    builder.states.clone_from(model.states());
    lacking.into_iter().for_each(|letter| _ = builder.letters.intern(letter));
    for (id, &edge) in (0..).zip(model.edges()) {
        builder.add(edge, model.weight(id)).expect("the model has this edge");
    }
    Some(builder.finish())
}

fn unbuilt(operator: &Operator, parts: &[Part], hindrance: Hindrance, meanings: Vec<Arc<Meaning>>) -> Box<Unbuilt> {
    let parts = parts.iter().map(|part| (part.name(), part.machine.measure.clone())).collect();
    Box::new(Unbuilt::Operation(Misapplied { operator: operator.clone(), parts, hindrance, meanings }))
}

/// Whether the part at index `place` is converted to a weighted transducer before `operator` is applied. Other tools do
/// not distinguish acceptors, transducers and weighted transducers, so their machines may need the conversion.
fn is_lifted(operator: &Operator, parts: &[Part], place: usize) -> bool {
    let (own, mut all) = (&parts[place].machine, parts.iter().map(|part| &part.machine));
    match operator {
        Operator::Compose | Operator::Invert | Operator::Output => {
            place == 0 && own.dialect.is_some() && own.measure == Measure::Sum
        }
        Operator::Union | Operator::Concat => {
            all.clone().any(|it| it.measure != own.measure)
                && all.clone().any(|it| it.dialect.is_some())
                && all.all(|it| matches!(it.measure, Measure::Sum | Measure::Word | Measure::WordSum))
        }
        _ => false,
    }
}

fn foreign_hindrance(operator: &Operator, parts: &[Part]) -> Option<Hindrance> {
    let first = &*parts[0].machine;
    let meeting: &[[usize; 2]] = match operator {
        Operator::Compose => &[[usize::from(first.measure != Measure::Sum), 0]],
        Operator::Restrict | Operator::Except => &[[0, 0]],
        _ => &[[0, 0], [1, 1]],
    };
    let unmatched = |(place, part): (usize, &Part)| {
        let bare =
            meeting.iter().find_map(|it| Machine::bare_against_named([(first, it[0]), (&part.machine, it[1])]))?;
        Some(Hindrance::BareNumbers(if bare == 0 { [0, place] } else { [place, 0] }))
    };
    // A filter contributes no weights, nor does the operand of a tape, and the words that they accept are the same in any
    // semiring.
    let weighing = match operator {
        Operator::Restrict | Operator::Except => &parts[..1],
        Operator::Input | Operator::Output => &[],
        _ => parts,
    };
    let adding = weighing.iter().position(|part| part.machine.adds_runs()).map(Hindrance::AddsRuns);
    adding.or_else(|| parts.iter().enumerate().skip(1).find_map(unmatched))
}

/// Whether some edge of `model` reads or writes a label in `names`.
fn uses_any(model: &Model, names: &[String]) -> bool {
    let [letters, outputs] =
        [model.letters(), model.outputs()].map(|all| Vec::from_iter(names.iter().filter_map(|name| all.find(name))));
    let uses = |id| {
        model.edge(id).letter().is_some_and(|letter| letters.contains(&letter))
            || model.weight(id).output().is_some_and(|it| it.symbols().any(|(symbol, _)| outputs.contains(&symbol)))
    };
    !names.is_empty() && (0..model.edges().len() as u32).any(uses)
}
