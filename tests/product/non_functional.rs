//! Automata that are not functional: their forms, comparisons, ties, and what stays unknown.

use serde_json::{Value, json};

use crate::command::{Folder, expect, first_file, report, wfa};
use crate::project_file;

fn checked(file: &str) -> Value {
    first_file(wfa(&format!("check tests/readings/{file} --format json --timeout 20"), ""))
}

fn codes(report: &Value) -> Vec<&str> {
    let mut codes =
        Vec::from_iter(report["diagnostics"].as_array().unwrap().iter().filter_map(|it| it["code"].as_str()));
    codes.sort_unstable();
    codes.dedup();
    codes
}

#[test]
fn the_sign_becomes_the_machine() {
    let (status, form) = wfa("minimize examples/parking.wfa --name Sign", "");
    let folder = Folder::with(&[("parking.wfa", &project_file("examples/parking.wfa"))]);
    let counter = form.split("wfa: ").next().unwrap().replace("automaton Sign", "automaton Counter");
    folder.save("counter.wfa", format!("import \"parking.wfa\"\n{counter}assert Counter == Machine\n"));
    let report = first_file(folder.wfa("check counter.wfa --format json"));
    assert_eq!((status, &report["automata"][0]["states"]), (0, &json!(7)));
    assert_eq!(report["assertions"][0]["verdict"], "yes");
}

#[test]
fn a_transducer_keeps_its_cheaper_loop() {
    expect(wfa("determinize tests/readings/cheaper-loop.att", ""), 0, "  final 1\n\n  1 -> 1 : x | (x, 2)\n}");
}

#[test]
fn a_witness_may_be_long() {
    let report = checked("max-count-bound.wfa");
    let assertions = report["assertions"].as_array().unwrap();
    assert_eq!(Vec::from_iter(assertions.iter().map(|it| &it["verdict"])), ["yes", "no", "no", "no"]);
    assert_eq!(assertions[1]["witness"]["values"], json!(["5001", "5000"]));
}

#[test]
fn a_proof_that_no_form_exists_can_be_followed() {
    let proof = "In `bⁿ $` each `b` adds 1; in `bⁿ aᵐ $` with m large it adds nothing.";
    expect(wfa("determinize examples/max-count.wfa", ""), 1, proof);
    let witness = &report(project_file("examples/max-count.wfa"))["automata"][0]["determinizable"]["witness"];
    assert_eq!([0, 1].map(|side| &witness["divergence"]["endings"][side]["level"]), ["1", "0"]);
    let fading = "automaton A: dsum(1/2) {\ninitial p, q\nfinal p, q, f\np -> p : a | 3\nq -> q : a | 1\nq -> f : b\n}";
    expect(wfa("determinize -", fading), 1, "The values of `aⁿ` tend to 6, and those of `aⁿ b` to 2.");
    let restless = "automaton A: dsum(2/3) {\ncombine min\ninitial p, q\nfinal p\np -> p : a | 3, b | 0\n\
                    p -> q : a | 0\nq -> p : a | 0\nq -> q : b | 3\n}";
    expect(wfa("determinize -", restless), 1, "gets finer with every letter");
}

#[test]
fn the_degree_of_ambiguity_comes_with_its_witness() {
    let ambiguity = |lines: &str| {
        report(format!("automaton A: sum {{\ninitial p\nfinal q\n{lines}\n}}"))["automata"][0]["ambiguity"].take()
    };
    assert_eq!(ambiguity("p -> q : a"), json!({"degree": "unambiguous"}));
    assert_eq!(ambiguity("p -> q : a | 1, a | 2")["degree"], "finite");
    let crossing = ambiguity("p -> p : a\np -> q : a\nq -> q : a");
    assert_eq!((&crossing["degree"], &crossing["witness"]["states"]), (&json!("polynomial"), &json!(["p", "q"])));
    assert_eq!(ambiguity("p -> q : b\nq -> q : a | 1, a | 2")["witness"]["loop"][0]["letters"], json!(["a"]));
    assert_eq!(ambiguity("p -> q : b\nq -> q : a | 1, a | 2")["degree"], "exponential");
    assert_eq!(ambiguity("p -> q : a\nq -> q : eps")["degree"], "infinite");
}

