use wfa_analysis::{Effect, Rewritten};
use wfa_automata::Budget;
use wfa_syntax::{Edit, Span};

use crate::{DRIFTING, Fixture, TWO_VALUES, one_line};

/// The text after each action whose title starts so.
pub(crate) fn results(text: &str, title: &str) -> Vec<String> {
    let (mut fixture, budget) = (Fixture::new(text), Budget::unlimited());
    let analysis = fixture.checked();
    let actions =
        analysis.offers(Span::at(fixture.cursor), &budget).into_iter().filter(|it| it.title.starts_with(title));
    let apply = |edits: &[Edit]| one_line(&Edit::apply(edits, analysis.document().text()));
    let result = |action: wfa_analysis::Offer| match action.effect {
        Effect::Edits(edits) => apply(&edits),
        Effect::Rewrite(rewrite) => match analysis.rewrite(rewrite, true, &budget) {
            Err(refusal) => refusal,
            Ok(Rewritten::Edit(edit)) => apply(&[edit]),
            Ok(Rewritten::NewFile { extension, text, .. }) => format!("{extension}: {}", one_line(&text)),
        },
        Effect::Disabled(reason) => reason,
        Effect::Retry => "retry".into(),
    };
    actions.map(result).collect()
}

fn on_the_parting() -> String {
    TWO_VALUES.replace("s -> p", "‸s -> p")
}

#[test]
fn one_weight_makes_the_runs_agree_under_every_measure() {
    let cases = [
        ("sum", ["1", "2", "2", "2"], ["2", "1", "3", "1"]),
        ("avg", ["1", "2", "2", "2"], ["2", "1", "3", "1"]),
        ("dsum(1/2)", ["1", "2", "2", "2"], ["2", "1", "4", "0"]),
        ("mod(3)", ["1", "2", "2", "2"], ["2", "1", "0", "1"]),
        ("ratio", ["(1, 1)", "(2, 3)", "(1, 1)", "(0, 1)"], ["(0, 1)", "(4, 3)", "(0, 1)", "(2, 1)"]),
    ];
    for (measure, old, new) in cases {
        let text = |cursor: &str, [a, b, c, d]: [&str; 4]| {
            format!(
                "automaton A: {measure} {{; initial s; final f; {cursor}s -> p : a | {a}; s -> q : a | {b}; p -> f : b | {c}; q -> f : b | {d}; }}"
            )
        };
        let expected =
            (0..4).map(|changed| text("", std::array::from_fn(|at| if at == changed { new[at] } else { old[at] })));
        assert_eq!(results(&text("‸", old), "Change"), Vec::from_iter(expected), "{measure}");
    }
    let words = "automaton A: word {; initial s; final f; ‸s -> p : a | x; s -> f : a | x y; p -> f : eps | z; }";
    assert!(results(words, "Change").contains(&words.replace('‸', "").replace("| z", "| y")));
}

#[test]
fn a_weight_is_not_offered_if_another_word_would_still_have_two_values() {
    let text = on_the_parting().replace("; }", "; p -> f : c | 7; q -> f : c | 0; }");
    assert_eq!(results(&text, "Change"), [""; 0]);
}

#[test]
fn letters_that_shared_the_weight_keep_it() {
    let text = "automaton A: sum {; initial s; final p, q; s -> p : ‸a, b | 1; s -> q : a | 2; }";
    assert_eq!(results(text, "Change s → p"), [text.replace("‸a, b | 1", "a | 2, b | 1")]);
}

#[test]
fn useless_states_are_removed_or_respelt() {
    let text = "automaton A: sum {; initial start; final done, lost; start -> done : a; start -> ‸doen : b # why; doen -> doen : a; }";
    assert_eq!(
        results(text, "Remove the 2"),
        ["automaton A: sum {; initial start; final done; start -> done : a; # why; }"]
    );
    assert_eq!(results(text, "Change to"), [text.replace("‸doen", "done")]);
    assert_eq!(results("automaton A: sum {; initial ‸p; p -> q : a; }", "Remove"), [""; 0]);
}

#[test]
fn names_and_the_alphabet() {
    let text = "automaton A: sum {; alphabet left; p -> p : ‸lfet; }";
    assert_eq!(results(text, ""), [text.replace("‸lfet", "left"), text.replace('‸', "").replace("left", "left, lfet")]);
    assert_eq!(
        results("automaton Spec: sum {; }; assert ‸Sepc is twinned", "Change"),
        ["automaton Spec: sum {; }; assert Spec is twinned"]
    );
    assert_eq!(results("import \"‸sepc.wfa\"; //- spec.wfa", "Change"), ["import \"spec.wfa\""]);
}

#[test]
fn witnesses_become_assertions_that_hold() {
    let claims = ["A(a b) == 4", "A is not functional"].map(|claim| format!("{TWO_VALUES}; ; assert {claim}"));
    assert_eq!(results(&on_the_parting(), "Add `assert"), claims);
    assert_eq!(
        results(&DRIFTING.replace("p -> p", "‸p -> p"), "Add `assert"),
        [format!("{DRIFTING}; ; assert A is not twinned")]
    );
    let failing = format!("{DRIFTING}; assert forall ‸A < 2 # note");
    assert_eq!(results(&failing, "Add"), [failing.replace('‸', "") + "; assert A(a c) == 3"]);
    assert!(Fixture::new(&claims[0]).complaints().iter().all(|it| it.starts_with("non-functional")));
}

