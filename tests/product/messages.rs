//! What people read: numbers, words and outputs in their own style, and the repairs that go with a warning.

use crate::command::{Folder, expect, first_file, report, wfa};
use crate::project_file;

fn first_line((_, output): (i32, String)) -> String {
    output.lines().next().unwrap().into()
}

#[test]
fn numbers_follow_their_author_but_not_in_the_json_or_on_evals_first_line() {
    let text =
        |weights: &str| format!("automaton A: sum {{\ninitial p\nfinal q\np -> q : {weights}\n}}\nshow range A\n");
    let (decimals, fractions) = (text("a | -2.5, a | 0.693359375"), text("a | -5/2, a | 9/20"));
    expect(wfa("check -", &decimals), 0, "two values: -2.5 and 0.693359375.");
    expect(wfa("check -", &decimals), 0, "-:6: range A = [0.693359375, 0.693359375]\n");
    expect(wfa("check -", &fractions), 0, "two values: -5/2 and 9/20.");
    expect(wfa("determinize -", &decimals), 0, "| 0.693359375");
    expect(wfa("determinize -", &fractions), 0, "| 9/20");
    assert_eq!(report(&decimals)["automata"][0]["functional"]["witness"]["values"][1], "355/512");
    expect(wfa("eval - a", &decimals), 0, "355/512\n  0.693359375 by p → q\n");
    expect(wfa("eval - a", &fractions), 0, "0.45\n  9/20 by p → q\n");
}

#[test]
fn show_lines_are_no_assertions() {
    let text = "automaton range: sum {\ninitial show\nfinal show\nshow -> show : a | 2\n}\nshow range(a a)\nshow range range\nshow range(b)\n";
    expect(
        wfa("check -", text),
        0,
        "-:6: range(a a) = 4\n-:7: range range = [0, ∞)\n-:8: range(b) = undefined\n1 file, 0 assertions",
    );
    let file = report(text);
    assert_eq!((file["assertions"].as_array().unwrap().len(), &file["shown"][0]["value"]), (0, &"4".into()));
    expect(wfa("check -", "automaton T: word {\n}\nshow range T\n"), 1, "they have no range");
    expect(wfa("check -", "show T\n"), 1, "as in `show A(a b)`");
}

#[test]
fn a_transducers_message_shows_where_the_outputs_differ() {
    let (same, other) = ("the same long start of both ".repeat(3), "and a long tail after it ".repeat(3));
    let text =
        format!("automaton T: word {{\ninitial p\nfinal q\np -> q : a | {same}red {other}, a | {same}read {other}\n}}");
    assert_eq!(
        first_line(wfa("check -", text)),
        "warning[non-functional]: `a` has two outputs: `… start of both red and a long tail after it …` and `… start of both \
         read and a long tail after it …`. The runs part here."
    );
    let (_, drifting) = wfa("check -", "0 1 a red\n0 2 a read\n1 1 b x\n2 2 b x\n1 3 c y\n2 3 d y\n3\n");
    assert!(
        drifting.contains("one run has written `red x`, the other `read x`.") && !drifting.contains('⁻'),
        "{drifting}"
    );
    expect(wfa("eval - w", "0 1 w would 0.5\n1\n"), 0, "(would, 1/2)\n  would/0.5 by 0 → 1\n");
}

#[test]
fn the_worst_comes_first_and_hints_are_few() {
    let choices = String::from_iter((1..9).map(|it| format!("0 {it} a{it}\n0 9 a{it}\n{it} 9 b\n")));
    let folder = Folder::with(&[
        ("m.att", &(choices + "9\n")),
        ("all.wfa", "automaton A: sum {\ninitial p\nfinal p\nq -> p : a\n}\nassert A(a) == 1\n"),
    ]);
    assert!(first_line(folder.wfa("check all.wfa")).starts_with("error[assertion-failed]"));
    let (_, output) = folder.wfa("check m.att");
    assert!(output.matches("hint[").count() == 3 && output.contains("5 more of this kind are not shown"), "{output}");
}