#[test]
fn finite_ambiguity_is_decided_and_the_rest_says_how_far_it_holds() {
    let blocks = project_file("tests/readings/blocks.wfa");
    let one_block = blocks.replace("  p -> q : $ | 1/2\n  q -> p : $ | 1/2\n", "");
    assert_eq!(first_file(wfa("check - --format json --timeout 20", one_block))["assertions"][0]["verdict"], "yes");
    let report = checked("blocks.wfa");
    let (answer, length) = (&report["assertions"][0], report["assertions"][0]["checked"].as_u64().unwrap());
    assert!(answer["reason"] == "undecidable" && length >= 40, "{answer}");
    assert!(report["diagnostics"].to_string().contains(&format!("holds for all words of up to {length} letters")));
}

#[test]
fn ties_are_told_from_outputs_that_the_weights_rank() {
    let (tied, ranked) = (checked("pynini-tie.fst.txt"), checked("ranked.fst.txt"));
    assert_eq!((codes(&tied), codes(&ranked)), (vec!["non-functional", "tied-outputs"], vec!["non-functional"]));
    let said = tied["diagnostics"].to_string();
    assert!(said.contains("`st` has two outputs at its best weight, 1: `saint` and `street`."), "{said}");
    assert!(said.contains("The weights rank them: `metre` wins, with 1 against 2."), "{said}");
    let claims = "import \"tests/readings/pynini-tie.fst.txt\" as T\nimport \"tests/readings/ranked.fst.txt\" as R\n\
                  assert not T has no ties\nassert R has no ties\n";
    expect(wfa("check -", claims), 0, "2 assertions: 0 errors, 0 warnings");
    expect(wfa("check -", format!("{claims}assert T has no ties")), 1, "`st` has two outputs at its best weight");
    expect(wfa("check -", "automaton A: sum {\n}\nassert A has no ties"), 1, "A tie is between two outputs");
    expect(wfa("check -", "automaton A: word {\n}\nassert A has ties"), 1, "Expected `no ties`");
}

#[test]
fn what_silences_two_outputs_silences_a_tie_unless_ties_are_asserted_on() {
    let tied = "automaton T: (word, sum) {\ninitial p\nfinal q\np -> q : a | (x, 1), a | (y, 1)\n}\n\
                assert T is not deterministic\n";
    let with = |claims: &str| codes(&report(format!("{tied}{claims}"))).join(" ");
    assert_eq!(with(""), "non-functional tied-outputs");
    assert_eq!(with("assert T is not functional"), "");
    assert_eq!(with("assert T is not functional\nassert T has no ties"), "assertion-failed");
    assert_eq!(with("assert not T has no ties"), "non-functional");
}

#[test]
fn the_best_outputs_are_kept() {
    expect(wfa("determinize tests/readings/ranked.fst.txt", ""), 1, "has no deterministic form");
    for command in ["determinize", "minimize", "disambiguate"] {
        let (status, output) = wfa(&format!("{command} --best tests/readings/ranked.fst.txt"), "");
        assert!(status == 0 && output.contains("No word has a tie."), "{output}");
        let form = output.split("wfa: ").next().unwrap().to_owned();
        expect(wfa("check -", form + "assert ranked(c e) == (K EH, 0.7)\nassert ranked is unambiguous"), 0, "0 errors");
    }
    expect(
        wfa("determinize --best tests/readings/pynini-tie.fst.txt", ""),
        0,
        "just one is kept. `st` has two outputs",
    );
    let waiting = "automaton T: (word, sum) {\ninitial p, q\nfinal f\np -> p : a | (x, 0)\nq -> q : a | (y, 0)\n\
                   p -> f : b | (x, 1), b | (y, 0)\nq -> f : c | (y, 0)\n}";
    expect(wfa("determinize --best -", waiting), 1, "their outputs drift apart");
    expect(wfa("disambiguate --best -", waiting), 0, "No word has a tie.");
}

#[test]
fn best_outputs_respect_wildcards() {
    let arcs =
        "0\t0\t@_IDENTITY_SYMBOL_@\t@_IDENTITY_SYMBOL_@\t1\n0\t0\t@_UNKNOWN_SYMBOL_@\tx\t2\n0\t0\tx\tx\t1\n0\t0\n";
    let (status, output) = wfa("determinize --best - --from hfst --to hfst", arcs);
    assert!(status == 0 && output.contains("@_IDENTITY_SYMBOL_@") && !output.contains("@_UNKNOWN"), "{output}");
    expect(
        wfa("determinize --best - --from hfst --to hfst", arcs.replace("\t2\n", "\t1\n")),
        3,
        "known to have no ties",
    );
}
