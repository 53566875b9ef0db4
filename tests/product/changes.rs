//! `wfa compare` on transducers with several outputs, and the assertion `in`.

use serde_json::{Value, json};

use crate::command::{Folder, expect, first_file, report};

/// OpenFst text with byte labels, which has one path for each word and output.
fn lexicon(entries: &[(&str, &str, &str)]) -> String {
    let (mut text, mut states) = (String::new(), 0);
    for (word, output, weight) in entries {
        let mut source = 0;
        for at in 0..word.len().max(output.len()) {
            let [letter, symbol] = [word, output].map(|it| it.as_bytes().get(at).copied().unwrap_or(0));
            states += 1;
            text += &format!("{source} {states} {letter} {symbol}\n");
            source = states;
        }
        text += &format!("{source} {weight}\n");
    }
    text
}

fn versions(old: &[(&str, &str, &str)], new: &[(&str, &str, &str)]) -> Folder {
    Folder::with(&[("old.txt", &lexicon(old)), ("new.txt", &lexicon(new))])
}

fn compared(folder: &Folder, flags: &str) -> (i32, Value) {
    let (status, output) =
        folder.wfa(format!("compare old.txt new.txt --labels bytes --format json {flags}").trim_end());
    // Notes on how the files were read follow the JSON.
    (status, serde_json::Deserializer::from_str(&output).into_iter().next().unwrap().expect(&output))
}

fn words(answer: &Value) -> Vec<&str> {
    answer["changes"].as_array().unwrap().iter().map(|it| it["word"].as_str().unwrap()).collect()
}

const WALKED: [(&str, &str, &str); 2] = [("walked", "walk+N", "2"), ("walked", "walk+V", "1")];

#[test]
fn one_more_output_is_found_and_is_the_only_change() {
    let folder = versions(&WALKED, &[WALKED[0], ("walked", "walk+Past", "1.5"), WALKED[1]]);
    let sentence = "different: On `walked`, only new.txt gives `walk+Past` (weight 1.5).";
    expect(folder.wfa("compare old.txt new.txt --labels bytes"), 1, sentence);
    let (status, answer) = compared(&folder, "--witnesses 1");
    assert_eq!((status, &answer["complete"], &answer["by"]), (1, &json!(true), &json!("lagging-runs")));
    let value = |output: &str, weight: &str| json!({"output": output, "weight": weight});
    let change = json!({
        "word": "walked", "letters": ["119", "97", "108", "107", "101", "100"], "kind": "outputs", "more": false,
        "old": [value("walk+V", "1"), value("walk+N", "2")],
        "new": [value("walk+V", "1"), value("walk+Past", "1.5"), value("walk+N", "2")],
    });
    assert_eq!(answer["changes"], json!([change]));
    expect(folder.wfa("compare old.txt new.txt --best"), 0, "equal: no word's best output has changed");
    folder.save("same.wfa", "import \"old.txt\" as Old\nimport \"new.txt\" as New\nassert Old == New\n");
    expect(folder.wfa("check same.wfa --labels bytes"), 1, "On `walked`, only New gives `walk+Past` (weight 1.5).");
}

#[test]
fn readable_words_come_first_and_the_list_says_if_it_is_cut() {
    let added = [("\u{1}", "x", "0"), (" a", "x", "0"), ("żab", "x", "0"), ("ab", "x", "0")];
    let folder = versions(&WALKED, &[&WALKED[..], &added].concat());
    assert_eq!(words(&compared(&folder, "--witnesses 4").1), ["ab", " a", "żab", "\u{1}"]);
    expect(folder.wfa("compare old.txt new.txt --witnesses 4"), 1, "4 words have changed, and no other.");
    expect(folder.wfa("compare old.txt new.txt --witnesses 3"), 1, "More than 3 words have changed.");
    expect(folder.wfa("compare old.txt new.txt --witnesses 0"), 2, "a whole number from 1 up");
}

#[test]
fn rounding_points_to_within() {
    let rounded = [("walked", "walk+N", "2.0000002"), WALKED[1]];
    let folder = versions(&WALKED, &rounded);
    expect(folder.wfa("compare old.txt new.txt"), 1, "the two are equal with `--within 0.00001`");
    assert_eq!(compared(&folder, "").1["rounding"], json!({"within": "0.00001", "equal": true}));
    assert_eq!(compared(&folder, "--within 0.00001").1["verdict"], "equal");
    // A real change is shown in preference, however long its word is.
    let folder = versions(&WALKED, &[rounded[0], rounded[1], ("sleepwalked", "x", "0")]);
    let answer = compared(&folder, "").1;
    assert_eq!((words(&answer), &answer["rounding"]), (vec!["sleepwalked"], &Value::Null));
}

#[test]
fn an_undecided_comparison_has_json_too() {
    // One side writes before it reads and the other after, so that matching runs drift apart without bound.
    let text = "automaton A = pattern a* (eps:x)*\nautomaton B = pattern (eps:x)* a*\n";
    let folder = Folder::with(&[("m.wfa", text)]);
    let (status, output) = folder.wfa("compare m.wfa m.wfa --name A --name B --format json --timeout 5");
    let answer: Value = serde_json::from_str(&output).expect(&output);
    assert_eq!((status, &answer["verdict"], &answer["changes"]), (3, &json!("unknown"), &json!([])));
}