#[test]
fn a_hint_shows_few_of_its_lines() {
    let arcs = String::from_iter((1..30).map(|state| format!("0 {state} a x\n{state}\n")));
    let (_, output) = wfa("check -", &arcs);
    assert!(output.matches(" a x").count() == 6 && output.contains("more lines are marked"), "{output}");
}

#[test]
fn a_word_is_folded_and_can_be_typed_so() {
    let text =
        "automaton A: sum {\ninitial p\nfinal q\np -> r : a | 1\nr -> p : b\np -> q : $\n}\nassert forall A < 11\n";
    expect(wfa("check -", text), 1, "`(a b)^11 $` has the value 11.");
    expect(wfa("eval - (a b)^11 $", text), 0, "11\n");
}

/// `é1` has the outputs `one` and `ône`, in pynini's bytes.
const BYTES: &str =
    "0 1 195 0 0\n1 2 169 0\n2 3 49 111\n2 6 49 195 1\n6 3 0 180\n3 4 0 110\n4 5 0 101\n5\n0 5 120 120\n";

#[test]
fn byte_labels_are_shown_and_typed_as_text() {
    expect(wfa("check -", BYTES), 0, "`é1` has two outputs: `one` (weight 0) and `ône` (weight 1).");
    let (_, loops) = wfa("check - --labels bytes", "0 1 97 195\n1 0 0 169\n0 2 97 195\n2 0 0 180\n0\n");
    assert!(loops.contains("one run has written `é") && !loops.contains("help:"), "{loops}");
    expect(wfa("check - --labels numbers", BYTES), 0, "`195 169 49` has two outputs");
    expect(wfa("check - --labels utf8", BYTES), 0, "`Ã©1` has two outputs");
    assert_eq!(report(BYTES)["automata"][0]["functional"]["witness"]["word"][0]["letters"][0], "195");
    expect(wfa("eval - é1", BYTES), 0, "one or ône/1\n");
    expect(wfa("eval - 195 169 49", BYTES), 0, "(111 110 101, 0) or (195 180 110 101, 1)\n  one by");
    expect(wfa("eval - 120", BYTES), 0, "taken for one label");
    expect(wfa("eval - 120 --labels bytes", BYTES), 0, "undefined");
    let folder = Folder::with(&[
        ("m.att", BYTES),
        ("all.wfa", "import \"m.att\"\nassert m(\"x\") == (\"x\", 0)\nassert m(120) == (120, 0)\nshow m(\"é1\")"),
    ]);
    expect(folder.wfa("check all.wfa"), 0, "= one or ône/1\n1 file, 2 assertions: 0 errors");
    // Symbol numbers count up from 1.
    expect(wfa("check -", "0 1 1 2 0\n0 1 1 3\n1 2 4 5\n2\n"), 0, "`1 4` has two outputs");
}

const LEXICON: &str = "0 1 r red\n1 0 d <eps>\n0 2 r read\n2 0 d <eps>\n0 0 r are\n0 3 t two\n3 0 u <eps>\n0 4 t too\n4 0 u <eps>\n0 0 k cat\n0\n";

#[test]
fn independent_faults_are_listed() {
    assert_eq!(wfa("check -", LEXICON).1.matches("warning[non-functional]").count(), 1);
    let (_, output) = wfa("check - --witnesses 9", LEXICON);
    assert!(output.contains("`r d` has") && output.contains("`t u` has") && output.contains("2 warnings"), "{output}");
    let loops = "0 1 a 0.5\n0 2 a\n1 1 b 1\n2 2 b 2\n1 1 e 1\n2 2 e 3\n1 3 c\n2 3 d\n3\n";
    assert_eq!(wfa("check - --witnesses 9", loops).1.matches("info[not-twinned]").count(), 2);
}

