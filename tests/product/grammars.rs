//! A grammar author's questions: why a word has no output, which words there are, and which rule is to blame.

use crate::command::{Folder, expect, first_file, wfa};

/// The AT&T text of a transducer with byte labels. Each entry is an input, an output and a weight.
fn bytes(entries: &[(&str, &str, &str)]) -> String {
    let (mut text, mut next) = (String::new(), 2);
    for (input, output, weight) in entries {
        let (length, mut source) = (input.len().max(output.len()), 0);
        for place in 0..length {
            let [read, written] = [input, output].map(|it| it.as_bytes().get(place).copied().unwrap_or(0));
            let target = if place + 1 == length { 1 } else { next };
            text += &format!("{source} {target} {read} {written} {}\n", if place == 0 { weight } else { "0" });
            (source, next) = (target, next + 1);
        }
    }
    text + "1\n"
}

const MORPHOLOGY: &str = "0\t1\tf\tf\n1\t2\t+P\tx\n1\t2\t+Pl\t@0@\n1\t3\t+Pl\te\n3\t2\t@0@\ts\n1\t4\to\to\n2\n";

#[test]
fn eval_says_where_a_word_gets_stuck() {
    let text = "automaton A: sum {\ninitial p\nfinal q\np -> q : a\nq -> q : b, c\nq -> dead : d\n}\n";
    let stuck = "A reads `a b`, and then expects `b` or `c`, and not `d`. That is letter 3; the word could have ended";
    expect(wfa("eval - a b d c", text), 0, stuck);
    expect(wfa("eval - b", text), 0, "undefined\nwfa: At the start, A expects `a`, and not `b`.\n");
    expect(wfa("eval -", text), 0, "expects `a`, but the word has ended");
    assert_eq!(wfa("eval - a b", text).1, "0\n  0 by p → q → q\n");
    expect(wfa("check -", format!("{text}show A(a b d)\n")), 0, stuck);
    expect(wfa("check -", format!("{text}assert A(a b d) == 0\n")), 1, stuck);
    assert!(!wfa("check -", format!("{text}assert A(a b d) == undefined\n")).1.contains("expects"));
}

#[test]
fn a_missing_character_is_named_with_its_place() {
    let folder = Folder::with(&[("m.txt", &bytes(&[("ę źle", "bad", "0")]))]);
    let outcome = folder.wfa_with(&["eval", "m.txt", "ę żle", "--labels", "bytes"]);
    assert_eq!(outcome.1, "undefined\nwfa: m reads `ę `, and then cannot read `ż`. That is character 3.\n");
}

#[test]
fn a_composition_names_the_part_that_rejects() {
    let text = "import \"T.txt\" with labels bytes\nimport \"V.txt\" with labels bytes\n\
        automaton Loud: (word, sum) = pattern \"111\":O\nautomaton TV = minimize(compose(compose(T, V), Loud))\n";
    let folder = Folder::with(&[
        ("T.txt", &bytes(&[("1g", "u: GB", "0"), ("1k", "u: kB", "0"), ("1m", "u: MB", "0")])),
        ("V.txt", &bytes(&[("u: kB", "o", "0"), ("u: MB", "m", "0")])),
        ("m.wfa", text),
    ]);
    let why = |word: &str| folder.wfa(&format!("eval m.wfa --name TV {word}"));
    expect(why("1x"), 0, "wfa: T reads `1`, and then expects `g`, `k` or `m`, and not `x`.");
    expect(why("1g"), 0, "wfa: T writes `u: GB`. V reads `u: `, and then expects `k` or `M`, and not `G`.");
    expect(why("1m"), 0, "writes `m`. At the start, Loud expects");
    folder.save("m.wfa", format!("{text}show TV(\"1g\")\n"));
    expect(folder.wfa("check m.wfa"), 0, "T writes `u: GB`. V reads `u: `");
}

#[test]
fn a_morphologys_words_are_split_by_longest_match() {
    expect(wfa("eval - f+Pl", MORPHOLOGY), 0, "f or fes\n");
    expect(wfa("eval - f+P", MORPHOLOGY), 0, "fx\n");
    expect(wfa("eval - f +Pl", MORPHOLOGY), 0, "(f, 0) or (f e s, 0)\n");
    expect(wfa("eval - fo", MORPHOLOGY), 0, "expects `+P` or `+Pl`, and not `o`");
    let wildcards = "0\t1\t@_IDENTITY_SYMBOL_@\t@_IDENTITY_SYMBOL_@\n1\t2\ta\tb\n2\n";
    expect(wfa("eval - qa", wildcards), 0, "qb\n");
    expect(wfa("eval - qq", wildcards), 0, "reads `q`, and then expects `a`, and not `q`");
}

#[test]
#[cfg(unix)]
fn each_line_of_standard_input_is_looked_up() {
    let folder = Folder::with(&[("m.att", MORPHOLOGY), ("minus.wfa", "automaton A: sum = pattern \"-\"<2> x<3>?\n")]);
    let outcome = folder.shell(r"printf 'f+Pl\r\nf\nf+P\n' | wfa eval m.att -");
    expect(outcome, 0, "f+Pl\tf\t0\nf+Pl\tfes\t0\nf\tundefined\nf+P\tfx\t0\nwfa: line 2: m reads `f`, and then");
    assert_eq!(folder.shell("echo - x | wfa eval minus.wfa -").1, "- x\t5\n");
    expect(folder.wfa("eval minus.wfa -"), 0, "2\n  2 by");
    expect(
        folder.shell(r"printf 'f\n\xff\nf\n' | wfa eval m.att -"),
        2,
        "line 2: it is not UTF-8, and was skipped\nwfa: line 3: ",
    );
}

