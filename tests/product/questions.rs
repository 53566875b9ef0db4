//! Each cell of the table in docs/questions.md.

use crate::command::{report, wfa};

/// Transitions as `source target letter weight`: deterministic; functional but not twinned; neither.
const CLASSES: [&str; 3] = [
    "s p i 0, p p i 1, p p o 0, p f x 0",
    "s p i 0, s q i 0, p p i 1, p p o 0, q q i 0, q q o 1, p f x 0, q f y 0",
    "s p i 0, s q i 0, p p i 1, p p o 0, q q i 0, q q o 1, p f x 0, q f x 0",
];

fn automaton(name: &str, measure: &str, transitions: &str) -> String {
    let line = |transition: &str| {
        let [source, target, letter, weight] = transition.split(' ').collect::<Vec<_>>()[..] else { panic!() };
        let weight = match measure {
            "ratio" => format!("({weight}, 1)"),
            "(word, sum)" => format!("({weight}, {weight})"),
            _ => weight.into(),
        };
        format!("{source} -> {target} : {letter} | {weight}\n")
    };
    let lines: String = transitions.split(", ").map(line).collect();
    format!("automaton {name}: {measure} {{\ninputs i\noutputs o, x, y\ninitial s\nfinal f\n{lines}}}\n")
}

/// The verdict, or the reason for an unknown, in each class. B is a copy of A.
fn row(measure: &str, claim: &str) -> String {
    let cell = |transitions| {
        let text = ["A", "B"].map(|name| automaton(name, measure, transitions)).concat() + "assert " + claim;
        let json: serde_json::Value = serde_json::from_str(&wfa("check - --format json --timeout 8", text).1).unwrap();
        let answer = &json["files"][0]["assertions"][0];
        answer["reason"].as_str().or(answer["verdict"].as_str()).unwrap().to_owned()
    };
    CLASSES.map(cell).join(" ")
}

fn check_numbers(measure: &str, [not_twinned, neither]: [&str; 2]) {
    for (claim, expected) in [
        ("A is functional", "yes yes no".into()),
        ("A is unambiguous", "yes yes no".into()),
        ("A is twinned", "yes no no".into()),
        ("A is determinizable", format!("yes {not_twinned} {neither}")),
        ("exists A > 1/4", "yes yes yes".into()),
        ("forall A >= 0", "yes yes yes".into()),
        ("forall A > 0", "no no no".into()),
        ("A <= B", "yes yes yes".into()),
        ("A == B", "yes yes yes".into()),
        ("realizable A >= 0", "yes yes yes".into()),
        ("realizable A < 0", "no no no".into()),
    ] {
        assert_eq!(row(measure, claim), expected, "{measure}: {claim}");
    }
}

#[test]
fn sum_and_avg() {
    check_numbers("sum", ["no", "no"]);
    check_numbers("avg", ["no", "no"]);
}

#[test]
fn dsum_and_ratio() {
    check_numbers("dsum(1/2)", ["no", "yes"]);
    check_numbers("ratio", ["open", "open"]);
}

#[test]
fn the_other_groups() {
    for (measure, determinizable) in [("word", "yes no no"), ("(word, sum)", "yes no no"), ("mod(3)", "yes yes no")] {
        let claims = ["A is functional", "A is unambiguous", "A is twinned", "A is determinizable", "A == B"];
        let expected = ["yes yes no", "yes yes no", "yes no no", determinizable, "yes yes yes"];
        assert_eq!(claims.map(|claim| row(measure, claim)), expected, "{measure}");
        let refused = report(automaton("A", measure, CLASSES[0]) + "assert exists A > 0");
        assert_eq!(refused["diagnostics"][0]["code"], "invalid-assertion");
    }
}
