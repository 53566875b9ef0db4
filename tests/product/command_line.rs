use std::io::Write;
use std::process::{Command, Stdio};

use serde_json::{Value, json};

use crate::{ROOT, WFA, project_file};

/// The exit status, and the standard output followed by the standard error.
pub(crate) fn wfa(arguments: &str, input: impl AsRef<[u8]>) -> (i32, String) {
    let mut command = Command::new(WFA);
    command
        .args(arguments.split(' '))
        .current_dir(ROOT)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    child.stdin.take().unwrap().write_all(input.as_ref()).unwrap();
    let output = child.wait_with_output().unwrap();
    (output.status.code().unwrap(), String::from_utf8([output.stdout, output.stderr].concat()).unwrap())
}

pub(crate) fn report(text: impl AsRef<[u8]>) -> Value {
    serde_json::from_str::<Value>(&wfa("check - --format json", text).1).unwrap()["files"][0].take()
}

#[track_caller]
fn expect((status, output): (i32, String), expected_status: i32, part: &str) {
    assert!(status == expected_status && output.contains(part), "status {status}:\n{output}");
}

#[test]
fn every_assertion_in_the_examples_and_the_docs_holds() {
    expect(wfa("check examples", ""), 0, "61 assertions: 0 errors, 0 warnings");
    for page in ["README.md", "docs/language.md"].map(project_file) {
        let example = page.split("```wfa").nth(1).unwrap().split("```").next().unwrap();
        expect(wfa("check -", example), 0, "0 errors, 0 warnings");
    }
}

#[test]
fn a_non_functional_automaton_gets_a_witness_and_a_warning() {
    let text = project_file("examples/max-count.wfa").replace("is not functional", "is not deterministic");
    expect(wfa("check -", &text), 0, "`a $` has two values: 1 by qI → qa → qf, and 0 by qI → qb → qf.");
    expect(wfa("check - --deny warnings", &text), 1, "1 warning");
    let automaton = &report(&text)["automata"][0];
    let witness = json!({"word": [{"letters": ["a", "$"], "times": "1"}], "values": ["1", "0"]});
    assert_eq!(automaton["functional"], json!({"verdict": "no", "witness": witness}));
    assert_eq!(automaton["twinned"]["witness"]["delays"], json!(["-1", "-2"]));
    assert_eq!(automaton["determinizable"], json!({"verdict": "unknown", "reason": "open"}));
    assert_eq!(automaton["runs"]["sup"], json!({"value": "inf", "attained": false}));
}

#[test]
fn exit_statuses() {
    let shipping = project_file("examples/shipping.wfa");
    expect(
        wfa("check -", shipping.clone() + "assert forall Shipping < 1e18"),
        1,
        "`pack (hop)^999999999999999998 drive`",
    );
    expect(wfa("check -", shipping.clone() + "assert Shiping is twinned"), 1, "Did you mean `Shipping`?");
    expect(wfa("check -", shipping.replace("| 5", "| 0,5")), 1, "decimal-comma");
    expect(wfa("check - --timeout 0", &shipping), 3, "The time ran out");
    expect(wfa("check missing.wfa", ""), 2, "missing.wfa");
    expect(wfa("determinize examples/decimals.wfa", ""), 2, "Tenths, Drift");
    expect(wfa("determinize examples/decimals.wfa --name Drift", ""), 1, "0, 0.0004, 0.0008");
    expect(wfa("determinize examples/max-count.wfa --timeout 9", ""), 3, "non-functional");
    expect(wfa("eval examples/shipping.wfa pack hop fly", ""), 0, "9\n  9 by start → air → air → done\n");
}

#[test]
fn a_determinized_automaton_reads_back_with_the_same_values() {
    let (_, form) = wfa("determinize examples/groups.wfa --name Shifted", "");
    let assertions = "assert Shifted is deterministic\nassert Shifted(a b d) == x y z\nassert Shifted(a b c) == x y x";
    expect(wfa("check -", form + assertions), 0, "3 assertions: 0 errors");
}

#[test]
fn saved_forms_give_the_clean_result() {
    let text = project_file("examples/shipping.wfa");
    let utf16: Vec<u8> = format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    for saved in
        [utf16, format!("\u{feff}{text}").into(), text.replace('\n', "\r\n").into(), text.replace('\n', "\r").into()]
    {
        assert_eq!(report(saved), report(&text));
    }
}

#[test]
fn comparisons_and_games_explain_themselves() {
    let (tariffs, games) = (project_file("examples/comparisons.wfa"), project_file("examples/games.wfa"));
    expect(
        wfa("check -", tariffs.clone() + "assert Deferred >= Flat"),
        1,
        "On `a`, Deferred gives 1 and Flat gives 2.",
    );
    expect(wfa("check -", tariffs.clone() + "assert Nudged <= High"), 1, "On `(a)^37 (b)^41`, Nudged gives");
    expect(
        wfa("check -", games.clone() + "assert realizable Mean >= 1/2"),
        1,
        "wins: the controller cannot force a stop",
    );
    expect(wfa("check -", tariffs + "assert Flat <= Low"), 1, "The measures differ: `sum` and `ratio`.");
    expect(
        wfa("check -", games.clone() + "assert not realizable Total > 9"),
        1,
        "In asked, play `serve`; once the total is",
    );
    expect(
        wfa("check -", games.replacen("request, idle", "request, idle, halt", 1)),
        1,
        "the input `halt` has no transition",
    );
    assert_eq!(report(games)["assertions"][0]["witness"]["winner"], "controller");
}

#[test]
fn minimizing_and_disambiguating() {
    let (_, form) = wfa("minimize examples/comparisons.wfa --name Deferred", "");
    assert_eq!(report(form)["automata"][0]["states"], 1);
    let (_, form) = wfa("minimize examples/comparisons.wfa --name High", "");
    assert_eq!(report(form)["automata"][0]["states"], 1);
    let (_, form) = wfa("disambiguate examples/ratio-late-witness.wfa --name Doubled", "");
    expect(
        wfa("check -", form + "assert Doubled is unambiguous\nassert Doubled(a b) == 4/3"),
        0,
        "2 assertions: 0 errors",
    );
}

#[test]
fn epsilon_cycles_are_blamed_on_their_own_lines() {
    let model =
        |weight| format!("automaton A: sum {{\n initial p\n final p\n p -> q : eps | {weight}\n q -> p : eps\n}}\n");
    let lines = |weight, code: &str| -> Vec<Value> {
        let report = report(model(weight));
        report["diagnostics"]
            .as_array()
            .unwrap()
            .iter()
            .filter(|it| it["code"] == code)
            .map(|it| it["line"].clone())
            .collect()
    };
    assert_eq!(lines(1, "unbounded-epsilon-cycle"), [4, 5]);
    assert_eq!(lines(-1, "non-functional"), [3, 4]);
    assert!(lines(0, "non-functional").is_empty());
    expect(wfa("eval -", model(-1)), 0, "0\n  0 by p\n");
}
