//! Running a check on many random automata.

use std::collections::BTreeMap;
use std::panic::{AssertUnwindSafe, catch_unwind};

use wfa_automata::{Budget, Measure, Reason, Verdict};

use crate::automaton::Automaton;
use crate::generate::Generator;
use crate::oracle::Oracle;

/// The longest words that the oracle tries.
pub(crate) const LENGTH: usize = 4;

/// The work limit is far beyond what four states need, so running into it is a failure.
pub(crate) fn budget() -> Budget {
    Budget::unlimited().with_patience(2000).with_work_limit(3_000_000)
}

pub(crate) fn seeds() -> u64 {
    std::env::var("WFA_SEEDS").map_or(80, |count| count.parse().unwrap())
}

/// Fails unless yes and no each make up a twelfth of the trials.
#[track_caller]
pub(crate) fn assert_both_are_common(verdicts: &[Option<bool>], what: &str) {
    let [yes, no] = [true, false].map(|wanted| verdicts.iter().filter(|&&it| it == Some(wanted)).count());
    eprintln!("{what}: {yes} yes and {no} no");
    assert!(12 * yes.min(no) >= verdicts.len(), "one verdict is rare");
}

/// Runs `check` on automata that have values. It returns its verdict, and both must be common under each measure.
pub(crate) fn for_automata(measures: Vec<Measure>, check: impl Fn(&Automaton, u64) -> Option<bool>) {
    trials(measures, |generator| [generator.automaton()], |[automaton], seed| check(automaton, seed));
}

pub(crate) fn trials<const N: usize>(
    measures: Vec<Measure>,
    generate: impl Fn(&mut Generator) -> [Automaton; N],
    check: impl Fn(&[Automaton; N], u64) -> Option<bool>,
) {
    let (mut failures, mut verdicts) = (BTreeMap::new(), Vec::new());
    for (measure, seed) in measures.iter().flat_map(|measure| (0..seeds()).map(move |seed| (measure, seed))) {
        let attempt = |automata: &[Automaton; N]| {
            let have_values = automata.iter().all(|it| Oracle::new(it).has_values());
            let outcome = catch_unwind(AssertUnwindSafe(|| if have_values { check(automata, seed) } else { None }));
            outcome.map_err(|panic| match panic.downcast::<String>() {
                Ok(message) => *message,
                Err(panic) => panic.downcast_ref::<&str>().copied().unwrap_or_default().to_owned(),
            })
        };
        let automata = generate(&mut Generator::new(measure, seed));
        match attempt(&automata) {
            Ok(verdict) => verdicts.push(verdict),
            // One example is shown for each measure and each way in which messages begin.
            Err(message) => {
                let kind = String::from_iter(message.chars().filter(char::is_ascii_alphabetic).take(40));
                failures.entry((measure.to_string(), kind)).or_insert_with(|| {
                    let small = shrunk(automata, |it| attempt(it).is_err());
                    let shown = String::from_iter(small.iter().map(Automaton::to_string));
                    format!("seed {seed}: {}\n{shown}", attempt(&small).unwrap_err())
                });
            }
        }
    }
    assert!(failures.is_empty(), "{}", String::from_iter(failures.into_values()));
    for (measure, verdicts) in measures.iter().zip(verdicts.chunks(seeds() as usize)) {
        assert_both_are_common(verdicts, &measure.to_string());
    }
}

/// Drops steps and numbers for as long as the automata still fail.
fn shrunk<const N: usize>(mut automata: [Automaton; N], fails: impl Fn(&[Automaton; N]) -> bool) -> [Automaton; N] {
    for side in (0..N).cycle().take(3 * N) {
        for index in (0..automata[side].steps.len()).rev() {
            let (mut without, mut plainer) = (automata.clone(), automata.clone());
            without[side].steps.remove(index);
            plainer[side].steps[index].weight.number = Default::default();
            automata = [without, plainer].into_iter().find(&fails).unwrap_or(automata);
        }
    }
    automata
}

/// Whether it holds. It may be unknown only if `may_be_open`, and then not for want of budget.
#[track_caller]
pub(crate) fn decided<Yes, No>(verdict: &Verdict<Yes, No>, may_be_open: bool) -> Option<bool> {
    if let Verdict::Unknown(reason) = verdict {
        assert!(may_be_open && matches!(reason, Reason::Open(_) | Reason::Undecidable(_)), "unknown: {reason:?}");
    }
    verdict.holds()
}

/// Whether all runs of a word have one value, numbers beside outputs included. This picks the column of
/// docs/questions.md. It takes the library's word, which the test of functionality checks.
pub(crate) fn is_single_valued(automaton: &Automaton) -> bool {
    let is_functional = |automaton: &Automaton| automaton.study().functional(&budget()).holds() == Some(true);
    is_functional(automaton) && (automaton.measure != Measure::WordSum || is_functional(&automaton.numbers_only()))
}