#[test]
fn best_needs_outputs() {
    let folder = Folder::with(&[("m.wfa", "automaton A = pattern a<1> | b<1>\nautomaton B = pattern a<2> | b<3>\n")]);
    expect(folder.wfa("compare m.wfa m.wfa --name A --name B --best"), 2, "neither automaton has any");
    expect(folder.wfa("compare m.wfa m.wfa --name A --name B --witnesses 5"), 1, "`b`\n  - 1\n  + 3");
}

const STAGES: &str =
    "automaton T = pattern one:1 (kilo:kg | gig:GB)\nautomaton V = pattern 1:one (kg:kilogram | m:metre)\n";

#[test]
fn a_rejected_output_comes_with_its_input_and_the_place_where_it_stops() {
    let text = format!("{STAGES}assert output(T) in input(V)\n");
    let folder = Folder::with(&[("m.wfa", &text)]);
    expect(folder.wfa("check m.wfa"), 1, "For `one gig`, T writes `1 GB`, which V rejects.");
    expect(folder.wfa("check m.wfa"), 1, "V reads `1`, and then expects `kg` or `m`, and not `GB`.");
    let word = |letters: [&str; 2]| json!([{"letters": letters, "times": "1"}]);
    let witness = json!({"word": word(["1", "GB"]), "input": word(["one", "gig"]), "read": 1, "expected": ["kg", "m"]});
    assert_eq!(first_file(folder.wfa("check m.wfa --format json"))["assertions"][0]["witness"], witness);
    let named = format!("{STAGES}automaton O = except(output(T), pattern 1 kg)\nassert O in V\n");
    assert!(report(named).to_string().contains("For `one gig`, T writes `1 GB`, which V rejects."));
}

#[test]
fn languages_are_compared_under_any_measures() {
    let claims = "automaton Mean: avg = pattern (one<1> | gig<2> | kilo<3>)*
        automaton input = pattern one gig
        automaton in = pattern one (gig | kilo)
        assert T in Mean
        assert not Mean in T
        assert not star(input) in Mean
        assert input(one gig) == 0
        assert input in in
        assert in == input(T)
        assert output(except(T, input)) in input(V)
        assert except(T, input)(one gig) == undefined
        assert output(T)(1 GB) == 0\n";
    expect(Folder::with(&[("m.wfa", &format!("{STAGES}{claims}"))]).wfa("check m.wfa"), 0, "9 assertions: 0 errors");
    let folder = Folder::with(&[("m.wfa", "automaton A = pattern a\nautomaton B = output(A)\n")]);
    expect(folder.wfa("check m.wfa"), 1, "`output` needs a transducer");
}

#[test]
fn flags_are_not_expanded_for_a_comparison() {
    // Forty features are set on the way in and tested on the way out, so the expansion has 2⁴⁰ states in the middle.
    let mut arcs = String::new();
    for (state, feature) in (0..80).map(|state| (state, state % 40)) {
        for (middle, value) in [(100 + 2 * state, "a"), (101 + 2 * state, "b")] {
            let flag = format!("@{}.F{feature}.{value}@", if state < 40 { "P" } else { "R" });
            arcs += &format!("{state}\t{middle}\t{flag}\t{flag}\n{middle}\t{}\t{value}\t{value}\n", state + 1);
        }
    }
    let claims = "import \"old.att\" as Old\nimport \"new.att\" as New\nassert Old == Old\nassert Old == New\n";
    let (old, new) = (format!("{arcs}80\n"), format!("{arcs}0\t80\tc\td\n80\n"));
    let folder = Folder::with(&[("old.att", &old), ("new.att", &new), ("m.wfa", claims)]);
    expect(folder.wfa("compare old.att new.att --witnesses 2"), 1, "1 word has changed, and no other.");
    let assertions = first_file(folder.wfa("check m.wfa --format json"))["assertions"].clone();
    assert_eq!([&assertions[0]["verdict"], &assertions[1]["verdict"]], ["yes", "no"]);
}

#[test]
fn a_change_on_a_wildcard_is_never_the_only_one() {
    let folder = Folder::with(&[
        ("old.att", "0\t1\t+V\t+V\n1\t2\t@_IDENTITY_SYMBOL_@\t@_IDENTITY_SYMBOL_@\n2\n"),
        ("new.att", "0\t1\t+V\t+V\n1\t2\t@_UNKNOWN_SYMBOL_@\t@0@\n2\n"),
    ]);
    let (_, output) = folder.wfa("compare old.att new.att --witnesses 10 --format json");
    let answer: Value = serde_json::Deserializer::from_str(&output).into_iter().next().unwrap().expect(&output);
    assert_eq!((&answer["complete"], words(&answer)[0], &answer["stand_ins"][0]), (&json!(false), "+Vx", &json!("x")));
    assert!(answer["message"].as_str().unwrap().contains("+ `+V`"), "{answer}");
}

#[test]
fn text_that_is_taken_for_a_label_is_pointed_out() {
    let folder = versions(&[("a", "b", "0")], &[]);
    folder.save("new.txt", "0 1 97 983040\n1\n");
    assert_eq!(compared(&folder, "").1["changes"][0]["new"][0]["output"], "[983040]");
    expect(folder.wfa("eval old.txt a"), 0, "say `--labels bytes`");
    folder.save("rest.wfa", "import \"old.txt\" with labels bytes\nautomaton R = except(old, pattern a)\n");
    expect(folder.wfa("check rest.wfa"), 0, "so `except` removes no word with it.");
}
