//! How flags set and test features along a path, and which features can still be tested after each state.

use wfa_automata::{Budget, Limit, Model, Names, State};

use crate::dialect::flag::{Flag, Operator};
use crate::dialect::tool::FlagRules;

/// The current value of a feature: 0 while the feature is unset, `v + 1` when it is set to value number `v`, and
/// `-(v + 1)` when it is set to "anything but `v`".
pub(super) type Setting = i32;

/// A [`Flag`] whose feature and value have been replaced by numbers.
#[derive(Clone, Copy)]
pub(super) struct Operation {
    operator: Operator,
    feature: usize,
    /// The flag's value as a positive [`Setting`], or 0 if the flag names no value. For [`Operator::Equal`], this is
    /// the number of the feature to compare with.
    operand: Setting,
}

/// The features and values that the flags of one machine name, and what each flag does to them.
pub(super) struct Features {
    rules: FlagRules,
    names: Names,
    values: Names,
    /// The operation of each of the machine's letters, or `None` for a letter that is not a flag.
    pub(super) operations: Vec<Option<Operation>>,
    /// Whether a feature is live at a state, which means that some path from the state tests the feature before
    /// overwriting it. The index is `feature * state_count + state`.
    is_live: Vec<bool>,
}

impl Features {
    pub(super) fn of(model: &Model, rules: FlagRules, budget: &Budget) -> Result<Self, Limit> {
        let (mut names, mut values) = (Names::new(), Names::new());
        let operation = |letter| {
            let Flag { operator, feature, value } = Flag::parse(letter, rules)?;
            let operand = match (operator, value) {
                (Operator::Equal, Some(other)) => names.intern(other) as Setting,
                (_, value) => value.map_or(0, |value| values.intern(value) as Setting + 1),
            };
            Some(Operation { operator, feature: names.intern(feature) as usize, operand })
        };
        let operations = model.letters().iter().map(operation).collect();
        let mut features = Self { rules, names, values, operations, is_live: Vec::new() };
        features.find_live(model, budget)?;
        Ok(features)
    }

    pub(super) fn count(&self) -> usize {
        self.names.len()
    }

    /// Fills `is_live`. For each feature, searches backwards from the arcs that test the feature, and stops at the arcs
    /// that overwrite it.
    fn find_live(&mut self, model: &Model, budget: &Budget) -> Result<(), Limit> {
        let mut entering = vec![Vec::new(); if self.count() == 0 { 0 } else { model.states().len() }];
        let mut tests = vec![Vec::new(); self.count()];
        for edge in model.edges().iter().filter(|_| self.count() > 0) {
            let (Some(source), Some(target)) = (edge.source(), edge.target()) else { continue };
            let operation = edge.letter().and_then(|letter| self.operations[letter as usize]);
            operation.iter().flat_map(Operation::tested).for_each(|feature| tests[feature].push(source));
            entering[target as usize].push((source, operation.and_then(Operation::overwritten)));
        }
        for (feature, mut pending) in tests.into_iter().enumerate() {
            budget.spend(entering.len() as u64)?;
            let start = self.is_live.len();
            self.is_live.resize(start + entering.len(), false);
            while let Some(state) = pending.pop() {
                if !std::mem::replace(&mut self.is_live[start + state as usize], true) {
                    let arcs = &entering[state as usize];
                    budget.spend(1 + arcs.len() as u64)?;
                    pending.extend(arcs.iter().filter(|(_, lost)| *lost != Some(feature)).map(|&(source, _)| source));
                }
            }
        }
        Ok(())
    }

    /// Unsets the features that are not live at `state`, so that paths which differ only in those features reach the
    /// same expanded state.
    pub(super) fn forget_dead(&self, settings: &mut [Setting], state: State) {
        let states = self.is_live.len().checked_div(settings.len()).unwrap_or(0);
        for (feature, setting) in settings.iter_mut().enumerate() {
            if *setting != 0 && !self.is_live[feature * states + state as usize] {
                *setting = 0;
            }
        }
    }

    /// Applies a flag's operation to `settings`, and returns whether the path may continue past the flag.
    pub(super) fn apply(&self, Operation { operator, feature, operand }: Operation, settings: &mut [Setting]) -> bool {
        let current = settings[feature];
        let excludes_another = current < 0 && current != -operand;
        let (passes, next) = match operator {
            Operator::Positive => (true, operand),
            Operator::Negative => (true, -operand),
            Operator::Clear => (true, 0),
            Operator::Unify => (current == 0 || current == operand || excludes_another, operand),
            Operator::Require if operand == 0 => (current != 0, current),
            Operator::Require => (current == operand, current),
            Operator::Disallow if operand == 0 => (current == 0, current),
            // The tools differ when F is set to "anything but A". For foma, F could then be B, so `@D.F.B@` fails. For
            // HFST, F is not B, so the flag passes.
            Operator::Disallow => (current != operand && !(excludes_another && self.rules == FlagRules::Foma), current),
            Operator::Equal => (current == settings[operand as usize], current),
        };
        settings[feature] = next;
        passes
    }

    /// Describes each feature that is set, as `CASE.GEN`, or as `CASE.!GEN` for "anything but `GEN`".
    pub(super) fn describe<'a>(&'a self, settings: &'a [Setting]) -> impl Iterator<Item = String> + 'a {
        self.names.iter().zip(settings).filter(|&(_, &setting)| setting != 0).map(|(name, setting)| {
            let value = self.values.name(setting.unsigned_abs() - 1);
            format!("{name}.{}{value}", if *setting < 0 { "!" } else { "" })
        })
    }
}

impl Operation {
    fn tested(&self) -> impl Iterator<Item = usize> + use<> {
        let other = (self.operator == Operator::Equal).then_some(self.operand as usize);
        self.overwritten().is_none().then_some(self.feature).into_iter().chain(other)
    }

    fn overwritten(self) -> Option<usize> {
        matches!(self.operator, Operator::Positive | Operator::Negative | Operator::Clear).then_some(self.feature)
    }
}
