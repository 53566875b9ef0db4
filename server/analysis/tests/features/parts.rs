//! Automata that are built from parts.

use wfa_analysis::Rework;
use wfa_automata::Budget;
use wfa_syntax::{Severity, Span};

use crate::{Fixture, TWO_VALUES, completion, navigation, repairs};

const LEXICON: &str = "0 1 s sea; 1 0 iy <eps>; 0 2 s see; 2 0 iy <eps>; 0";
const PRICES: &str = "automaton Hourly = pattern hour<2.5>* leave; automaton Capped = pattern <12> hour* leave";

#[track_caller]
fn check(text: &str, expected: &[&str]) {
    let complaints = Fixture::new(text).complaints();
    let fits =
        complaints.len() == expected.len() && complaints.iter().zip(expected).all(|(it, part)| it.starts_with(part));
    assert!(fits, "{complaints:#?}");
}

/// The message of the first diagnostic with `code` on the name `D`, and the places that only one of its paths takes.
fn blame(text: &str, code: &str) -> (String, Vec<String>) {
    let analysis = Fixture::new(text).checked();
    let is_it = |span: Span| code == "assertion-failed" || &analysis.document().text()[span.range()] == "D";
    let problem = analysis.diagnostics().into_iter().find(|it| it.code == code && is_it(it.span)).unwrap();
    let blamed = analysis.blamed(&problem);
    assert_eq!(problem.related.len(), blamed.iter().filter(|it| *it.place.path == *analysis.path()).count());
    let places = blamed.iter().filter(|it| !it.is_shared);
    (problem.message, places.map(|it| format!("{}: {}", it.part, &it.place.text[it.place.span.range()])).collect())
}

#[test]
fn a_derived_automaton_is_an_automaton_everywhere() {
    let text = "automaton Margin = add(Price, scale(Cost, -1)); automaton Cost = pattern hour<1/2>* leave; import \"p.wfa\"; \
                assert Margin(hour leave) == 2; assert forall Price <= 12; assert Fast == Price; assert Fast is deterministic";
    check(
        &format!(
            "{text}; //- p.wfa; {PRICES}; automaton Price = min(Hourly, Capped); automaton Fast = minimize(Price)"
        ),
        &[],
    );
    check(
        "automaton max: sum {; initial p; final p; }; automaton min = max(max, max); automaton B = min; assert B() == 0",
        &[],
    );
    let arena = "automaton Arena: sum {; inputs a; outputs b, c; initial p; final p; p -> q : a; q -> p : b, c; }";
    check(&format!("{arena}; automaton G = restrict(pattern (a b<1>)*, Arena); assert realizable G > 3"), &[]);
    let mut fixture = Fixture::new(&format!("{PRICES}; automaton ‸Price = min(Hourly, Capped)"));
    let (analysis, budget) = (fixture.checked(), Budget::unlimited());
    assert_eq!(analysis.lenses()[2].title, "not functional · determinizable · values in [0, 12]");
    assert!(analysis.diagnostics().iter().all(|it| it.severity == Severity::Hint));
    let hover = analysis.hover(fixture.cursor, &budget).unwrap().1;
    assert!(hover.contains("after `hour`: Hourly.hour 2.5, Capped.hour 12, so Capped.hour is 9.5 ahead"), "{hover}");
    let picture =
        analysis.picture(fixture.cursor, (None, Some("hour leave")), &|span| span.start.into(), &budget).unwrap();
    assert_eq!((&picture["measure"], &picture["graph"]["stateCount"]), (&"sum".into(), &6.into()));
    assert_eq!(analysis.report("-")["automata"][2]["transitions"], 8);
}

