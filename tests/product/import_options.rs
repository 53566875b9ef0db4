//! Each file has its own way of being read.

use crate::command::{Folder, expect};

const FILES: &[(&str, &str)] = &[
    ("L.txt", "0 1 1 2\n1 0 2 0\n0\n"),
    ("G.txt", "0 1 2 3\n1\n"),
    ("data/phones.txt", "<eps> 0\ng 1\now 2\n"),
    ("data/words.txt", "<eps> 0\nno 1\ngo 2\nstop 3\n"),
];

#[test]
fn an_import_takes_the_input_flags() {
    let folder = Folder::with(FILES);
    let text = r#"import "../L.txt" as L with transducer, isymbols "../data/phones.txt", osymbols "../data/words.txt"
import "../G.txt" as G with acceptor, isymbols "../data/words.txt"
import "../G.txt" as Mean with acceptor, measure avg, from openfst
import "../G.txt" as Rule with from hfst
import "text.txt" as Text with acceptor, labels bytes
automaton LG = compose(L, G)
assert LG(g ow) == (go, 3)
assert Mean(2) == 3
assert Rule(2) == (3, 0)
assert Text("hi") == 0
"#;
    folder.save("models/m.wfa", text);
    folder.save("models/text.txt", "0 1 104\n1 2 105\n2\n");
    expect(folder.wfa("check models/m.wfa --deny warnings"), 0, "4 assertions: 0 errors");
    expect(folder.wfa("check models/m.wfa --deny warnings --transducer --labels numbers"), 0, "0 errors");
    expect(folder.wfa("fmt --check models/m.wfa"), 0, "");
}

#[test]
fn a_wrong_option_is_an_error_on_its_line() {
    let folder = Folder::with(FILES);
    folder.save("other.wfa", "automaton A = pattern a\n");
    for (line, message) in [
        (r#""G.txt" with isymbols "gone.txt""#, "gone.txt: there is no such file"),
        (r#""G.txt" with from fona"#, "Did you mean `foma`?"),
        (r#""G.txt" with acceptor, transducer"#, "Keep one of the two"),
        (r#""G.txt" with osymbol "x""#, "Did you mean `osymbols`?"),
        (r#""G.txt" acceptor"#, "Expected `with`"),
        (r#""G.txt" with measure dsum(2)"#, "A discount factor"),
        (r#""other.wfa" with acceptor"#, "says itself how it is read"),
    ] {
        folder.save("m.wfa", format!("import {line}\n"));
        expect(folder.wfa("check m.wfa"), 1, message);
    }
}

#[test]
fn two_files_take_each_flag_once_or_once_a_file() {
    let folder = Folder::with(FILES);
    let tables = "--isymbols data/phones.txt --osymbols data/words.txt";
    expect(folder.wfa(&format!("compose L.txt G.txt --transducer --acceptor {tables}")), 0, "g  | (go, 3)");
    expect(folder.wfa(&format!("compose L.txt G.txt --transducer {tables}")), 0, "g  | (stop, 0)");
    folder.save("named.txt", "0 1 go 3\n1\n");
    expect(folder.wfa("compare G.txt named.txt --acceptor --isymbols data/words.txt --isymbols="), 0, "equal");
    expect(folder.wfa("compare G.txt G.txt --acceptor --transducer"), 1, "different");
    expect(folder.wfa("check G.txt --from att --from foma"), 2, "give --from only once");
    expect(folder.wfa("compare G.txt G.txt --from att --from foma --from hfst"), 2, "once for each file");
}
