//! What the controller is asked to achieve.

use rustc_hash::FxHashSet;

use crate::paths::Threshold;
use crate::weight::{Comparison, Measure, Rational};

pub(crate) struct Objective<'a> {
    pub(crate) inputs: Vec<&'a str>,
    pub(crate) outputs: Vec<&'a str>,
    pub(crate) comparison: Comparison,
    pub(crate) bound: &'a Rational,
    /// What the total of an arena's gains has to meet. Gains are *oriented*: negated if small values are wanted.
    pub(crate) threshold: Threshold,
}

impl<'a> Objective<'a> {
    pub(crate) fn new(
        measure: &Measure,
        [inputs, outputs]: [&'a [String]; 2],
        comparison: Comparison,
        bound: &'a Rational,
    ) -> Self {
        // Under `avg` and `ratio` the bound goes into the gains.
        let total = if measure.values_the_empty_word() { bound.clone() } else { Rational::ZERO };
        let threshold = Threshold { bound: comparison.direction().orient(total), strict: comparison.is_strict() };
        Self { inputs: distinct(inputs), outputs: distinct(outputs), comparison, bound, threshold }
    }
}

fn distinct(names: &[String]) -> Vec<&str> {
    let mut seen = FxHashSet::default();
    names.iter().map(String::as_str).filter(|name| seen.insert(*name)).collect()
}