#[test]
fn an_operator_that_cannot_keep_its_promise_says_why() {
    let two = TWO_VALUES.to_owned() + "; assert A is not functional";
    let refused = |text: &str, why: &str| check(text, &[&format!("invalid-definition: {why}")]);
    refused(
        &format!("{two}; automaton D = min(A, A)"),
        "`min` would keep the least of a word's runs, but A keeps the greatest: `a b` has",
    );
    refused(
        &format!("{two}; automaton D = add(A, scale(A, -1))"),
        "`add` would keep the greatest of a word's runs, but `scale(…)` keeps the least",
    );
    check(&format!("{two}; automaton D = add(A, scale(determinize(A), -1)); assert D(a b) == 0"), &["non-functional"]);
    refused(
        &format!("{two}; automaton B: avg = pattern a; automaton D = union(A, B)"),
        "`union` needs one measure, but A has `sum` and B has `avg`.",
    );
    refused("automaton D: dsum(1/2) = reverse(pattern a)", "`reverse` does not work under `dsum(1/2)`");
    refused("automaton D: ratio = add(pattern a<(1, 1)>, pattern a<(1, 2)>)", "The sum of two ratios");
    refused("automaton D = compose(pattern a, pattern a)", "`compose` needs a transducer");
    refused("automaton D: avg = star(pattern <1> a?)", "`star` would repeat for ever the weight that the pattern has");
    refused(&format!("{two}; automaton D: avg = star(A)"), "The header says `avg`, but this has the measure `sum`.");
    refused(
        "automaton D = star(determinize(pattern a<1>* b | a* c)); automaton E = star(D)",
        "There is no deterministic form of the pattern. After",
    );
    let (slow, wrong) = (format!("determinize(pattern (a | b)* a{})", " (a | b)".repeat(40)), "star(pattern <1> a?)");
    refused(&format!("automaton D: avg = union({wrong}, {slow})"), "`star` would repeat");
    refused("automaton D = scale(star(pattern <1> a?), 0)", "In `star(…)`, an ε-cycle improves the value");
    check("automaton D = star(pattern <1> a?)", &["unbounded-epsilon-cycle"]);
    check(
        "automaton A = star(B); automaton B = union(A, A); automaton C = star(A)",
        &["definition-cycle: A is built from itself: A → B → A."; 2],
    );
    check("automaton A = star(Nothing); assert A is functional", &["unknown-automaton"]);
    let chain = String::from_iter((0..5000).map(|at| format!("automaton A{at} = reverse(A{}); ", at + 1)));
    check(
        &format!("{chain}automaton A5000 = pattern a; assert A4750(a) == 0"),
        &["limit: Operators are nested more than 250"],
    );
}

#[test]
fn a_default_combine_gives_way_and_a_needed_or_stated_one_does_not() {
    let block = |name: &str, measure: &str, combine: &str, letters: &str| {
        format!("automaton {name}: {measure} {{; {combine}; initial p; final q; p -> q : {letters}; }}; ")
    };
    let joined = |[first, second]: [String; 2], operator: &str, claim: &str| {
        let text = format!("{first}{second}automaton D = {operator}(A, B); {claim}");
        Vec::from_iter(Fixture::new(&text).complaints().into_iter().filter(|it| !it.starts_with("non-functional")))
    };
    let sums = |first| [block("A", "sum", first, "a | 2"), block("B", "sum", "combine min", "a | 1")];
    assert_eq!(joined(sums(""), "union", "assert D(a) == 1"), [""; 0]);
    assert_eq!(joined(sums("combine max"), "add", "assert D(a) == 3"), [""; 0]);
    assert!(joined(sums("combine max"), "union", "")[0].contains("needs one `combine`, but A keeps the greatest"));
    let transducers =
        [("A", ""), ("B", "combine min")].map(|(name, it)| block(name, "(word, sum)", it, "a | (x, 1), a | (x, 2)"));
    assert!(joined(transducers, "concat", "")[0].contains("but A keeps the greatest: `a` has runs worth 1 and 2"));
}

#[test]
fn patterns_write_in_order_and_the_best_output_is_traced() {
    check("automaton D: word = pattern (a:x b)<y> c:z; assert D(a b c) == x y z", &[]);
    check("automaton D: (word, sum) = compose(pattern a:x, pattern x<1>); assert D(a) == (x, 1)", &[]);
    check("automaton D = best(pattern a:x<1>* b | a:x* c); assert D is unambiguous", &[]);
    for tied in ["a:x b<1> | a:y<1> b", "a:y<1> b | a:x b<1>", "a:y b<1> | a:x<1> b"] {
        let (message, places) =
            blame(&format!("automaton D = union(best(pattern {tied}), pattern a:z<1> b)"), "tied-outputs");
        let kept = if message.contains("`x`") { "a:x" } else { "a:y" };
        assert!(places.iter().any(|place| place.contains(kept)), "{message} {places:?}");
    }
}

#[test]
fn states_stay_apart_whatever_the_parts_call_them() {
    let text = "automaton T: word {; initial a; final a&b; a -> a&b : p | x; }; \
                automaton U: sum {; initial b&c; final c; b&c -> c : x; }; automaton D = compose(T, U)";
    let model = Fixture::new(text).checked().exported("D", &Budget::unlimited()).unwrap().unwrap().model;
    assert_eq!(Vec::from_iter(model.states().iter()), ["a&b&c", "a&b&c'"]);
}

