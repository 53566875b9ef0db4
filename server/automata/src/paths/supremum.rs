//! The supremum of the values of a graph's paths, and the paths that show it.

use crate::graph::{StepId, Table};
use crate::weight::Rational;

pub(crate) struct Supremum {
    /// `None` if there is no bound.
    pub(crate) value: Option<Rational>,
    pub(crate) approach: Approach,
}

/// How paths get to their supremum.
pub(crate) enum Approach {
    /// This path has the value.
    Path(Vec<StepId>),
    /// No path has it. Any paths that go round this cycle ever more often come close.
    Cycle(Vec<StepId>),
    /// The same, but only for paths that begin with the prefix, which comes first here.
    CycleAfter(Vec<StepId>, Vec<StepId>),
}

impl Supremum {
    pub(super) fn on_path(value: Rational, path: Vec<StepId>) -> Self {
        Self { value: Some(value), approach: Approach::Path(path) }
    }

    pub(super) fn round(value: Option<Rational>, cycle: Vec<StepId>) -> Self {
        Self { value, approach: Approach::Cycle(cycle) }
    }

    pub(crate) fn into_path(self) -> Option<Vec<StepId>> {
        if let Approach::Path(path) = self.approach { Some(path) } else { None }
    }

    pub(crate) fn is_attained(&self) -> bool {
        matches!(self.approach, Approach::Path(_))
    }
}

pub(crate) fn total(numbers: &Table<StepId, Rational>, path: &[StepId]) -> Rational {
    path.iter().map(|&step| numbers[step].clone()).sum()
}
