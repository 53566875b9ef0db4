//! What has changed between two versions of an automaton, for `wfa compare`.

use serde_json::Value;
use wfa_automata::{Budget, Change, ChangeQuery, Changes, Measure, Rational, Reason};

use super::Export;
use super::refusal::{Cause, Refusal};
use crate::verdicts::{Machine, NoAnswer, RUNS_ADD_UP, Relation, can_compare, changes, compares_numbers_with_names};
use crate::wording::changes::{Report, Rounding};
use crate::wording::{self, json};

/// The tolerances that are tried when weights differ only slightly, as divisors of 1. The first covers the rounding of
/// 32-bit floats up to 100 or so, and the second is about what OpenFst's algorithms take for equal.
const ROUNDINGS: [i64; 2] = [100_000, 1000];

/// The answer of [`Export::changes`].
#[non_exhaustive]
pub struct Compared {
    /// Whether no word has changed in the way that was asked about. `None` if that is undecided.
    pub is_equal: Option<bool>,
    /// The answer in words, without a final newline.
    pub text: String,
    /// The answer for programs, as docs/changes.md describes it.
    pub json: Value,
}

impl Export {
    /// Lists words on which `self` and the `new` version differ.
    pub fn changes(&self, new: &Self, query: ChangeQuery<'_>, budget: &Budget) -> Result<Compared, Refusal> {
        let machines = [&self.machine(), &new.machine()];
        if !can_compare(machines, Relation::Equals) {
            return Err(Cause::Measures([self, new].map(|it| it.model.measure().clone())).into());
        }
        let (stand_ins, mut found) = match changes(machines, query, budget) {
            Ok(answer) => answer,
            Err(no_answer) => return self.undecided(no_answer),
        };
        // A word with a stand-in has changed with any other letter that only wildcards match, too.
        let letters = found.words.iter().flat_map(|it| it.word.segments()).flat_map(|it| &it.items);
        if letters.map(|&letter| found.names.letters().name(letter)).any(|name| stand_ins.iter().any(|it| it == name)) {
            found.has_others = Some(true);
        }
        let names = [self.name.as_str(), &new.name];
        let rounding = rounding(machines, query, &found, budget);
        let report = Report {
            found: &found,
            query,
            rounding,
            names,
            style: self.style,
            stand_ins: &stand_ins,
            joins_symbols: self.joins_symbols(),
        };
        let mut text = report.text();
        text += &wording::stand_in_note(&text, &stand_ins);
        if let Some(bare) = compares_numbers_with_names(machines).filter(|_| !found.words.is_empty()) {
            text += &format!("\n{}", wording::numbers_against_names([names[bare], names[1 - bare]]));
        }
        Ok(Compared { is_equal: Some(found.words.is_empty()), json: report.json(&text), text })
    }

    /// A refusal to add up runs shows no difference, so it counts as undecided too.
    fn undecided(&self, no_answer: NoAnswer) -> Result<Compared, Refusal> {
        let verdict = match &no_answer {
            NoAnswer::Unknown(unsettled) if !matches!(unsettled.reason, Reason::Invalid(_)) => {
                json::unsettled(*unsettled)
            }
            NoAnswer::RunsAddUp(..) => json::unknown(RUNS_ADD_UP),
            _ => return Err(self.refusal(no_answer)),
        };
        let text = self.refusal(no_answer).to_string();
        Ok(Compared { is_equal: None, json: wording::changes::undecided(verdict, &text), text })
    }
}

/// If the listed words differ only slightly in their weights, a tolerance that hides that. It is one under which the
/// machines are equal, if there is such a one.
fn rounding(machines: [&Machine; 2], query: ChangeQuery<'_>, found: &Changes, budget: &Budget) -> Option<Rounding> {
    let needed: Option<Vec<Rational>> = found.words.iter().map(Change::least_tolerance).collect();
    let needed = needed?.into_iter().max()?;
    let tolerances = ROUNDINGS.map(|divisor| Rational::new(1, divisor));
    let mut hiding = tolerances.iter().filter(|&it| *it >= needed && Some(it) > query.tolerance);
    let least = hiding.clone().next().filter(|_| matches!(machines[0].measure, Measure::Sum | Measure::WordSum))?;
    let enough = hiding.find(|&tolerance| {
        let mut query = ChangeQuery::default();
        query.tolerance = Some(tolerance);
        changes(machines, query, budget).is_ok_and(|(_, found)| found.words.is_empty())
    });
    Some(Rounding { within: enough.unwrap_or(least).clone(), is_equal: enough.is_some() })
}
