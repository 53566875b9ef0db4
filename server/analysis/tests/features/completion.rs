use crate::Fixture;

/// The labels, and in brackets the text that they replace.
#[track_caller]
pub(crate) fn check(text: &str, expected: &str) {
    let mut fixture = Fixture::new(text);
    let analysis = fixture.checked();
    let shown = analysis.completions(fixture.cursor).map_or(String::new(), |it| {
        let labels = Vec::from_iter(it.items.iter().map(|item| item.label.as_str())).join(" ");
        format!("{labels} [{}]", &analysis.document().text()[it.span.range()])
    });
    assert_eq!(shown, expected);
}

const OPEN: &str = "automaton A: word {; initial p; p -> \"q r\" : a | x, b | y";

#[test]
fn in_an_automaton_that_has_errors() {
    check(&format!("{OPEN}; p -> ‸"), "p \"q r\" []");
    check(&format!("{OPEN}; p -> st‸ate : a; }}"), "p \"q r\" [state]");
    check(&format!("{OPEN}; p->p:‸"), "a b eps []");
    check(&format!("{OPEN}; p -> p : a | x ‸"), "x y eps []");
    check(&format!("{OPEN}; final p, ‸"), "p \"q r\" []");
    check(&format!("{OPEN}; alphabet ‸"), "a b []");
    check(&format!("{OPEN}; combine m‸"), "max min [m]");
    check(&format!("{OPEN}; ;   ‸"), "p \"q r\" initial final alphabet combine inputs outputs []");
    check("automaton A: avg {; p -> p : a, ‸", "a []");
}

#[test]
fn at_the_top_level() {
    check(&format!("{OPEN}; }}; as‸"), "automaton const assert show import [as]");
    check("automaton A: ‸", "sum avg dsum ratio word mod (word, sum) []");
    check("automaton ‸", "");
    check("assert A is functional # a ‸", "");
}

#[test]
fn in_assertions() {
    let with = |rest: &str| format!("import \"b.att\" as B; {OPEN}; }}; assert {rest}; //- b.att; 0 1 cat; 1");
    check(&with("‸"), "A B forall exists realizable not []");
    check(&with("not ‸"), "A B forall exists realizable not []");
    check(&with("forall ‸"), "A B []");
    check(&with("A <= ‸"), "A B []");
    check(&with("A ‸"), "is has no ties <= >= == in []");
    check(&with("A is not f‸"), "functional deterministic unambiguous twinned determinizable not [f]");
    check(&with("A(a ‸)"), "a b []");
    check(&with("B(‸"), "cat []");
    check(&with("A(a) == ‸"), "undefined []");
    check(&with("A == B ‸"), "within []");
    check(&with("A == B wi‸th"), "within [with]");
    check(&with("A <= B ‸"), "");
    check(&with("A == B within 1 ‸"), "");
}

#[test]
fn after_show() {
    check(&format!("{OPEN}; }}; show ‸"), "A max min range value []");
    check(&format!("{OPEN}; }}; show range ‸"), "A []");
    check(&format!("{OPEN}; }}; show A(‸"), "a b []");
}

#[test]
fn import_paths() {
    let with = |line: &str| format!("{line}; //- spec.wfa; //- notes.md; //- lib/words.att");
    check(&with("import \"s‸\""), "lib/ spec.wfa [s]");
    check(&with("import \"lib/‸"), "words.att []");
    check(&with("import ‸"), "\"lib/\" \"spec.wfa\" []");
}

#[test]
fn a_long_list_is_narrowed() {
    let states: String = (0..900).map(|state| format!("final s{state}; ")).collect();
    check(
        &format!("automaton A: sum {{; {states}initial s89‸"),
        "s89 s890 s891 s892 s893 s894 s895 s896 s897 s898 s899 [s89]",
    );
}