#[test]
fn no_error_in_an_imported_definition_passes_silently() {
    let user = "import \"d.wfa\" as D; assert D is functional; //- d.wfa; ";
    check(&format!("{user}automaton D = star(X)"), &["import-failed: d.wfa, line 1: There is no automaton `X`."]);
    check(
        &format!("{user}import \"x.wfa\"; automaton D = star(X); //- x.wfa; automaton X ="),
        &["import-failed: d.wfa, line 1: x.wfa, line 1"],
    );
    check(
        &format!("{user}automaton D = determinize(pattern a<1>* b | a* c)"),
        &["invalid-assertion: An automaton here cannot be built."],
    );
    let user = "import \"d.wfa\"; automaton E = star(D); //- d.wfa; ";
    check(
        &format!("{user}automaton D = determinize(pattern a<1>* b | a* c)"),
        &["invalid-definition: D cannot be built. There is no"],
    );
    check(&format!("{user}import \"main.wfa\"; automaton D = star(E)"), &["import-cycle"]);
}

#[test]
fn a_witness_leads_to_the_parts() {
    let composed = |first: &str| {
        format!(
            "import \"l.att\" as L; automaton D = compose({first}, pattern (sea<1> | see<2>)*); //- l.att; {LEXICON}"
        )
    };
    let (message, places) = blame(&composed("L"), "non-functional");
    assert!(message.contains("\nThe word in between is `sea` for one, and `see` for the other."), "{message}");
    assert_eq!(
        places,
        ["L: 0 1 s sea", "L: 1 0 iy <eps>", "D: sea<1>", "L: 0 2 s see", "L: 2 0 iy <eps>", "D: see<2>"]
    );
    assert_eq!(blame(&composed("reverse(invert(invert(reverse(L))))"), "non-functional").1, places);

    let words = "automaton W = pattern a b<1> | a c<2> | a d<3>";
    let through_a_form = format!("{words}; automaton D = union(minimize(W), pattern a c<5>)");
    assert_eq!(blame(&through_a_form, "non-functional").1, ["W: a", "W: c<2>", "D: a", "D: c<5>"]);
    let drifting = format!("{PRICES}; automaton D = union(Hourly, Capped); assert forall Hourly < 5");
    assert_eq!(blame(&drifting, "not-twinned").1, ["Hourly: hour<2.5>", "Capped: hour"]);
    assert_eq!(blame(&drifting, "assertion-failed").1, ["Hourly: hour<2.5>", "Hourly: leave"]);
}

#[test]
fn other_tools_machines_keep_their_meaning() {
    let rule = "//- rule.att; 0\t0\t@_IDENTITY_SYMBOL_@\t@_IDENTITY_SYMBOL_@; 0\t0\ta\tb; 0\t0\tb\tb; 0";
    let ruled = |text: &str| format!("import \"rule.att\" as R; {text}; {rule}");
    check(&ruled("automaton D = compose(pattern p:a q:x, R); assert D(p q) == (b x, 0)"), &[]);
    check(&ruled("automaton D = star(R)"), &["invalid-definition: The result of `star` would need wildcards"]);
    let flags = "//- f.att; 0\t1\t@P.F.A@\t@P.F.A@; 1\t2\ta\ta; 0\t2\tb\tb; 2\t3\t@R.F.A@\t@R.F.A@; 3";
    check(
        &format!(
            "import \"f.att\" as F; automaton D = star(F); assert D(a a) == (a a, 0); assert D(a b) == undefined; {flags}"
        ),
        &[],
    );
    let acceptor = "import \"a.att\" as A; automaton D = compose(A, A); assert D(a) == (a, 1); //- a.att; 0 1 a 0.5; 1";
    check(acceptor, &[]);
}

#[test]
fn only_what_an_edit_changes_is_built_again() {
    let text = format!("{PRICES}; automaton D = add(minimize(Hourly), Capped); assert forall D > 0");
    let cases = [
        (format!("# note; {text}"), [0, 0]),
        (text.replace("(Hourly), ", "( Hourly ),"), [0, 0]),
        (text.replace("<2.5>*", "<5/2> *"), [0, 0]),
        (text.replace("<12>", "<13>"), [2, 1]),
        (text.replace("add(", "max("), [1, 1]),
    ];
    for (edited, [automata, assertions]) in cases {
        let mut fixture = Fixture::new(&text);
        fixture.checked();
        assert_eq!(fixture.edit(&edited).rework(), Rework { lines: 1, automata, assertions }, "{edited}");
    }
    let text =
        format!("import \"p.wfa\"; automaton D = minimize(Hourly); automaton E = star(Capped); //- p.wfa; {PRICES}");
    let mut fixture = Fixture::new(&text);
    fixture.checked();
    fixture.workspace.set_buffer(&fixture.file("p.wfa"), PRICES.replace("; ", "\n").replace("12", "13").into(), None);
    let analysis = fixture.workspace.analysis(&fixture.path).unwrap();
    assert_eq!(analysis.rework().automata, 1);
    // What is built already costs no work.
    let spent = |name| analysis.exported(name, &Budget::unlimited().with_work_limit(0)).unwrap().is_err();
    assert_eq!([spent("D"), spent("E")], [false, true]);
}

