use wfa_analysis::{Fold, Host, Place};
use wfa_syntax::{Edit, LineIndex, Role};

use crate::{Fixture, one_line};

fn shown(place: &Place) -> String {
    let (line, column) = LineIndex::new(&place.text).place(place.span.start);
    format!("{}:{line}:{column}", place.path.file_name().unwrap().display())
}

#[track_caller]
pub(crate) fn check_definition(text: &str, expected: &str) {
    let mut fixture = Fixture::new(text);
    assert_eq!(fixture.checked().definition(fixture.cursor).as_ref().map(shown).unwrap_or_default(), expected);
}

/// The files that change, in the order of their names, or the refusal.
#[track_caller]
pub(crate) fn check_rename(text: &str, name: &str, expected: &str) {
    let mut fixture = Fixture::new(text);
    let paths = fixture.host.list(&fixture.file("."));
    let all = Vec::from_iter(paths.iter().map(|path| fixture.workspace.analysis(path).unwrap()));
    let result = fixture.checked().rename(fixture.cursor, name, &all).map(|(places, text)| {
        let apply = |places: &[Place]| {
            one_line(&Edit::apply(&Vec::from_iter(places.iter().map(|it| Edit::new(it.span, &text))), &places[0].text))
        };
        Vec::from_iter(places.chunk_by(|a, b| a.path == b.path).map(apply)).join(" || ")
    });
    assert_eq!(result.unwrap_or_else(|refusal| refusal), expected);
}

#[test]
fn definitions() {
    check_definition("automaton A: sum {; final ‸q; p -> q : a;  q -> p : a; }", "main.wfa:4:2");
    check_definition("automaton A: sum {; p -> q : a‸ |; alphabet b, a", "main.wfa:3:13");
    check_definition("import \"s.wfa\"; assert ‸S is; //- s.wfa; ; automaton S: sum {; }", "s.wfa:2:11");
    check_definition("import \"s.w‸fa\"; //- s.wfa; automaton S: sum {; }", "s.wfa:1:1");
    check_definition("import \"l.att\" as L; assert L(‸b) == 0; //- l.att; 0 1 a; 0 1 b", "l.att:2:5");
    check_definition("//- l.att; 0 ‸01 a; 1 0 b", "l.att:2:1");
    check_definition("assert ‸Nothing is functional", "");
}

#[test]
fn references_stay_within_their_kind_and_automaton() {
    let mut fixture = Fixture::new("automaton A: word {; ‸a -> \"a\" : a | a; }; automaton a: sum {; initial a; }");
    let places = fixture.checked().references(fixture.cursor, &[]);
    assert_eq!(Vec::from_iter(places.iter().map(shown)), ["main.wfa:2:1", "main.wfa:2:6"]);
}

#[test]
fn renaming_states_and_outputs() {
    check_rename(
        "automaton A: sum {; initial ‸p; p => p : p # p",
        "new one",
        "automaton A: sum {; initial \"new one\"; \"new one\" => \"new one\" : p # p",
    );
    check_rename("automaton A: sum {; ‸p -> q : a; }", "q", "The name `q` is in use already.");
    check_rename("automaton A: sum {; ‸p -> q : a; }", " ", "A name cannot be empty.");
    check_rename(
        "automaton T: (word, sum) {; p -> p : 1 | (‸1, 1); }; assert T(1) == (1, 1)",
        "eps",
        "automaton T: (word, sum) {; p -> p : 1 | (\"eps\", 1); }; assert T(1) == (\"eps\", 1)",
    );
    check_rename(
        "automaton A: su‸m {; }",
        "x",
        "Only states, letters, outputs, automata, constants and variables can be renamed.",
    );
}

#[test]
fn renaming_across_imports() {
    check_rename(
        "import \"s.wfa\"; assert ‸S <= S; //- other.wfa; automaton S: sum {; }; //- s.wfa; automaton S: sum {; }; //- t.wfa; import \"main.wfa\"; assert S is",
        "5",
        "import \"s.wfa\"; assert \"5\" <= \"5\" || automaton \"5\": sum {; } || import \"main.wfa\"; assert \"5\" is",
    );
    check_rename(
        "import \"s.wfa\" as ‸T; assert T == T; //- s.wfa; automaton S: sum {; }",
        "U",
        "import \"s.wfa\" as U; assert U == U",
    );
    check_rename(
        "import \"s.wfa\"; automaton A: sum {; }; //- s.wfa; automaton ‸S: sum {; }",
        "A",
        "The name `A` is in use already.",
    );
    check_rename(
        "import \"l.att\"; assert ‸l is twinned; //- l.att; 0 1 a",
        "L",
        "This automaton is named after its file. Import it with `as` to give it another name.",
    );
}

#[test]
fn a_letter_is_renamed_in_the_automata_that_are_compared() {
    let block = |name: &str, letter: &str| format!("automaton {name}: sum {{; p -> p : {letter}; }}");
    let file = |letter: &str| {
        format!(
            "import \"s.wfa\"; {}; {}; assert A <= S; assert S({letter}) == 0; assert B(a) == 0",
            block("A", letter),
            block("B", "a")
        )
    };
    check_rename(
        &format!("{}; //- s.wfa; {}", file("a"), block("S", "‸a")),
        "z",
        &format!("{} || {}", file("z"), block("S", "z")),
    );
}

#[test]
fn symbols_folds_and_tokens_in_a_file_with_errors() {
    let analysis =
        Fixture::new("# a; # b; automaton A: word {; p -> q : a | x eps; q ->; }; assert A is twinned; assert A is")
            .checked();
    let (symbols, text) = (analysis.symbols(), analysis.document().text());
    let names = |symbols: &[wfa_analysis::Symbol]| Vec::from_iter(symbols.iter().map(|it| it.name.clone()));
    assert_eq!([names(&symbols), names(&symbols[0].children)], [["A", "A is twinned"], ["p", "q"]]);
    let lines = |span: wfa_syntax::Span| [span.start, span.end].map(|it| LineIndex::new(text).place(it).0);
    let folds = Vec::from_iter(analysis.folds().into_iter().map(|(fold, span)| (fold, lines(span))));
    assert_eq!(folds, [(Fold::Comments, [1, 2]), (Fold::Block, [3, 5]), (Fold::Assertions, [7, 8])]);
    let roles = analysis
        .document()
        .tokens(wfa_syntax::Span::at(text.find("p ->").unwrap() as u32))
        .map(|it| (it.role, analysis.document().is_output(it)));
    let (state, letter) = ((Role::State, false), (Role::Letter, false));
    assert_eq!(Vec::from_iter(roles), [state, state, letter, (Role::Weight, true), (Role::Weight, false)]);
}

#[test]
fn outputs_are_told_from_numbers() {
    let texts = [
        "automaton A: (word, sum) {; p -> p : a | (x 7, 3), b | (eps, 4); }; assert A(a) == (y, 3)",
        "//- m.att\n0 1 a x 3; 1 2 b 7 0.5; 2 3 c <eps>; 3 4",
    ];
    for text in texts {
        let mut fixture = Fixture::new(text);
        let analysis = fixture.workspace.analysis(&fixture.path).unwrap();
        let document = analysis.document();
        let outputs = document.tokens(document.span()).filter(|&token| document.is_output(token));
        assert_eq!(Vec::from_iter(outputs.map(|token| document.name(token))), ["x", "7"]);
    }
}
