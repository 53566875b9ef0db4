use std::sync::Arc;

use wfa_automata::Measure;
use wfa_syntax::{AttWriter, Document, Kind, Reading, SymbolTable};

use crate::{check, check_message, outline, read_with};

#[test]
fn openfst_starts_at_the_first_line_and_keeps_the_last_final_line() {
    check("\n7 Infinity\n7 0 a\n0 1\n0 .5\n", "sum: ->7 7-a>0 0->=1/2");
    check("0 1 a\n0 1 b inf\n1\n1 Infinity", "sum: ->0 0-a>1");
    check("0 1 # <eps> 1e-3\n1 0 #0 x 1.\n1", "(word, sum): ->0 0-\"#\">1=(eps, 0.001) 1-\"#0\">0=(x, 1) 1->");
}

#[test]
fn zero_is_epsilon_on_a_side_of_numerals() {
    check("0 1 0 007 2\n01 0 7 0\n", "(word, sum): ->0 0->1=(7, 2) 1-7>0");
    check("0 1 0 x\n1 2 12 y\n", "(word, sum): ->0 0->1=(x, 0) 1-12>2=(y, 0)");
    check("0 1 0 x\n1 2 a 0\n", "(word, sum): ->0 0-0>1=(x, 0) 1-a>2=(0, 0)");
    // Typed by hand, or written by foma, it may be the digit.
    check("0 1 0 x\n", "(word, sum): ->0 0->1=(x, 0); ambiguous-input `0`");
    check_message("0\t1\t0\tzero\n1\n", "If it is a digit, use `--from foma`");
    check_message("0\t1\t0\t12\t0.000000\n1\t0.000000\n", "If it is a digit, use `--from hfst`");
}

#[test]
fn foma_hfst_and_lttoolbox() {
    check("1\t0\t \t@0@\n0\t1\ta b\tx\n1\n", "(word, sum): ->0 1-\" \">0 0-\"a b\">1=(x, 0) 1->");
    check(
        "0 1 @_SPACE_@ a@_COLON_@ 0.0\n1 0.0\n--\n0 0.5\n",
        "(word, sum): ->0 0-\" \">1=(\"a:\", 0) 1->; (word, sum): ->0 0->=(eps, 1/2)",
    );
    check("0\t1\tt\tε\t0.000000\t\n1\t0.000000\n", "(word, sum): ->0 0-t>1 1->");
    check("0\t1\tε\t@0@\n", "(word, sum): ->0 0-\"ε\">1");
    check("0\t1\ta b\t0\n1\t1\t@0@\t, \n", "(word, sum): ->0 0-\"a b\">1=(0, 0) 1->1=(\", \", 0)");
    check("0\t1\t@_IDENTITY_SYMBOL_@\ta\n", "unsupported `0\t1\t@_IDENTITY_SYMBOL_@\ta`");
}

#[test]
fn kaldi_keys_and_lattices() {
    check("a \n\nb \n0 1 4 5 1,2.5\n1 Infinity,Infinity\n\n", "(word, sum): ; (word, sum): ->0 0-4>1=(5, 7/2)");
    check("7\n0 1 4 5\n1\n\n", "(word, sum): ->0 0-4>1=(5, 0) 1->; ambiguous-input `7`");
    check("0\n0 1 4 5 1\n1\n\n", "(word, sum): ->0 0-> 0-4>1=(5, 1) 1->");
    check_message("0 1 4 5 1,2\n", "If it is the weight of a lattice, use `--from kaldi`");
}

#[test]
fn four_columns() {
    check("0 1 1 2\n", "(word, sum): ->0 0-1>1=(2, 0); ambiguous-input `0 1 1 2`");
    check("0 1 1 2\n0 1 2 -1\n", "sum: ->0 0-1>1=2 0-2>1=-1");
    check("0 1 1 2\n0 1 2 inf\n", "sum: ->0 0-1>1=2");
    check("0 1 a 2\n", "sum: ->0 0-a>1=2; read-as `0 1 a 2`");
    check("0 1 a 2\n0 1 b x\n", "(word, sum): ->0 0-a>1=(2, 0) 0-b>1=(x, 0)");
    check("0 1 a 0.5\n0 1 b 0.7x\n", "(word, sum): ->0 0-a>1=(0.5, 0) 0-b>1=(0.7x, 0); ambiguous-input `0.7x`");
    check_message("0 1 1 2\n", "`--acceptor`");
    let acceptor = Reading { kind: Some(Kind::Acceptor), measure: Some(Measure::Avg), ..Reading::default() };
    assert_eq!(outline(&read_with("0 1 1 2\n", acceptor)), "avg: ->0 0-1>1=2");
}

