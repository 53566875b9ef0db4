//! Other tools' files, and any file as people save it.

use std::io::Write;

use crate::command::{Folder, expect, first_file, report, wfa};
use crate::project_file;

const TEXTS: [&str; 4] = [
    "automaton é: sum {\ninitial p\nfinal q\np -> q : é | -1, é | 2\n}\nassert é(é) == 1\n",
    "0 1 é x -1\n0 1 é y 2\n1\n",
    "context = lal_char, zmin\n$ -> 0\n0 -> 1 <-1>é\n0 -> 2 <2>é\n1 -> $\n2 -> $\n",
    "é : -1, p -> q\né : 2, p -> q\n",
];

#[test]
fn saved_and_typed_forms_give_the_clean_result() {
    let verdicts = |bytes: &[u8]| {
        let mut file = report(bytes);
        let messages = Vec::from_iter(file["diagnostics"].as_array().unwrap().iter().map(|it| it["message"].clone()));
        (file["automata"].take(), messages)
    };
    for text in TEXTS {
        let clean = verdicts(text.as_bytes());
        assert_eq!(clean.0[0]["functional"]["witness"]["word"][0]["letters"][0], "é");
        let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| Vec::from_iter(text.encode_utf16().flat_map(bytes));
        let mut packer = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
        packer.write_all(text.as_bytes()).unwrap();
        let saved = [
            utf16(&format!("\u{feff}{text}"), u16::to_le_bytes),
            utf16(&format!("\u{feff}{text}"), u16::to_be_bytes),
            utf16(&format!("\n{text}"), u16::to_le_bytes),
            text.chars().map(|it| it as u8).collect(),
            packer.finish().unwrap(),
        ];
        let typed = [
            format!("\u{feff}{text}"),
            text.replace('\n', "\r\n"),
            text.replace('\n', "\r"),
            text.replace('\n', " \n\n"),
            text.replace(' ', "\t"),
            text.replace(' ', "\u{a0}"),
            text.replace("->", "→").replace('-', "−"),
            text.replace('é', "e\u{301}"),
            text.replace("initial", "INITIAL").replace("context", "Context").replace("zmin", "Zmin"),
            text.trim_end().into(),
        ];
        for bytes in saved.into_iter().chain(typed.map(String::into_bytes)) {
            assert_eq!(verdicts(&bytes), clean, "{}", bytes.escape_ascii());
        }
    }
}

#[test]
fn what_is_not_text_is_named() {
    expect(wfa("check -", b"\xd6\xfd\xb2\x7e\x06\0\0\0vector"), 2, "it is cut short");
    expect(wfa("check -", b"HFST\0\x1c\0\0"), 2, "`hfst-fst2txt`");
    expect(wfa("check -", b"\x1f\x8b\x08\0\0"), 2, "packed by gzip");
    expect(wfa("check -", b"0 1 \xc3\xa9\n0 1 \xe9\n"), 2, "line 2 is not UTF-8");
    expect(wfa("check - --isymbols gone.txt", TEXTS[1]), 2, "gone.txt: there is no such file");
}

#[test]
fn every_command_takes_every_format() {
    expect(wfa("eval - é", TEXTS[1]), 0, "(x, -1) or (y, 2)");
    expect(wfa("determinize -", TEXTS[1]), 1, "`é` has two outputs: `x` (weight -1) and `y` (weight 2)");
    expect(wfa("minimize - --to att", TEXTS[2]), 0, "0\t1\té\t-1\n1\n");
    expect(wfa("disambiguate - --measure dsum(1/2)", TEXTS[3]), 0, "automaton stdin: dsum(0.5) {");
    expect(wfa("check - --from wfa", TEXTS[1]), 1, "AT&T text belongs in a file of its own");
    expect(wfa("convert - --to dot", "0 1 1 2\n"), 0, "`--acceptor`");
    expect(wfa("check - --measure ratio", TEXTS[3]), 1, "cannot be read under `ratio`");
}

#[test]
fn what_att_text_cannot_hold_is_refused_or_flagged() {
    let shipping = project_file("examples/shipping.wfa");
    expect(wfa("convert - --to att", TEXTS[0]), 1, "cannot hold `combine max`");
    expect(wfa("convert - --to att", TEXTS[3]), 1, "cannot hold the measure `avg`");
    expect(wfa("convert - --to att", shipping.replace("1/2", "1/3")), 0, "1 weight has no finite decimal form");
    expect(wfa("convert - --to att", shipping.replace("pack", "\"<eps>\"")), 0, "a label here would be taken for ε");
}

#[test]
fn a_failure_leaves_the_output_file_alone() {
    let folder = Folder::with(&[("m.att", TEXTS[1]), ("out.wfa", "old")]);
    expect(folder.wfa("determinize m.att -o out.wfa"), 1, "no deterministic form");
    assert_eq!(folder.read("out.wfa"), "old");
    expect(folder.wfa("convert m.att -o out.wfa"), 0, "");
    assert_eq!(
        first_file(folder.wfa("check out.wfa --format json"))["automata"],
        first_file(folder.wfa("check m.att --format json"))["automata"]
    );
}

#[test]
fn a_table_that_is_left_from_an_earlier_result_is_pointed_out() {
    let folder = Folder::with(&[("named.att", "0 1 a 1.5\n1\n"), ("numbered.att", "0 1 1 1.5\n1\n")]);
    assert_eq!(folder.wfa("convert numbered.att --to att -o out.att"), (0, String::new()));
    expect(folder.wfa("convert named.att --to att -o out.att"), 0, "--isymbols=out.isyms");
    expect(folder.wfa("convert numbered.att --to att -o out.att"), 0, "out.isyms was not written for out.att");
}

#[test]
fn a_construction_that_is_given_up_names_the_word_and_the_loop() {
    let text = "automaton A: ratio {\ninitial 0\nfinal 3\n0 -> 1 : a | (1, 1)\n0 -> 2 : a | (2, 1)\n\
                1 -> 1 : b | (1, 1)\n2 -> 2 : b | (2, 1)\n1 -> 3 : c | (0, 1)\n2 -> 3 : d | (0, 1)\n\
                0 -> 3 : e | (1, 1), e | (2, 1)\n}";
    expect(
        wfa("determinize -", text),
        3,
        "\n`e` has two values: 1 and 2.\nBoth runs go 0 → 3.\nAfter `a`, 1 and 2 both loop on `b`",
    );
}
