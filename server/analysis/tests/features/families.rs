//! Constants, families, and expressions in assertions.

use wfa_analysis::Rework;
use wfa_syntax::{Constants, Edit};

use crate::hovers::hover;
use crate::navigation::{check_definition, check_rename};
use crate::repairs::results;
use crate::{Fixture, completion, one_line};

const COUNTER: &str =
    "const N = 3; automaton A: sum {; initial p(0); final p(_); p(n) -> p(n + 1) : up(n) | n if n < N; }";

#[track_caller]
fn check(text: &str, expected: &[&str]) {
    assert_eq!(Fixture::new(text).complaints(), expected, "{text}");
}

/// The first error or warning, as the text that it marks and then its message.
#[track_caller]
fn check_first(text: &str, expected: &str) {
    let analysis = Fixture::new(text).checked();
    let first = analysis.diagnostics().into_iter().find(|it| it.severity <= wfa_syntax::Severity::Warning).expect(text);
    let shown = format!("{}: {}", &analysis.document().text()[first.span.range()], one_line(&first.message));
    assert!(shown.starts_with(expected), "{shown}");
}

fn with_line(line: &str) -> String {
    COUNTER.replace("; }", &format!("; {line}; }}"))
}

#[test]
fn a_constant_stands_wherever_a_number_does() {
    let cases = [
        "automaton A: dsum(1 / K) = pattern a<K> b<2 * (K + 1)>; assert A(a b) == K + 3",
        "automaton A: mod(K + 1) {; initial p | K; final p; p -> p : a | -K; }; assert A(a a) == -K",
        "automaton A = scale(pattern a<min(K, 5)>, -K/4); assert forall A <= -(K - 1); assert A(a) > -K; assert A(a) != K",
        "automaton A: ratio = pattern a<(K, K + 1)>; assert A(a) == K / 3",
        "automaton A = pattern a:x<K - 1>; assert A(a) == (x, K // 2)",
        "automaton A = pattern a<1>; automaton B = pattern a<2>; assert A == B within 1/K; assert not A == B within 1/(K + 1)",
        "automaton T: word {; initial p; final p; p -> p : in(n) | out(n * K) end for n in 1..2; }; assert T(in(K)) == out(4) end",
    ];
    cases.iter().for_each(|text| check(&format!("{text}; const K = 2"), &[]));
}

#[test]
fn what_read_before_keeps_its_meaning() {
    let cases = [
        "automaton T: word {; initial for; final const; for -> const : if | x if y; }; assert T(if) == x if y",
        "automaton T: word {; initial p(0); final q; p(n) -> q : a | x if n > 0; p(n) -> r : a; r -> q : b | x for y in z; }; assert T(a b) == x for y in z",
        "automaton star: word = pattern a:x; assert star(a) == x; assert star(star) is functional",
        "import \"b.wfa\"; assert best(a) == x; assert 2*B <= 2*B; //- b.wfa; automaton best = pattern a:x; automaton 2*B = pattern a",
        "automaton not = pattern a<1>; assert not(a) == 1; assert not not (a) == 2",
        "const a = 1; automaton T: word = pattern a:a; assert T(a) == a",
    ];
    for text in cases {
        assert!(
            Fixture::new(text).complaints().iter().all(|it| it.starts_with("unused-line")),
            "{text}: {:?}",
            Fixture::new(text).complaints()
        );
    }
}

