//! What would make a result mislead is said aloud.

use crate::command::{Folder, expect, wfa};

#[track_caller]
fn expect_no_warning(text: &str) {
    expect(wfa("check - --deny warnings", text), 0, "0 errors, 0 warnings");
}

#[test]
fn a_letter_that_no_transition_reads_is_reported() {
    let job = "automaton Job: sum = pattern work<5> done\n";
    let outcome = wfa("check -", format!("{job}assert Job(wrok done) == undefined\n"));
    expect(outcome, 0, "warning[unmatched-letter]: No transition of Job reads `wrok`. Did you mean `work`?");
    expect(wfa("check -", format!("{job}show Job(play)\n")), 0, "No transition of Job reads `play`.");
    expect_no_warning(&format!("{job}assert Job(done work) == undefined\n"));
    expect_no_warning(
        "automaton A: sum {\nalphabet a, b\ninitial p\nfinal p\np -> p : a\n}\nassert A(b) == undefined\n",
    );
}

#[test]
fn an_automatons_name_in_a_pattern_is_reported() {
    let text = "automaton Job: sum = pattern work<5> done\nautomaton Day: sum = pattern start Job* stop\n";
    expect(wfa("check -", text), 0, "warning[unmatched-letter]: Job is an automaton's name, but in a pattern it is");
    expect_no_warning(&text.replace("Job*", "\"Job\"*"));
}

#[test]
fn labels_that_only_one_operand_has_are_reported() {
    let folder = Folder::with(&[
        ("L.fst.txt", "0 1 g go\n1 0 ow <eps>\n0\n"),
        ("G.fst.txt", "0 1 go go 0.3\n0 2 #0 <eps> 1\n2 1 go go 0.7\n1\n"),
        ("LG.wfa", "import \"L.fst.txt\"\nimport \"G.fst.txt\"\nautomaton LG = determinize(compose(L, G))\n"),
    ]);
    for command in ["compose L.fst.txt G.fst.txt", "check LG.wfa", "convert LG.wfa"] {
        let outcome = folder.wfa(command);
        assert!(outcome.1.contains("warning"), "{outcome:?}");
        expect(outcome, 0, "G reads `#0`, which L never writes");
    }
    let outcome = wfa("check - --deny warnings", "automaton A = add(pattern (a | b)*, pattern a*)\n");
    expect(
        outcome,
        1,
        "The first pattern reads `b`, which the second pattern never reads, so `add` drops every path through it.",
    );
    let day = "automaton Day: sum = pattern (work | rest)*\n";
    expect(
        wfa("check - --deny warnings", format!("{day}automaton B = restrict(Day, pattern wrok*)\n")),
        1,
        "Day reads `work`. Is that the same label?",
    );
    expect_no_warning(&format!("{day}automaton B = restrict(Day, pattern work*)\n"));
}

#[test]
fn an_empty_result_shows_where_the_second_part_stops() {
    let folder = Folder::with(&[
        ("T.fst.txt", "0 1 1g one\n1 2 <eps> gig\n2\n"),
        ("V.fst.txt", "0 1 one 1\n1 2 kg kg\n2 3 gig g\n3\n"),
    ]);
    let stop = "For `1g`, T writes `one gig`. V reads `one`, and then expects `kg`, and not `gig`.";
    expect(folder.wfa("compose T.fst.txt V.fst.txt --to fst -o TV.fst"), 0, stop);
    folder.save("m.wfa", "import \"T.fst.txt\"\nimport \"V.fst.txt\"\nautomaton M = union(T, compose(T, V))\n");
    expect(folder.wfa("check m.wfa"), 0, "warning[accepts-nothing]: The result of `compose` accepts no word.");
    expect(
        wfa("determinize -", "automaton A: sum {\ninitial p\np -> p : a\n}\n"),
        0,
        "warning: the result accepts no word",
    );
}

#[test]
fn an_assertion_about_a_quak_file_says_that_its_words_are_finite() {
    let folder = Folder::with(&[("a.txt", "a : 9, p -> q\na : 1, q -> q\n")]);
    for claim in ["assert not exists A >= 2", "automaton B = scale(A, 2)\nassert not exists B >= 4"] {
        folder.save("m.wfa", format!("import \"a.txt\" as A\n{claim}\n"));
        expect(folder.wfa("check m.wfa"), 1, "This line speaks of finite words. QuAK reads");
    }
}

