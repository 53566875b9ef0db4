use std::time::Duration;

use wfa_analysis::{Analysis, Hint, Limits};
use wfa_automata::Budget;

use crate::{DRIFTING, Fixture, TWO_VALUES, finish};

fn lens(analysis: &Analysis) -> String {
    analysis.lenses().remove(0).title
}

fn labels(hints: Vec<Hint>) -> Vec<String> {
    hints.into_iter().map(|hint| hint.label).collect()
}

fn results(analysis: &Analysis) -> Vec<String> {
    labels(analysis.assertion_hints(analysis.document().span()))
}

#[test]
fn lenses() {
    let cases = [
        (DRIFTING, "functional · not determinizable · values in [0, ∞)"),
        (TWO_VALUES, "not functional · determinizable · values in [4, 4]"),
        ("automaton A: word {; initial p; final p; }", "functional · deterministic"),
        ("automaton A: sum {; }", "functional · deterministic · accepts nothing"),
        ("automaton A: sum {; initial p; final p; p -> p : eps | 1; }", "no values: an ε-cycle improves them for ever"),
        ("automaton A: sum {; p ->; }", "no verdicts until the errors are mended"),
    ];
    for (text, title) in cases {
        assert_eq!(lens(&Fixture::new(text).checked()), title);
    }
}

#[test]
fn two_loops_at_one_state() {
    let problems =
        Fixture::new("automaton A: sum {; initial p; final p; p -> p : a | 1, a | 2; }").checked().diagnostics();
    assert!(problems.iter().any(|it| it.message.starts_with("From the start, state p has two loops on `a`, and")));
}

#[test]
fn inlay_hints() {
    let analysis = Fixture::new(&format!("{TWO_VALUES}; assert exists A > 3; assert exists A > 4")).checked();
    assert_eq!(results(&analysis), ["✓ holds", "✗ fails: the greatest value is 4"]);
    let delays = |analysis: &Analysis| labels(analysis.delay_hints(analysis.document().span(), &Budget::unlimited()));
    assert_eq!(delays(&analysis), ["delay of q: 1", "delay of p: -1"]);
    assert_eq!(delays(&Fixture::new(DRIFTING).checked()), ["delay of q: unbounded", "delay of p: unbounded"]);
}

#[test]
fn stale_results_stay_in_place_and_say_so() {
    let text = format!("{TWO_VALUES}; assert A(a b) == 5");
    let mut fixture = Fixture::new(&text);
    fixture.checked();
    fixture.edit(&format!("# moved; {text}"));
    fixture.edit(&format!("# moved; {}", text.replace("a | 1", "a | 11")));
    let pending = fixture.edit(&format!("# moved; {}", text.replace("a | 1", "a | 2")));
    assert_eq!(lens(&pending), "checking… (stale: not functional · determinizable · values in [4, 4])");
    assert_eq!(results(&pending), ["checking… (stale: fails)"]);
    let problems = pending.diagnostics();
    assert!(problems.iter().all(|problem| problem.message.starts_with("(Stale")));
    let marked = problems
        .iter()
        .filter(|it| it.code != "nondeterministic")
        .map(|it| &pending.document().text()[it.span.range()]);
    assert_eq!(Vec::from_iter(marked), ["s -> p : a | 2", "s -> q : a | 2", "A(a b) == 5"]);
    let fresh = finish(pending).diagnostics();
    assert!(fresh.iter().all(|it| !it.message.contains("Stale") && it.code != "non-functional"));
}

#[test]
fn an_undecided_check_can_be_run_again() {
    let mut fixture = Fixture::within(&format!("{DRIFTING}; assert A is not twinned"), Duration::ZERO);
    let undecided = fixture.checked();
    assert!(undecided.lenses()[0].can_retry && lens(&undecided).starts_with("unknown if functional"));
    assert_eq!(results(&undecided), ["? undecided"]);
    let limits = Limits { timeout: Duration::from_secs(60), max_memory_mib: 64 };
    let decided = finish(fixture.workspace.retry(&fixture.path, limits).unwrap());
    assert_eq!((results(&decided), decided.lenses()[0].can_retry), (vec!["✓ holds".into()], false));
}

#[test]
fn a_hint_has_the_word_that_fails_or_the_value_that_is_shown() {
    let lines =
        "assert forall A < 30; assert A(a b) == 2; assert A is twinned; show A(a a c); show A(c c); show range A";
    assert_eq!(
        results(&Fixture::new(&format!("{DRIFTING}; {lines}")).checked()),
        ["✗ fails on (a)^10 c", "✗ fails: it is 1", "✗ fails on (a)^n", "= 6", "= undefined", "= [0, ∞)"]
    );
}

#[test]
fn verdicts_stay_while_a_line_is_half_typed() {
    let text = format!("{TWO_VALUES}; assert exists A > 3; show A(a b)");
    let mut fixture = Fixture::new(&text);
    fixture.checked();
    for typed in ["f", "f -", "f -> f :"] {
        let broken = finish(fixture.edit(&text.replace('}', &format!("{typed}; }}"))));
        assert_eq!(lens(&broken), "stale: not functional · determinizable · values in [4, 4]");
        assert_eq!(results(&broken), ["stale: holds", "stale: = 4"]);
    }
    let mended = finish(fixture.edit(&text.replace('}', "f -> f : c | 1; }")));
    assert_eq!(lens(&mended), "not functional · determinizable · values in [4, ∞)");
    assert_eq!(results(&mended), ["✓ holds", "= 4"]);
}
