use serde_json::{Value, json};

use crate::command::{Folder, expect, report, wfa};
use crate::project_file;

#[test]
fn a_non_functional_automaton_gets_a_witness_and_a_warning() {
    let text = project_file("examples/max-count.wfa").replace("is not functional", "is not deterministic");
    expect(wfa("check -", &text), 0, "`a $` has two values: 1 and 0.");
    expect(wfa("check -", &text), 0, "= note: the run worth 1 takes lines 6, 11\n");
    expect(wfa("check - --deny warnings", &text), 1, "1 warning");
    let automaton = &report(&text)["automata"][0];
    let witness = json!({"word": [{"letters": ["a", "$"], "times": "1"}], "values": ["1", "0"]});
    assert_eq!(automaton["functional"], json!({"verdict": "no", "by": "square", "witness": witness}));
    assert_eq!(automaton["twinned"]["witness"]["delays"], json!(["-1", "-2"]));
    assert_eq!(automaton["determinizable"]["verdict"], "no");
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
    let ratios = project_file("examples/max-count.wfa").replace(": sum", ": ratio").replace("| 1", "| (1, 1)");
    expect(wfa("determinize - --timeout 9", ratios.replace("| 0", "| (0, 1)")), 3, "non-functional");
    expect(wfa("eval examples/shipping.wfa pack hop fly", ""), 0, "9\n  9 by start → air → air → done\n");
}

#[test]
fn a_determinized_automaton_reads_back_with_the_same_values() {
    let (_, form) = wfa("determinize examples/groups.wfa --name Shifted", "");
    let assertions = "assert Shifted is deterministic\nassert Shifted(a b d) == x y z\nassert Shifted(a b c) == x y x";
    expect(wfa("check -", form + assertions), 0, "3 assertions: 0 errors");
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

#[test]
fn formatting_keeps_the_encoding() {
    let (messy, tidy) = ("automaton É:sum{\r\ninitial p\r\n}", "automaton É: sum {\r\n  initial p\r\n}\r\n");
    let utf16 = |text: &str| Vec::from_iter(format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_be_bytes));
    let folder = Folder::with(&[("m.att", "0  1 a")]);
    folder.save("m.wfa", utf16(messy));
    expect(folder.wfa("fmt . --check"), 1, "m.wfa is not formatted");
    expect(folder.wfa("fmt . m.att"), 0, "m.att is in another tool's format");
    assert_eq!((std::fs::read(folder.path("m.wfa")).unwrap(), folder.read("m.att")), (utf16(tidy), "0  1 a".into()));
    assert_eq!(folder.wfa("fmt . --check"), (0, String::new()));
    assert_eq!(wfa("fmt -", messy), (0, tidy.into()));
}

#[test]
fn help_of_other_kinds() {
    expect(wfa("--version", ""), 0, concat!("wfa ", env!("CARGO_PKG_VERSION")));
    expect(wfa("explain not-twinned", ""), 0, "\n    automaton Meter: sum {\n");
    expect(wfa("explain not-twined", ""), 2, "did you mean `not-twinned`?");
    expect(wfa("completions zsh", ""), 0, "--isymbols");
}