#[test]
fn combine_accepts_two_values() {
    let accepted = results(&on_the_parting(), "Add `combine");
    assert_eq!(accepted, ["max", "min"].map(|it| TWO_VALUES.replace("{;", &format!("{{;   combine {it};"))));
    assert_eq!(Fixture::new(&accepted[0]).complaints(), [""; 0]);
}

#[test]
fn att_text_is_rewritten_in_its_own_dialect() {
    let foma = "//- m.att; ‸0\t1\t \tx; 0\t2\t \t@0@; 1\t3\tb\t@0@; 2\t3\tc\ty; 3; --; 0\t0\ta\ta; ";
    assert_eq!(results(foma, "Determinize"), ["0\t1\t \t@0@; 1\t2\tb\tx; 1\t2\tc\ty; 2; --; 0\t0\ta\ta; "]);
    let numeric =
        "//- m.fst.txt; ‸5 1 7 1; 5 2 7 2; 1; 2 0.5; 1 1 9 Infinity; 5 1 9; //- m.isyms; <eps> 0; cat 7; dog 9";
    assert_eq!(results(numeric, "Determinize"), ["0 1 7 1.0; 0 1 9; 1"]);
    assert_eq!(results(numeric, "Change 5 → 1 on cat"), ["5 1 7 2.5; 5 2 7 2; 1; 2 0.5; 1 1 9 Infinity; 5 1 9"]);
    assert_eq!(
        results("//- m.att; ‸0 1 a 0.5; 1", "Convert"),
        [".wfa: automaton m: sum {;   combine min;   initial 0;   final 1; ;   0 -> 1 : a | 0.5; }; "]
    );
}

#[test]
fn no_fix_changes_how_att_text_is_read() {
    // Without its `@0@`, the letter 0 would be ε.
    assert!(results("//- m.att; ‸0 1 0 1; 1 2 @0@ @0@; 2", "Determinize")[0].contains("would be misread"));
    assert_eq!(results("//- m.att; ‸0 1 7; 0 1 7 2; 1", "Change 0 → 1 on 7 from 0"), ["0 1 7 2.0; 0 1 7 2; 1"]);
}

#[test]
fn one_weight_makes_the_loops_agree_under_every_measure() {
    let cases = [
        ("sum", ["1", "3"], ["3", "1"]),
        ("avg", ["0.5", "3"], ["3", "0.5"]),
        ("dsum(1/2)", ["1", "3"], ["3", "1"]),
        ("ratio", ["(1, 2)", "(3, 1)"], ["(3, 1)", "(1, 2)"]),
        ("(word, sum)", ["(x, 1)", "(x, 3)"], ["(x, 3)", "(x, 1)"]),
    ];
    for (measure, [p, q], [new_p, new_q]) in cases {
        let text = |cursor: &str, [own, other]: [&str; 2]| {
            format!(
                "automaton A: {measure} {{; initial p, q; final f; {cursor}p -> p : a | {own}; q -> q : a | {other}; p -> f : b | {p}; q -> f : c | {p}; }}"
            )
        };
        assert_eq!(results(&text("‸", [p, q]), "Change"), [text("", [new_p, q]), text("", [p, new_q])], "{measure}");
    }
    // A second pair of loops drifts too, so no one change makes it twinned.
    assert_eq!(results(&DRIFTING.replace("p -> p : a | 1", "‸p -> p : a | 1, e | 1; q -> q : e"), "Change"), [""; 0]);
}

#[test]
fn a_lexicon_in_our_language_gets_its_symbols() {
    let text = "automaton L: word {; alphabet a; initial s; final s; ‸s -> s : a | x; s -> s : a | y; }";
    let marked = "automaton L: word {;   alphabet \"#1\", \"#2\"; alphabet a; initial s; final s; s -> end1 : a | x;   end1 -> s : \"#1\"; \
                  s -> end2 : a | y;   end2 -> s : \"#2\"; }";
    assert_eq!(results(text, "Add `#1`"), [marked]);
}

#[test]
fn a_spelling_fix_is_preferred_to_determinizing() {
    let mut fixture = Fixture::new("automaton A: sum {; initial s; final street; s -> street : a; s -> ‸stret : a; }");
    let offers = fixture.checked().offers(Span::at(fixture.cursor), &Budget::unlimited());
    let preferred = Vec::from_iter(offers.iter().filter(|it| it.preferred).map(|it| it.title.as_str()));
    assert!(
        preferred == ["Change to `street`"]
            && offers[0].preferred
            && offers.iter().any(|it| it.title.starts_with("Determinize"))
    );
}

#[test]
fn a_transducer_can_keep_just_its_best_outputs() {
    let text =
        "automaton T: (word, sum) {; combine min; initial p; final q; p -> q : ‸a | (x, 1); p -> q : a | (y, 2); }";
    let ranked = results(text, "Keep each word's best output in T (deterministic; there are no ties)");
    assert!(matches!(&ranked[..], [only] if only.contains("(x, 1)") && !only.contains("(y, 2)")), "{ranked:?}");
    let title = "Keep each word's best output in T (deterministic; each tie loses";
    assert_eq!(results(&text.replace("(y, 2)", "(y, 1)"), title).len(), 1);
}
