//! A problem of dominance.

use crate::explore::Gains;
use crate::weight::{Rational, rescale_for_rounding};

/// The defender dominates if, for each accepting path of the challenger, it has a path on the same word that costs the
/// same and gains at least as much. It must accept every word that the challenger does.
pub(crate) struct Dominance {
    pub(super) challenger: Gains,
    pub(super) defender: Gains,
    /// Whether the defender must gain more.
    pub(super) is_strict: bool,
}

impl Dominance {
    pub(crate) fn new(challenger: &Gains, defender: &Gains, is_strict: bool) -> Self {
        let [mut challenger, mut defender] = [challenger, defender].map(Gains::without_worse_parallels);
        rescale_for_rounding(&mut [&mut challenger.of, &mut challenger.costs, &mut defender.of, &mut defender.costs]);
        Self { challenger, defender, is_strict }
    }

    pub(super) fn size(&self) -> usize {
        self.challenger.size() + self.defender.size()
    }

    /// Whether a defender that ends so far ahead has done enough.
    pub(super) fn suffices(&self, lead: &Rational) -> bool {
        lead.is_positive() || (lead.is_zero() && !self.is_strict)
    }
}
