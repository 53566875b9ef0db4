use serde_json::{Value, json};
use wfa_automata::Budget;

use crate::{DRIFTING, Fixture, TWO_VALUES};

fn picture(text: &str, word: Option<&str>) -> Value {
    let mut fixture = Fixture::new(text);
    let analysis = fixture.checked();
    let written = |span: wfa_syntax::Span| analysis.document().text()[span.range()].into();
    analysis.picture(fixture.cursor, (None, word), &written, &Budget::unlimited()).unwrap()
}

/// The title, then each step's label, values and delay.
fn trace(text: &str, word: Option<&str>) -> String {
    let trace = picture(text, word)["trace"].take();
    let step = |step: &Value| {
        let values = step["runs"].as_array().unwrap().iter().map(|run| &run["value"]);
        Vec::from_iter([&step["label"]].into_iter().chain(values).chain([&step["delay"]]).filter_map(Value::as_str))
            .join(" ")
    };
    format!(
        "{} {}",
        trace["title"].as_str().unwrap(),
        Vec::from_iter(trace["steps"].as_array().unwrap().iter().map(step)).join(", ")
    )
}

#[test]
fn witnesses_are_stepped_with_values_and_delays() {
    assert_eq!(
        trace(TWO_VALUES, None),
        "Not functional: “a b” has two values, 3 and 4. start 0 0 0, a 1 2 1, b 3 4 1, end 3 4 1"
    );
    assert_eq!(
        trace(DRIFTING, None),
        "Not twinned: after the empty word, each round of “a” changes the delay. start 0 0 0, a 1 3 2, a 2 6 4"
    );
    assert_eq!(trace(&format!("{DRIFTING}; assert forall ‸A < 1"), None), "“a c” is worth 3. start 0, a 3, c 3, end 3");
}

#[test]
fn so_is_any_word() {
    assert_eq!(
        trace(TWO_VALUES, Some("a \"b\"")),
        "“a b” is worth 4, and has 2 runs. start 0 0 0, a 2 1 -1, b 4 3 -1, end 4 3 -1"
    );
    assert_eq!(trace(TWO_VALUES, Some("a z b")), "Rejected: no run reads letter 2, “z”. start 0, a 1");
    assert_eq!(
        trace("automaton A: sum {; initial p; final r; p -> q : a; q -> r : eps | 2; }", Some("a")),
        "“a” is worth 2. start 0, a 2, end 2"
    );
}

#[test]
fn the_cursor_and_the_places() {
    let drawn = picture(&TWO_VALUES.replace("q : a", "q : ‸a"), None);
    assert_eq!(drawn["cursor"], json!({"states": [], "edges": [3]}));
    assert_eq!(
        drawn["graph"]["edges"][3],
        json!({"id": 3, "source": 0, "target": 3, "label": "a | 2", "place": "s -> q : a | 2"})
    );
    assert_eq!(picture(&TWO_VALUES.replace("final f", "final ‸f"), None)["cursor"]["states"], json!([1]));
    assert_eq!(picture("automaton A: sum {; p ->; }", None)["graph"], Value::Null);
}

#[test]
fn a_large_automaton_shows_the_neighbourhood_of_the_cursor() {
    let chain: String = (0..3000).map(|state| format!("s{state} -> s{} : a; ", state + 1)).collect();
    let graph = picture(&format!("automaton A: sum {{; initial s0; {chain}}}").replace("s1500 ->", "‸s1500 ->"), None)
        ["graph"]
        .take();
    let states = graph["states"].as_array().unwrap();
    let named =
        |wanted: fn(&Value) -> bool| Vec::from_iter(states.iter().filter(|it| wanted(it)).map(|it| it["name"].clone()));
    assert_eq!((named(|_| true).len(), &graph["partial"], &graph["stateCount"]), (9, &json!(true), &json!(3001)));
    assert_eq!(named(|state| state["more"] == true), ["s1496", "s1504"]);
}