#[test]
fn a_lexicon_gets_its_disambiguation_symbols() {
    let table = "<eps> 0\nr 1\nd 2\nt 3\nu 4\nk 5\n#1 9\n";
    let folder = Folder::with(&[("L.fst.txt", &LEXICON.replace('\n', "\r\n")), ("L.isyms", table)]);
    let title = "Add `#1`…`#2` to the 5 entries that collide, and to L.isyms";
    expect(folder.wfa("check L.fst.txt"), 0, &format!("= help: {title} (`wfa fix`)"));
    expect(folder.wfa("fix L.fst.txt"), 0, title);
    assert!(
        folder
            .read("L.fst.txt")
            .starts_with("0 1 r red\r\n1 5 d <eps>\r\n5 0 #1 <eps>\r\n0 2 r read\r\n2 6 d <eps>\r\n6 0 #2 <eps>\r\n")
    );
    assert_eq!(folder.read("L.isyms"), format!("{table}#2 10\n"));
    folder.save(
        "all.wfa",
        "import \"L.fst.txt\"\nassert L is determinizable\nassert L(r \"#1\" t u \"#2\" k) == (are too cat, 0)\n",
    );
    expect(folder.wfa("check all.wfa"), 0, "2 assertions: 0 errors, 0 warnings");
    expect(folder.wfa("fix L.fst.txt"), 0, "nothing to repair");
}

#[cfg(unix)]
#[test]
fn a_repaired_lexicon_passes_fstdeterminize_in_any_format() {
    let folder = Folder::with(&[("L.att", LEXICON)]);
    let script = "
        wfa convert L.att -o L.wfa; wfa convert L.att --to fst -o named.fst
        fstsymbols --clear_isymbols --clear_osymbols named.fst bare.fst; fstprint bare.fst >bare.txt
        fstprint --save_isymbols=bare.isyms named.fst >/dev/null
        for file in L.wfa named.fst bare.fst bare.txt; do
          wfa convert $file --transducer --from $(test $file = L.wfa && echo wfa || echo openfst) --to fst -o before.fst
          if fstdeterminize before.fst >/dev/null 2>&1; then exit 9; fi
          wfa fix $file $(test $file = bare.txt && echo --transducer --from openfst)
          wfa convert $file --transducer --to fst 2>/dev/null | fstdeterminize >/dev/null
        done
        fstprint named.fst | grep -c '#'";
    expect(folder.shell(script), 0, "bare.txt: Add `#1`…`#2` to the 5 entries that collide\n5\n");
}

#[test]
fn a_weight_is_changed_only_as_chosen() {
    let text =
        "automaton A: sum {\ninitial p, q\nfinal f\np -> p : a | 1  # day\nq -> q : a | 3\np -> f : b\nq -> f : c\n}\n";
    let folder = Folder::with(&[("m.wfa", text), ("open.att", "0 1 1 2\n0 1 1 3\n1\n")]);
    expect(folder.wfa("check m.wfa"), 0, "= help: Change p → p on a from 1 to 3, so that the loops agree");
    expect(folder.wfa("fix m.wfa"), 2, "\n  2. Change q → q on a from 3 to 1");
    expect(folder.wfa("fix m.wfa --repair 3"), 2, "choose a repair");
    assert_eq!(folder.read("m.wfa"), text);
    expect(folder.wfa("fix m.wfa --repair 1"), 0, "from 1 to 3");
    assert_eq!(folder.read("m.wfa"), text.replace("| 1", "| 3"));
    assert_eq!(first_file(folder.wfa("check m.wfa --format json"))["automata"][0]["twinned"]["verdict"], "yes");
    expect(folder.wfa("fix open.att"), 1, "settle this first");
    folder.save("none.wfa", project_file("examples/max-count.wfa").split("assert").next().unwrap());
    expect(folder.wfa("fix none.wfa"), 1, "no repair was found");
}

#[test]
fn a_repair_counts_entries_and_names_the_silence() {
    let start = "0 1 <eps> <eps> 0.7\n0 2 <eps> <eps> 0.7\n2 1 sil <eps>\n1\n";
    let word = |phone: &str, word: &str| format!("1 1 {phone} {word} 0.7\n1 2 {phone} {word} 0.7\n");
    let folder = Folder::with(&[("a.att", &format!("{start}{}{}", word("ah", "a"), word("ah", "uh")))]);
    folder.save("b.att", folder.read("a.att") + &word("sil", "!PAUSE"));
    expect(folder.wfa("fix a.att"), 0, "Add `#1`…`#2` to the 2 entries that collide\n");
    expect(folder.wfa("fix b.att"), 0, "to the 2 entries that collide, and `#3` after the optional silence\n");
}