#[test]
fn quaks_final_lines_are_read() {
    let transitions = "a : 1, p -> q\nb : 3, q -> p\nfinal : 5, q -> r\n";
    for (finals, word, value) in [("all", "a b", "2\n"), ("q r", "a b", "undefined"), ("q r", "a final", "3\n")] {
        expect(wfa(&format!("eval - {word}"), format!("final: {finals}\n{transitions}")), 0, value);
    }
    expect(wfa("check -", format!("final: s\n{transitions}")), 1, "No transition has the state `s`.");
}

#[test]
fn pyfomas_dot_is_a_wildcard() {
    // This rule writes `m` for `n` before `p`.
    let rule = "0\t0\t.\t.\t0.0\n0\t0\tp\tp\t0.0\n0\t1\tn\tn\t0.0\n0\t2\tn\tm\t0.0\n1\t0\t.\t.\t0.0\n2\t0\tp\tp\t0.0\n0\t0.0\n1\t0.0\n";
    expect(wfa("eval - x n p y --from pyfoma", rule), 0, "(x m p y, 0)");
    expect(wfa("eval - x --from pyfoma", "0\t1\t.\ta\t0.5\n1\t0.0\n"), 0, "(a, 1/2)");
    expect(wfa("eval - x n p y", rule), 0, "use `--from pyfoma`");
    expect(wfa("check - --from hfst --deny warnings", rule), 0, "0 warnings");
    expect(wfa("check - --from pyfoma", "0\t1\t[[$a=b]]\t[[$a=b]]\t0.0\n1\t0.0\n"), 1, "pyfoma's flags are not read");
}

#[test]
fn a_label_that_is_epsilon_by_surprise_is_pointed_out() {
    let greek = "0\t1\tε\tε\t0.000000\t\n1\t2\tή\tή\t0.000000\t\n2\t0.000000\n";
    expect(wfa("check - --deny warnings", greek), 1, "`lt-print -H` tells the two apart");
    let table = "<unk> 0\na 1\nb 2\n";
    let folder = Folder::with(&[
        ("m.fst.txt", "0 1 <unk> a\n0 1 <unk> b\n1 2 a a\n2\n"),
        ("m.isyms", table),
        ("m.osyms", table),
    ]);
    expect(folder.wfa("check m.fst.txt"), 0, "`<unk>` has the number 0 in m.isyms, and so is ε");
}

#[test]
fn a_forgotten_bar_is_not_mended_with_a_comma() {
    for (line, mended) in [
        ("p -> q : pay 5", "p -> q : pay | 5"),
        ("final q -1", "final q | -1"),
        ("final 1 2", "final 1, 2"),
        ("p -> q : a 5 | 1", "p -> q : a, 5 | 1"),
    ] {
        let text = format!("automaton A: sum {{\n{line}\n}}\n");
        let document = wfa_syntax::Document::parse(text.as_str());
        let edit = document.problems()[0].fixes[0].edit.clone();
        assert_eq!(wfa_syntax::Edit::apply(&[edit], &text), text.replace(line, mended));
    }
}

#[test]
fn a_range_is_that_of_the_words_values() {
    let fares = "automaton Fare = min(pattern enter<2> stop<1>* pay, pattern enter<6> stop* pay)\nshow range Fare\n";
    expect(wfa("check -", fares), 0, "range Fare = [2, 6]\n");
}

#[test]
fn eval_marks_a_tie_for_the_best_weight() {
    let far = String::from_iter((0..9).map(|number| format!("0 1 a far{number} 9\n")));
    let tie = "  best/1 by 0 → 1 (tied for the best weight)\n  tie/1 by 0 → 1 (tied for the best weight)\n  far0/9 by 0 → 1\n";
    expect(wfa("eval - a", format!("0 1 a best 1\n{far}0 1 a tie 1\n1\n")), 0, tie);
}

#[test]
fn an_input_need_not_use_every_letter_of_a_rule() {
    let rule = "automaton T: word = pattern (a:x | b:y | c:z)*\n";
    expect_no_warning(&format!("{rule}automaton U: word = compose(pattern a:a b:b, T)\n"));
    let text = format!("{rule}automaton U: word = compose(pattern a:a | b:b | q:q, T)\n");
    expect(wfa("check - --deny warnings", text), 1, "The pattern writes `q`, which T never reads");
}

#[test]
fn a_denied_output_that_no_transition_writes_is_reported() {
    let rule = "automaton T: word = pattern a:one | b:two\n";
    expect(wfa("check -", format!("{rule}assert not T(a) == tow\n")), 0, "T writes `tow`. Did you mean `two`?");
    expect_no_warning(&format!("{rule}assert not T(a) == two\n"));
}
