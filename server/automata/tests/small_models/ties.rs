//! Ties between two loops whose weights drift apart, which no short word settles.

use wfa_automata::*;

use crate::support::*;

/// The two loops write different outputs. The first gains 1 with each letter, and the second starts with a `lead`.
fn race(lead: i64) -> Study {
    let runner = |state, start, pace: i64| {
        let round = (on(state, 0, state), vec![state], pace.into());
        [line(Edge::initial(state), start), round, line(Edge::accepting(state), 0)]
    };
    study(&Measure::WordSum, Combine::Max, &[runner(0, 0, 1), runner(1, lead, 0)].concat())
}

#[test]
fn a_run_that_only_falls_further_behind_never_ties() {
    assert_eq!(race(-1).find_tie(&budget()), Ok(None));
}

#[test]
fn a_late_tie_is_found_with_patience_and_never_denied_without() {
    let tie = race(3000).find_tie(&budget().with_patience(100_000)).unwrap().unwrap();
    assert_eq!(tie.word.length(), 3000.into());
    let unsettled = race(3000).find_tie(&budget()).unwrap_err();
    assert!(matches!(unsettled.reason, Reason::Undecidable(_)), "{unsettled:?}");
    let checked = unsettled.checked.unwrap();
    assert!((100..3000).contains(&checked), "{checked}");
    assert!(race(checked as i64).find_tie(&budget()).unwrap().is_some());
}