#[test]
fn what_is_ambiguous_or_wrong_is_named() {
    check("0 1 a 0,5\n0 1 b 2\n", "decimal-comma `0,5`");
    check("0 1 a x 0,5\n", "decimal-comma `0,5`");
    check("0 1 a\n0 1 b\n1 2 a x 3\n", "syntax `1 2 a x 3`");
    check("0 1 a -Infinity\n1 2 b\n", "invalid-number `-Infinity`");
    check_message("Lexicon\n0 1 a\n1\n", "no title line");
    check_message("0 1 a\n# note\n1\n", "no comments");
    check_message("2 0 a b\n0 2 b a\n", "State 2 was taken as the initial state");
    check_message("0\t1\ta b\t0\n1\t1\t@0@\tb\t1\n", "read as a separator");
    check_message("0 1 α ε\n", "other Greek letters");
    check("0 1 é\n0 1 e\u{301}\n", "sum: ->0 0-é>1 0-\"e\\u{301}\">1; ambiguous-input `e\u{301}`");
    check_message("0 1 1 1 1\n1 2 -1 2\n1\n2\n", "If it ends a word, use `--from k2`");
}

#[test]
fn pasted_characters_mean_what_they_look_like() {
    let clean = "sum: ->0 0-é>1=-0.5 1->";
    for text in ["0\u{a0}1\u{a0}é\u{a0}−0.5\r1", "0\t1  e\u{301} \t-.5\u{a0}\r\n\r\n1\t\r\n", " 0\t1\té\t-0.5 \n1"]
    {
        check(text, clean);
    }
    check("0\t1\tNew\u{a0}York\n", "sum: ->0 0-\"New\u{a0}York\">1");
    check("0 1 \u{3000} x\n", "(word, sum): ->0 0-\"\u{3000}\">1=(x, 0)");
}

fn with_table(text: &str, table: &str) -> Document {
    read_with(
        text,
        Reading { tables: [Some(SymbolTable::parse("in.syms", table).map(Arc::new)), None], ..Reading::default() },
    )
}

#[test]
fn symbol_tables() {
    let table = "- 0\r\ncat\t4\nfeline 4\n";
    assert_eq!(outline(&with_table("0 1 4\n1 2 0\n", table)), "sum: ->0 0-cat>1 1->2");
    assert_eq!(outline(&with_table("0 1 feline -\n1 2 - x\n", table)), "(word, sum): ->0 0-cat>1 1->2=(x, 0)");
    assert_eq!(outline(&with_table("0 1 dog\n0 1 cat\n", table)), "unknown-letter `dog`");
    assert_eq!(outline(&with_table("0 1 5\n", table)), "unknown-letter `5`");
    assert_eq!(outline(&with_table("0 1 1\n", "1 2\n2 1\n")), "sum: ->0 0-1>1; ambiguous-input `0 1 1`");
    assert!(
        with_table("0 1 a\n", "a 1\nb\n").problems()[0]
            .message
            .contains("in.syms:2: `b` is not a symbol and its number")
    );
}

fn written(block: &str) -> Result<(String, usize), String> {
    let document = Document::parse(format!("automaton A: {}\n}}", block.replace("; ", "\n")));
    let (model, mut bytes) = (document.automata()[0].model.clone().unwrap(), Vec::new());
    let rounded = AttWriter::for_openfst(&model, None)?.write(&mut bytes).unwrap();
    Ok((String::from_utf8(bytes).unwrap().trim_end().replace('\t', " ").replace('\n', "; "), rounded))
}

#[test]
fn writing_for_openfst() {
    let cases = [
        ("sum {; final q | 1/3; initial p | 2; p -> q : 5 | 1", "0 1 5 3.0; 1 0.333333333333", 1),
        ("sum {; initial p | -1; final p; p -> p : \"a b\"", "0 1 a@_SPACE_@b -1; 0 -1; 1 1 a@_SPACE_@b; 1", 0),
        ("sum {; initial p, q; final q", "0 2 0; 0 1 0; 1", 0),
        ("word {; initial p; final p | z; p -> p : a | x y", "0 1 a x; 1 0 <eps> y; 0 2 <eps> z; 2", 0),
        ("word {; initial p; p -> p : 1 | 2", "0 0 1 2 0", 0),
        ("sum {; initial p; q -> p : a; final q", "", 0),
    ];
    for (block, text, rounded) in cases {
        assert_eq!(written(block), Ok((text.into(), rounded)));
    }
    assert!(written("avg {").unwrap_err().contains("`avg`"));
    assert!(written("sum {; p -> p : \"new\\u{a}line\"").unwrap_err().contains("no way to spell"));
}
