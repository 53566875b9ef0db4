use crate::Fixture;

const SPEC: &str = "automaton S: sum {; initial p; final p; p -> p : a | 1; }";

#[track_caller]
fn check(text: &str, expected: &[&str]) {
    assert_eq!(Fixture::new(text).complaints(), expected);
}

#[test]
fn paths_start_at_the_importing_file_and_a_diamond_is_no_clash() {
    let text = "import \"lib/hub.wfa\"; import \"./s.wfa\"; assert S == L; assert T_2(b) == (y, 0)";
    let hub = "import \"../s.wfa\"; import \"l.txt\" as L; import \"t.att\" as T";
    check(
        &format!(
            "{text}; //- s.wfa; {SPEC}; //- lib/hub.wfa; {hub}; //- lib/l.txt; 0 0 a 1.0; 0; //- lib/t.att; 0; --; 0 0 b y; 0"
        ),
        &[],
    );
}

#[test]
fn failures_are_named_on_the_import() {
    check(
        "import \"gone.wfa\"; assert Gone is twinned",
        &["import-failed: gone.wfa cannot be imported: there is no such file."],
    );
    check("import \"main.wfa\"", &["import-cycle: These files import one another in a circle: main.wfa → main.wfa."]);
    check(
        "import \"a.wfa\"; //- a.wfa; import \"b.wfa\"; //- b.wfa; import \"a.wfa\"",
        &["import-cycle: In b.wfa: These files import one another in a circle: a.wfa → b.wfa → a.wfa."],
    );
    check(
        "import \"s.wfa\"; //- s.wfa; automaton S: sum {",
        &["import-failed: s.wfa, line 1: This automaton has no closing `}`."],
    );
    check("import \"s.wfa\" as T; //- s.wfa", &["import-failed: `as` names one automaton, but s.wfa has 0."]);
    check(
        &format!("import \"s.wfa\"; {SPEC}; //- s.wfa; {SPEC}"),
        &["duplicate-name: This brings an automaton named `S`, and main.wfa has one already."],
    );
    assert!(
        Fixture::new("import \"n.att\"; //- n.att; 0 1 1 2").complaints()[0]
            .starts_with("ambiguous-input: n.att, line 1")
    );
}

#[test]
fn a_chain_of_imports_has_a_limit() {
    let chain =
        |length: usize| (0..length).map(|it| format!("//- {it}.wfa; import \"{}.wfa\"; ", it + 1)).collect::<String>();
    check(&format!("{}//- 100.wfa; {SPEC}", chain(100)), &[]);
    check(&format!("{}//- 101.wfa; {SPEC}", chain(101)), &["limit: In 100.wfa: Imports go deeper than 100 files."]);
}

#[test]
fn buffers_win_over_the_disk_and_changes_reach_dependents() {
    let mut fixture = Fixture::new("import \"s.att\" as S; assert S(cat) == 1; //- s.att; 0 1 4 1.0; 1");
    let (main, imported) = (fixture.path.clone(), fixture.file("s.att"));
    assert_eq!(
        fixture.complaints(),
        ["assertion-failed: The word has no value.", "unmatched-letter: No transition of S reads `cat`."]
    );
    fixture.save("s.isyms", "cat 4");
    assert_eq!((fixture.workspace.poll(), fixture.complaints()), (vec![main.clone()], vec![]));

    fixture.workspace.set_buffer(&imported, "0 1 4 2.0\n1".into(), None);
    fixture.save("s.att", "0 1 4 3.00\n1");
    assert_eq!(fixture.workspace.dependents(&imported), [main]);
    assert_eq!(fixture.complaints(), ["assertion-failed: The word's value is 2."]);
    fixture.workspace.drop_buffer(&imported);
    assert_eq!(fixture.complaints(), ["assertion-failed: The word's value is 3."]);
    assert!(fixture.workspace.poll().is_empty());
}

#[test]
fn importing_an_open_file_does_not_stop_its_checks() {
    let mut fixture = Fixture::new(
        "//- mid.wfa; import \"base.wfa\"; automaton N = concat(pattern a, R); //- base.wfa; automaton R = pattern a; \
         //- top.wfa; import \"mid.wfa\"",
    );
    let mid = fixture.workspace.analysis(&fixture.path).unwrap();
    fixture.workspace.analysis(&fixture.file("top.wfa")).unwrap();
    assert!(crate::finish(mid).diagnostics().iter().all(|problem| problem.code != "undecided"));
    assert_eq!(fixture.workspace.analysis(&fixture.path).unwrap().rework().automata, 0);
}

#[test]
fn an_imports_options_are_completed_and_its_tables_can_be_opened() {
    let files = "; //- G.fst.txt; 0 1 1 1 2; 1; //- words.txt; <eps> 0; go 1; //- x.syms; a 1";
    let labels = |line: &str| {
        let mut fixture = Fixture::new(&format!("import \"G.fst.txt\" {line}{files}"));
        let items = fixture.checked().completions(fixture.cursor).map(|it| it.items).unwrap_or_default();
        Vec::from_iter(items.into_iter().map(|item| item.label)).join(" ")
    };
    assert_eq!(labels("‸"), "as with");
    assert_eq!(labels("as G w‸"), "with");
    assert!(labels("with acceptor, ‸").starts_with("isymbols osymbols from"));
    assert_eq!(labels("with labels b‸"), "bytes utf8 numbers");
    assert!(labels("with from ‸").contains("foma hfst"));
    assert_eq!(labels("with isymbols \"‸\""), "words.txt x.syms");

    let mut fixture = Fixture::new(&format!("import \"G.fst.txt\" with isymbols \"wo‸rds.txt\"{files}"));
    assert_eq!(*fixture.checked().definition(fixture.cursor).unwrap().path, fixture.file("words.txt"));
    assert_eq!(fixture.workspace.dependents(&fixture.file("words.txt")), [fixture.path.clone()]);
}
