//! A lower bound to be met.

use crate::weight::Rational;

/// Asks for a value above `bound`, or, unless `strict`, equal to it.
pub(crate) struct Threshold {
    pub(crate) bound: Rational,
    pub(crate) strict: bool,
}

impl Threshold {
    pub(crate) fn is_met_by(&self, value: &Rational) -> bool {
        if self.strict { *value > self.bound } else { *value >= self.bound }
    }
}