#[test]
fn assertions_take_linear_and_operator_expressions() {
    let both = "const K = 2; automaton A = pattern a<3>*; automaton B = pattern a<1>* | b";
    let holding = [
        "A <= 3*B",
        "A <= (K + 1) * B",
        "not A <= K * B + 100",
        "A / 3 <= B",
        "-A <= -(B - 1)",
        "forall A - 3 * B >= 0",
        "forall (A - B) >= 0",
        "A + 1 == 1 + A",
        "max(A, B) is not functional",
        "determinize(A) == A",
        "min(A, B)(a a) == K",
        "(A + B)((a)^50) == 200",
        "2 * A((a)^(K + 1) (a)^K) == 30",
        "exists scale(B, -K) < -9",
        "not (A + B) <= A",
        "A <= max(; A, # the first; B)",
    ];
    for claim in holding {
        let complaints = Fixture::new(&format!("{both}; assert {claim}")).complaints();
        assert!(complaints.iter().all(|it| it.starts_with("unmatched-letter")), "{claim}: {complaints:?}");
    }
    let failing = [
        ("A <= K * B + 1", "A <= K * B + 1: On `a a`, A gives 6 and `K * B + 1` gives 5."),
        ("A <= k * B", "k: `k` is not a constant. Did you mean `K`?"),
        ("A <= A * B", "A * B: Two automata cannot be multiplied."),
        ("A <= K + 1", "A <= K + 1: To compare values with a number, write `forall`"),
        ("A <= 2 * C", "C: There is no automaton `C`."),
        ("A <= B / (K - 2)", "B / (K - 2): This divides by zero."),
        ("A((a)^100001) == 0", "^100001: Written out, this word would be too long."),
    ];
    failing.iter().for_each(|(claim, expected)| check_first(&format!("{both}; assert {claim}"), expected));
}

#[test]
fn mistakes_are_explained_where_they_are() {
    let cases = [
        ("p(n) -> p(m) : a", "m: `m` is not a constant, nor a name that this line binds"),
        ("p(n) -> p(n, 1) : a", "p(n, 1): `p` has 2 arguments here, but 1 argument where it is first used."),
        ("p(n) -> p(n) : up", "up: `up` has no arguments here"),
        (
            "p(n) -> p(n) : a | 1 / (n - 2)",
            "1 / (n - 2): This divides by zero.; It happens in state p(2), with n = 2. The word `up(0) up(1)` gets there.",
        ),
        ("p(n) -> p([0, 1][n]) : a", "[0, 1][n]: The index 2 is out of range for the list `[0, 1]`."),
        ("p(n) -> p(n) : a if n", "n: A condition must be true or false, but this is the number `0`."),
        (
            "p(n) -> p(n) : a if n > N",
            "p(n) -> p(n) : a if n > N: This line never applies: no state that a run reaches meets its conditions.",
        ),
        ("q(n) -> p(n) : a", "q(n) -> p(n) : a: This line never applies: no run reaches q."),
        ("p(n) -> p(n) : a if n = 1", "=: Expected the end of the line, but found `=`. Did you mean `==`?"),
        ("q -> q : a | 0,5", "0,5: `0,5` looks like a number with a decimal comma."),
        (
            "p(n) -> p(n) : a if n in [0..2]",
            "[0..2]: `0..2` is a list already, and needs no brackets. Did you mean `(0..2)`?",
        ),
        ("p(n) -> p(n) : a if {n} != []", "{n} != []: A list never equals a set"),
        (
            "p(n) -> p(n) : a | n if n > 1 else 0",
            "else: Expected the end of the line, but found `else`. Here `x if c else y` needs parentheses.",
        ),
        ("p(n) -> n : a", "n: `n` stands for that very name here"),
        ("if N > 1", "if: `for` and `if` belong at the end of a transition"),
        ("alphabet up; p(n) -> p(n) : down(n)", "down(n): `down(0)` is not in the alphabet."),
    ];
    cases.iter().for_each(|(line, expected)| check_first(&with_line(line), expected));
    check_first("const A = B; const B = A + 1", "B: `B` is defined in terms of itself.");
    check_first(
        &(with_line("final p(Max)") + "; const MAX = 2"),
        "Max: `Max` is no constant, so it is a variable here",
    );
    check_first(
        "const D = false; automaton T: word {; initial p; final p; p -> p : a | x if D; }",
        "if: `if` and what follows are outputs here",
    );
    check_first("const K = 2; assert K == 2", "K: `K` is a constant");
    check_first("K = 3", "K: A constant's line starts with `const`.");
}