#[test]
fn words_are_listed_by_length_or_by_value() {
    let text = bytes(&[("bb", "x", "1"), ("a", "y", "3"), ("a", "z", "2.5"), ("ccc", "w", "-1"), ("\t", "t", "9")]);
    let shortest = "a\tz\t2.5\na\ty\t3\n\\t\tt\t9\nbb\tx\t1\nccc\tw\t-1\n";
    assert_eq!(wfa("words - --labels bytes", &text), (0, shortest.into()));
    expect(wfa("words - --labels bytes --best -n 2", &text), 0, "ccc\tw\t-1\nbb\tx\t1\nwfa: there are more words");
    let endless = "automaton A: sum = pattern a<1>* b\n";
    expect(wfa("words - -n 3", endless), 0, "b\t0\na b\t1\na a b\t2\n");
    expect(wfa("words - --best", endless), 1, "a loop improves the value");
    expect(wfa("words - --best", endless.replace("sum", "avg")), 1, "only under `sum`");
    assert_eq!(wfa("words -", MORPHOLOGY).1, "f+P\tfx\t0\nf+Pl\tf\t0\nf+Pl\tfes\t0\n");
}

#[test]
fn a_tie_is_reported_once_and_names_its_rules() {
    let archive = "0\t1\tM\tthousand\t1.000000\n1\t0.000000\n--\n0\t1\tM\tmale\t1.000000\n0\t1\tF\tf\t1.000000\n\
        0\t1\tF\tfemale\t1.000000\n1\t0.000000\n";
    let rules = "import \"r.att\"\nautomaton All = restrict(union(r, r_2), pattern M)\n";
    let folder = Folder::with(&[("r.att", archive), ("m.wfa", rules)]);
    let (_, output) = folder.wfa("check r.att");
    assert!(output.contains("warning[tied-outputs]: r_2: `F` has two") && output.contains("^ r_2"), "{output}");
    assert_eq!(output.matches("has two outputs").count(), 1, "{output}");
    for claim in ["", "assert All has no ties\n"] {
        folder.save("m.wfa", format!("{rules}{claim}"));
        let (_, output) = folder.wfa("check m.wfa");
        assert_eq!(output.matches("has two outputs").count(), 1, "{output}");
        assert!(output.contains("The first comes from r, and the second from r_2."), "{output}");
        let tie = &first_file(folder.wfa("check m.wfa --format json"))["ties"][0];
        assert_eq!(tie["parts"], serde_json::json!([["r"], ["r_2"]]));
    }
}

#[test]
fn a_lexicons_tie_keeps_its_repair() {
    expect(wfa("check -", "0 1 r red 1.5\n0 1 r read 1.5\n1 0 d <eps>\n0\n"), 0, "Add `#1`…`#2`");
}

#[test]
fn ties_are_listed_by_kind_with_ordinary_letters_first() {
    let text = bytes(&[
        (" ", "", "1"),
        (" ", "_", "1"),
        ("$e", "dollar", "1"),
        ("$e", "us dollar", "1"),
        ("$$e", "dollars", "1"),
        ("$$e", "us dollars", "1"),
        ("mmmm", "metre", "2"),
        ("mmmm", "minute", "2"),
        ("mmmm", "mile", "3"),
    ]);
    let words = |count: usize| {
        let report = first_file(wfa(&format!("check - --labels bytes --format json --witnesses {count}"), &text));
        Vec::from_iter(report["ties"].as_array().unwrap().iter().map(|it| it["word"].as_str().unwrap().to_owned()))
    };
    assert_eq!(words(1), ["$e"]);
    assert_eq!(words(9), ["$e", "mmmm", " "]);
}

#[test]
fn a_witness_has_ordinary_letters_and_the_best_weight_of_each_output() {
    let text = "0 1 1 1 0\n0 1 32 32 0\n0 1 101 101 0\n1 2 97 120 5\n1 3 97 120 1\n3 2 0 0 0\n1 2 97 121 2\n2\n";
    let (_, output) = wfa("check - --labels bytes", text);
    assert!(output.contains("`ea` has two outputs") && output.contains("`ex` (weight 1)"), "{output}");
}

#[test]
fn a_margin_that_floats_can_lose_is_pointed_out() {
    let text = |rival: &str| format!("0 0 a x 1.1\n0 0 a y {rival}\n0 0 b b 100\n0\n");
    let warning = "The margin of 0.0001 is narrow. OpenFst and pynini add in 32-bit floats, which can lose it once a \
        path weighs 1024";
    expect(wfa("check -", text("1.1001")), 0, warning);
    expect(wfa("eval - a", text("1.1001")), 0, warning);
    assert!(!wfa("check -", text("1.2")).1.contains("margin"));
}

#[test]
fn outputs_are_cut_between_words() {
    let output =
        |name: &str| format!("money {{ currency_maj: \"{name}\" integer_part: \"one\" preserve_order: true }}");
    let text = bytes(&[("$1", &output("dollar"), "1"), ("$1", &output("us dollar"), "1")]);
    expect(wfa("check - --labels bytes", text), 0, "`…currency_maj: \"us dollar\" integer_part: \"one\"…`");
}

#[test]
fn a_word_in_a_file_is_split_as_the_machines_tool_splits_it() {
    let lines = "import \"m.att\"\nautomaton Both = union(m, m)\nassert m(f+P) == (f x, 0)\nassert Both(\"f+P\") == (f x, 0)\nshow m(fz)\n";
    let (status, output) = Folder::with(&[("m.att", MORPHOLOGY), ("ask.wfa", lines)]).wfa("check ask.wfa");
    assert!(
        status == 0 && output.contains("No transition of m reads `z`.") && !output.contains("reads `f+P`"),
        "{output}"
    );
}
