//! Vcsn's files, imported and asked questions whose answers follow from Vcsn's rules.

use crate::command::{Folder, expect};

/// Each assertion holds, with `text` imported as `A`.
#[track_caller]
fn holds(name: &str, text: &str, assertions: &[&str]) {
    let lines = String::from_iter(assertions.iter().map(|it| format!("assert {it}\n")));
    let folder = Folder::with(&[(name, text), ("check.wfa", &format!("import \"{name}\" as A\n{lines}"))]);
    expect(folder.wfa("check check.wfa"), 0, " 0 errors");
}

/// The same, for an automaton with this first line and these transitions, from the initial state 0 to the final 1.
#[track_caller]
fn daut(context: &str, transitions: &str, assertions: &[&str]) {
    holds("a.daut", &format!("{context}\n$ -> 0\n{transitions}\n1 -> $\n"), assertions);
}

#[test]
fn a_range_runs_over_the_declared_alphabet() {
    let digits = "context = letterset<char_letters(0123456789abcdefghijklmnopqrstuvwxyz)>, b";
    daut(digits, "0 -> 1 [0-f]", &["A(A) == undefined", "A(9) == 0", "A(f) == 0", "A(g) == undefined"]);
    let strings = "context = letterset<string_letters('ab''cd''ef''gh''ij')>, b";
    daut(strings, "0 -> 1 ['ab'-'gh']", &["A(cd) == 0", "A(ij) == undefined"]);
    let pairs = "context = lat<letterset<char_letters(abc)>, letterset<char_letters(xyz)>>, b";
    daut(pairs, "0 -> 1 [a|x-a|z]", &["A is not functional", "A(b) == undefined"]);
}

#[test]
fn only_the_comma_separates() {
    daut("context = letterset<char_letters(+\\-a)>, b", "0 -> 1 +, \\-", &["A(+) == 0", "A(\"-\") == 0"]);
}

#[test]
fn parallel_transitions_keep_the_least_weight() {
    daut("context = lal_char(abc), zmin", "0 -> 1 <2>[a-c], <1>b", &["A is functional", "A(b) == 1", "A(c) == 2"]);
}

#[test]
fn escapes_are_not_the_letters_after_the_backslash() {
    daut("context = letterset<char_letters(\\nn)>, b", "0 -> 1 n\n0 -> 2 \\n\n2 -> $", &["A is unambiguous"]);
    daut("context = lal_char(az), b", "0 -> 1 a\n0 -> 1 \\z", &["A(z) == undefined", "A(a) == 0"]);
}

#[test]
fn ctx_and_hash_are_read() {
    daut("ctx = lal_char, b", "0 -> 1 a", &["A(a) == 0"]);
    daut("context = lal_char, b", "0 -> 1 a # comment", &["A(a) == 0"]);
}

/// With two initial states, which Vcsn joins by ε-arcs from one more state.
const EFSM: &str = include_str!("../../fuzz/seeds/daut/efsm");

#[test]
fn an_efsm_file_is_imported() {
    holds("a.efsm", EFSM, &["A(go) == (x, 7)", "A(go stop) == (x, 9)", "A(stop) == (y, 4)", "A is functional"]);
}

/// Run as a script, the file makes OpenFst compile the transducer that we read.
#[cfg(unix)]
#[test]
fn an_efsm_file_means_what_its_script_compiles() {
    let check = "import \"a.efsm\" as A\nimport \"b.fst.txt\" as B\nassert A == B\n";
    // Vcsn's number for the added state is too large for today's `fstcompile`.
    let folder = Folder::with(&[("a.efsm", &EFSM.replace("4294967294", "9")), ("check.wfa", check)]);
    let script = "sh a.efsm | fstprint --save_isymbols=b.isyms --save_osymbols=b.osyms >b.fst.txt; wfa check check.wfa";
    expect(folder.shell(script), 0, "1 assertion: 0 errors");
}

#[test]
#[cfg(unix)]
fn too_many_classes_are_refused_before_they_are_expanded() {
    let letters = String::from_iter((0..60_000).map(|number| format!("'w{number}'")));
    let lines = String::from_iter((0..400).map(|state| format!("{state} -> {} [^]\n", state + 1)));
    let folder =
        crate::command::Folder::with(&[("m.daut", &format!("context = lal<string({letters})>, b\n$ -> 0\n{lines}"))]);
    expect(
        folder.shell("ulimit -v 400000; wfa check m.daut"),
        1,
        "The classes stand for more than 20000000 transitions",
    );
}