#[test]
fn a_part_of_sync_blocks_the_letters_that_it_declares() {
    let parts = "automaton P: sum {; initial p; final p; p -> p : send(k) | k for k in 1..3; }; \
             automaton G: sum {; alphabet send; initial g; final g; g -> g : send(k) for k in 1..2; }; automaton S = sync(P, minimize(G))";
    check(&format!("{parts}; assert S(send(2)^2) == 4; assert forall S >= 0; assert S == restrict(P, G)"), &[]);
    let problems = Fixture::new(&format!("{}; assert S(send(3)) == 3", parts.replace("alphabet send; ", "")))
        .checked()
        .diagnostics();
    assert!(
        matches!(&problems[..], [note] if note.message.starts_with("`send(3)` does not move `minimize(…)`")),
        "{problems:?}"
    );
}

#[test]
fn a_diagnostic_stands_once_on_a_line_and_gives_its_values() {
    let text = with_line("p(n) -> p(n + 1) : up(n) | n + d for d in 1..3 if n < N");
    let problems = Fixture::new(&text).checked().diagnostics();
    let [first, second] = &Vec::from_iter(problems.iter().filter(|it| it.code == "non-functional"))[..] else {
        panic!("{problems:?}")
    };
    assert!(first.message.ends_with("It is this line, with n = 0.") && second.message.contains("with n = 0 and d = "));
    assert_eq!(problems.iter().filter(|it| it.code == "nondeterministic").count(), 2);
}

#[test]
fn importers_see_constants_and_overrides_reach_every_file() {
    let files = "//- a.wfa; const N = 1; const M = N + 1; automaton A = pattern a<M>; //- b.wfa; const N = 5; automaton B = pattern a<N>";
    let text = format!("import \"a.wfa\"; import \"b.wfa\"; assert A(a) == M; assert B(a) == 5; {files}");
    check(&text, &[]);
    check_first(&text.replace("== 5", "== N"), "N: `N` has different values in two imports.");
    let (mut fixture, mut constants) = (Fixture::new(&text.replace("== M", "== 6")), Constants::default());
    constants.assign("N=5").unwrap();
    fixture.workspace.set_constants(constants);
    assert_eq!(fixture.complaints(), [""; 0]);

    let mut fixture = Fixture::new(&text);
    fixture.checked();
    fixture.workspace.set_buffer(&fixture.file("a.wfa"), "const M = 7\nautomaton A = pattern a<2>".into(), None);
    assert_eq!(fixture.complaints(), ["assertion-failed: The word's value is 2."]);
}

#[test]
fn a_family_is_built_again_only_if_its_lines_or_its_constants_change() {
    let text = format!("{COUNTER}; const M = 1; assert forall A >= -M; assert A <= 2 * A");
    let cases = [
        (text.replace("n + 1", "n+1 "), [0, 0]),
        (text.replace("M = 1", "M = 2"), [0, 1]),
        (text.replace("N = 3", "N = 4"), [1, 2]),
    ];
    for (edited, [automata, assertions]) in cases {
        let mut fixture = Fixture::new(&text);
        assert_eq!(fixture.checked().rework(), Rework { lines: 9, automata: 1, assertions: 2 });
        assert_eq!(fixture.edit(&edited).rework(), Rework { lines: 1, automata, assertions }, "{edited}");
    }
}

#[test]
fn hovers_and_hints_show_what_a_line_comes_to() {
    let text = hover(&COUNTER.replace("up(n)", "‸up(n)"));
    assert!(text.starts_with("This line makes 3 transitions:\n\n- `p(0) → p(1) on up(0)`, with n = 0"), "{text}");
    assert!(
        hover(&COUNTER.replace("final p", "final ‸p"))
            .starts_with("This stands for 4 states: `p(0)`, `p(1)`, `p(2)`, …")
    );
    assert_eq!(hover(&COUNTER.replace("< N", "< ‸N")), "`N = 3`");
    let rivals = hover(&with_line("initial q; final q; q -> q : up(n) for n in 0..N").replace("final p", "final ‸p"));
    let places = ["`p(3)`\n", "`p(2)`\n"].map(|state| rivals.find(state).expect(&rivals));
    assert!(places[0] < places[1] && rivals.contains("3 behind"), "{rivals}");
    let analysis = Fixture::new("const K = 2; const L = 1..K + 1").checked();
    assert_eq!(
        Vec::from_iter(analysis.constant_hints(analysis.document().span()).into_iter().map(|it| it.label)),
        ["= [1, 2, 3]"]
    );
}

