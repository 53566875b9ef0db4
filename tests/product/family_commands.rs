//! Constants and families on the command line.

use crate::command::{Folder, expect, wfa};

const STEPS: &str = "const LAST = 2\nautomaton A: sum {\n  initial at(LAST)\n  final at(_)\n  \
    at(n) -> at(n - 1) : go(n, 1) | 6 / n  if n >= 0\n}\n";

#[test]
fn a_constant_is_overridden_and_must_exist() {
    let folder =
        Folder::with(&[("k.wfa", "const COST = 2\nautomaton A: sum = pattern a<COST>\n"), ("t.txt", "0 1 a 5.0\n1\n")]);
    expect(folder.wfa("eval k.wfa a --const COST=5"), 0, "5\n");
    expect(folder.wfa("compare t.txt k.wfa --const COST=5"), 0, "equal");
    expect(folder.wfa("check k.wfa t.txt --const COST=5"), 0, "2 files");
    for command in ["check k.wfa", "eval k.wfa a", "compare k.wfa t.txt", "fix k.wfa"] {
        expect(folder.wfa(&format!("{command} --const CSOT=5")), 2, "did you mean `COST`?");
    }
    expect(folder.wfa("check k.wfa --const COST"), 2, "--const COST: ");
}

#[test]
fn a_family_that_cannot_be_built_names_its_line() {
    expect(wfa("convert -", STEPS), 1, "wfa: -:5:");
    let folder = Folder::with(&[("a.wfa", STEPS), ("b.wfa", "import \"a.wfa\"\nautomaton B = star(A)\n")]);
    expect(folder.wfa("determinize b.wfa"), 1, "wfa: a.wfa:5:");
}

#[test]
fn letters_with_arguments_are_typed_in_any_way() {
    let folder = Folder::with(&[("a.wfa", &STEPS.replace(">= 0", "> 0"))]);
    for word in [&["go(2, 1)", "go(1, 1)"][..], &["go(2, 1) go(1,1)"], &["go(2,1)", "go(1,1)"]] {
        expect(folder.wfa_with(&[&["eval", "a.wfa"], word].concat()), 0, "9\n");
    }
    expect(folder.wfa("eval a.wfa go(7)"), 0, "no transition reads `go(7)`");
}

#[test]
fn a_witness_shows_the_values_of_a_familys_line() {
    let text = "automaton A: sum {\n  initial s(0)\n  final s(2)\n  s(n) -> s(n + 1) : a | 1  if n < 2\n  s(n) -> s(n + 1) : a | 2  if n == 1\n}\n";
    let (_, output) = wfa("check -", text);
    assert!(output.contains("takes line") && !output.contains("with n = 0 takes"), "{output}");
}