#[test]
fn a_definition_is_written_out() {
    let text = "automaton ‸D = union(pattern a<1> b, pattern a<2> c)  # both; assert D(a c) == 2";
    let [plain] = &repairs::results(text, "Write D out as a block")[..] else { panic!() };
    let [determinized] = &repairs::results(text, "Determinize D into a block (3 states)")[..] else { panic!() };
    assert!(plain.starts_with("automaton D: sum {;   initial pattern.start, pattern2.start;"), "{plain}");
    for written in [plain, determinized] {
        assert!(written.ends_with("}  # both; assert D(a c) == 2"), "{written}");
        check(&format!("{written}; automaton Old = pattern a<1> b | a<2> c; assert D == Old"), &[]);
    }
}

#[test]
fn editing_knows_the_new_forms() {
    let operators = "union max min add scale concat star reverse restrict compose invert determinize minimize disambiguate best sync input output except strategy pattern";
    completion::check(&format!("{PRICES}; automaton D = min(Hourly, C‸"), &format!("Hourly Capped {operators} [C]"));
    completion::check(&format!("{PRICES}; automaton D = pattern hour*l‸?"), "hour leave eps [l]");
    completion::check(&format!("{PRICES}; automaton D = star(Capped); show D(‸"), "hour leave []");
    completion::check(&format!("{PRICES}; ‸"), "automaton const assert show import []");
    let renamed = "automaton Z = pattern a; automaton B = union(Z, star(Z))";
    navigation::check_rename("automaton A = pattern a; automaton B = union(‸A, star(A))", "Z", renamed);
    navigation::check_rename(
        "automaton T = pattern a:‸x; automaton U = pattern x y; automaton V = pattern x; automaton D = compose(T, U)",
        "x+",
        "automaton T = pattern a:\"x+\"; automaton U = pattern \"x+\" y; automaton V = pattern x; automaton D = compose(T, U)",
    );
    navigation::check_definition(&format!("{PRICES}; automaton D = star(‸Capped)"), "main.wfa:2:11");
    navigation::check_definition(&format!("{PRICES}; automaton D = star(Capped); show D(‸leave)"), "main.wfa:2:39");
    for (text, expected) in [
        ("scale(star(A), ‸", Some(("scale(A, k)", 1))),
        ("union(A, B, C, pattern (a‸ b))", Some(("union(A, B, …)", 2))),
        ("compose(invert(‸), U)", Some(("invert(T)", 0))),
        ("star(A)‸", None),
    ] {
        let mut fixture = Fixture::new(&format!("automaton D = {text}"));
        let signature = fixture.checked().signature(fixture.cursor);
        assert_eq!(signature.as_ref().map(|it| (it.label.as_str(), it.active)), expected);
    }
}

#[test]
fn an_editor_lists_first_where_the_runs_part() {
    let tail = |name: &str| String::from_iter((0..6).map(|at| format!("; {name}{at} -> {name}{} : b", at + 1)));
    let text = format!(
        "automaton A: sum {{; initial s; final p6, q6; s -> t : c; t -> p0 : a | 1; t -> q0 : a | 2{}{}; }}",
        tail("p"),
        tail("q")
    );
    let analysis = Fixture::new(&text).checked();
    let warning = analysis.diagnostics().into_iter().find(|it| it.code == "non-functional").unwrap();
    let places = Vec::from_iter(
        analysis.key_places(&warning).into_iter().map(|(place, _)| place.text[place.span.range()].to_owned()),
    );
    assert_eq!(
        (places.len(), places[..4].join("; ").as_str()),
        (8, "t -> p0 : a | 1; t -> q0 : a | 2; p0 -> p1 : b; q0 -> q1 : b")
    );
}

#[test]
fn a_witness_is_asserted_with_its_repeats_folded() {
    let text = "automaton R = pattern enter stop<1>* pay; assert forall R <= 200‸";
    let added = crate::repairs::results(text, "Add `assert R(");
    assert_eq!(added, [text.replace('‸', "; assert R(enter (stop)^201 pay) == 201")]);
}