#[test]
fn rewrites_and_repairs_keep_the_parameters() {
    let text = with_line("‸p(0) -> p(1) : up(0) | 5");
    assert_eq!(results(&text, "Determinize"), [text.replace('‸', "") + "; ; automaton ADet = minimize(A)"]);
    assert!(
        results(&text, "Add a determinized copy")[0]
            .starts_with(&(text.replace('‸', "") + "; ; automaton ADet: sum {"))
    );
    assert_eq!(results(&text, "Change"), [text.replace('‸', "").replace("| 5", "| 0")]);
    assert_eq!(results(&with_line("‸p(n) -> p(n + 1) : up(n) | 5 if n < N"), "Change"), [""; 0]);
}

#[test]
fn names_in_expressions_can_be_followed_renamed_and_completed() {
    let at = |old: &str, new: &str| COUNTER.replace(old, new);
    check_definition(&at("< N", "< ‸N"), "main.wfa:1:7");
    check_definition(&at("if n", "if ‸n"), "main.wfa:5:3");
    check_rename(
        &at("if n", "if ‸n"),
        "k",
        &at("p(n) -> p(n + 1) : up(n) | n if n", "p(k) -> p(k + 1) : up(k) | k if k"),
    );
    check_rename(&at("if n", "if ‸n"), "N", "The name `N` is in use already.");
    check_rename(&at("const N", "const ‸N"), "n", "The name `n` is in use already.");
    check_rename(
        &at("up(n)", "‸up(n)").replace("; }", "; }; assert (2 * A)(up(min(0, N)) up(1)) == 2"),
        "on",
        &(at("up", "on") + "; assert (2 * A)(on(min(0, N)) on(1)) == 2"),
    );
    check_rename(
        "import \"b.wfa\"; const M = ‸N; //- b.wfa; const N = 1",
        "K",
        "const K = 1 || import \"b.wfa\"; const M = K",
    );
    let functions = "len min max abs sum sorted any all true false not";
    completion::check(&at("n + 1", "n + ‸"), &format!("n N {functions} []"));
    completion::check(&with_line("p(n) -> p(k‸) : a for key in 1..2"), &format!("key n N {functions} [k]"));
    completion::check("const N = 1; const M = 2 * ‸", &format!("M N {functions} []"));

    for (text, label, active) in
        [(with_line("p(n) -> p(min(n, ‸"), "min(x, y, …)", 1), (with_line("q(x, y) -> q(x, ‸"), "q(x, y)", 1)]
    {
        let mut fixture = Fixture::new(&text);
        let signature = fixture.checked().signature(fixture.cursor).unwrap();
        assert_eq!((signature.label.as_str(), signature.active), (label, active));
    }
}

#[test]
fn the_formatter_spaces_expressions_and_aligns_clauses() {
    let text = "CONST K=1..2+1; automaton A: dsum(1/ (2+1)) {; initial p([ ]); p(c)->p(c[1:]+[x]):a(x)|-x*2 FOR x in K if len(c)<2; p(_)->q:b if true; }; \
                assert A(a( 1 ) ( b )^2)<=len(K)-1; assert not  A<=2*scale( A,2*3 )+1";
    let expected = "const K = 1..2 + 1; automaton A: dsum(1/(2 + 1)) {;   initial p([]);   p(c) -> p(c[1:] + [x]) : a(x) | -x * 2  for x in K if len(c) < 2; \
                    \x20 p(_) -> q              : b              if true; }; assert A(a(1) (b)^2) <= len(K) - 1; assert not A <= 2 * scale(A, 2 * 3) + 1; ";
    let analysis = Fixture::new(text).checked();
    assert_eq!(one_line(&Edit::apply(&analysis.document().format(), analysis.document().text())), expected);
}
