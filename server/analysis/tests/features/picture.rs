use serde_json::{Value, json};
use wfa_automata::Budget;

use crate::{DRIFTING, Fixture, TWO_VALUES};

fn picture(text: &str, word: Option<&str>) -> Value {
    played(text, word, &[])
}

fn played(text: &str, word: Option<&str>, moves: &[usize]) -> Value {
    let mut fixture = Fixture::new(text);
    let analysis = fixture.checked();
    let written = |span: wfa_syntax::Span| analysis.document().text()[span.range()].into();
    analysis.picture_after(moves, fixture.cursor, (None, word), &written, &Budget::unlimited()).unwrap()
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
    assert_eq!(
        trace(TWO_VALUES, Some("a z b")),
        "Rejected. A reads “a”, and then expects “b”, and not “z”. That is letter 2. start 0, a 1"
    );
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

fn list(value: &Value) -> &[Value] {
    value.as_array().unwrap()
}

/// The lines of text of some edges.
fn places<'a>(drawn: &'a Value, ids: &Value) -> Vec<&'a str> {
    let edges = list(&drawn["graph"]["edges"]).iter().filter(|edge| list(ids).contains(&edge["id"]));
    edges.map(|edge| edge["place"].as_str().unwrap()).collect()
}

/// An example, with the cursor at the start of a line that is counted from 1.
fn example(name: &str, line: usize) -> String {
    let text = std::fs::read_to_string(format!("{}/../../examples/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap();
    let mut lines = Vec::from_iter(text.lines().map(|line| line.replace("; ", ", ")));
    lines[line - 1].insert(0, '‸');
    lines.join("\n")
}

#[test]
fn an_assertion_shows_its_own_evidence_or_says_why_not() {
    let on = |claim: &str| picture(&format!("{TWO_VALUES}; ‸assert {claim}"), None);
    assert_eq!(on("A is functional")["trace"]["title"], "Not functional: “a b” has two values, 3 and 4.");
    let clash = on("A is deterministic");
    assert_eq!(places(&clash, &clash["blamed"]), ["s -> p : a | 1", "s -> q : a | 2"]);
    assert!(on("forall A > 0")["note"].as_str().unwrap().ends_with("The least value is 4. “a b” has the value 4."));
    for (claim, why) in [("A is twinned", "no one word"), ("A is", "has an error")] {
        let drawn = on(claim);
        assert!(drawn["trace"].is_null() && drawn["note"].as_str().unwrap().contains(why), "{drawn}");
    }
    let long = picture(&format!("{DRIFTING}; ‸assert forall A < 1e9"), None);
    assert_eq!(long["trace"]["title"], "“(a)^10 c” is worth 30.");
    assert!(long["note"].as_str().unwrap().contains("too long to trace"), "{long}");
    let shown = trace(&example("last-letter.wfa", 41), None);
    assert!(shown.starts_with("“a (b)^1999 $” is worth 1999/2001."), "{shown}");
}

#[test]
fn loops_are_folded_and_can_be_typed_so() {
    assert_eq!(trace(DRIFTING, Some("(a)^11 c")), "“(a)^11 c” is worth 33. start 0, a 3, (a)^10 33, c 33, end 33");
    let ring = "automaton A: sum {; initial p; final p; p -> q : a | 1; q -> p : b; }";
    assert_eq!(trace(ring, Some("(a b)^500")), "“(a b)^500” is worth 500. start 0, a 1, b 1, (a b)^499 500, end 500");
    assert_eq!(trace(ring, Some("(a b)^50000")), "A word of more than 10000 letters is not traced. ");
}

#[test]
fn a_traced_word_shows_the_runs_that_die() {
    let others = |text: &str, word| {
        let steps = picture(text, Some(word))["trace"]["steps"].take();
        let run = |run: &Value| format!("{} {}", run["name"].as_str().unwrap(), run["value"].as_str().unwrap());
        let step = |step: &Value| {
            let more = (step["moreOthers"] == true).then(|| "…".into());
            Vec::from_iter(list(&step["others"]).iter().map(run).chain(more)).join(", ")
        };
        Vec::from_iter(list(&steps).iter().map(step))
    };
    assert_eq!(others(DRIFTING, "a a c"), ["p 0", "p 1", "p 2", "", ""]);
    assert_eq!(others(DRIFTING, "a z"), ["q 0", "q 3"]);
    let doubling = others("automaton A: sum {; initial p; final p; p -> p : a | 0, a | 1; }", "a a a");
    assert_eq!(Vec::from_iter(doubling.iter().map(|step| step.matches(['p', '…']).count())), [0, 0, 2, 6, 6]);
    assert!(doubling[3].ends_with('…'));
}

#[test]
fn a_comparison_shows_both_automata() {
    let other = "automaton B: sum {; initial x; final y; x -> x : a | 1; x -> y : b; }";
    let drawn = picture(&format!("{DRIFTING}; {other}; ‸assert A <= B"), None);
    assert_eq!((&drawn["name"], &drawn["other"]["name"]), (&json!("A"), &json!("B")));
    assert!(drawn["trace"]["title"].as_str().unwrap().contains("B rejects it"), "{drawn}");
    assert_eq!([&drawn, &drawn["other"]].map(|side| list(&side["trace"]["steps"]).len()), [3, 1]);
    let holding = picture(&format!("{DRIFTING}; {other}; ‸assert B <= A"), None);
    assert_eq!((&holding["trace"], &holding["other"]["graph"]["stateCount"]), (&Value::Null, &json!(3)));
    let typed = picture(&format!("{DRIFTING}; {other}; ‸assert B <= A"), Some("a b"));
    assert_eq!(typed["trace"]["title"], "B: “a b” is worth 1. A: “a b” is worth 1.");
}

#[test]
fn a_game_shows_turns_and_the_strategy() {
    let drawn = picture(&example("battery.wfa", 26), None);
    for state in list(&drawn["graph"]["states"]) {
        assert_eq!(
            state["turn"],
            if state["name"].as_str().unwrap().contains('_') { "controller" } else { "environment" }
        );
    }
    assert_eq!(
        (&drawn["game"]["winner"], &drawn["game"]["choices"]),
        (&json!("environment"), &json!(["buy and stop", "buy"]))
    );
    assert_eq!(places(&drawn, &drawn["game"]["strategy"]), ["empty -> empty_cloud : cloud | 0"]);
    let lost = played(&example("battery.wfa", 26), None, &[1, 0, 7]);
    assert_eq!(lost["note"], "The controller stops. “cloud buy cloud buy” is worth -3.");
    assert_eq!((&lost["game"]["moves"], &lost["game"]["choices"]), (&json!([1, 0]), &json!([])));
}

#[test]
fn the_controller_beats_every_play_of_the_users() {
    let game = "automaton A: sum {; inputs x, y; outputs earn, quit; initial e; final f; e -> c : x | 0, y | -1; \
                c -> e : earn | 3; c -> f : quit; }; ‸assert realizable A >= 5";
    let (mut plays, mut ended) = (vec![Vec::new()], 0);
    while let Some(moves) = plays.pop() {
        let drawn = played(game, None, &moves);
        let choices = list(&drawn["game"]["choices"]).len();
        assert!(moves.len() < 8, "the controller never stops");
        plays.extend((0..choices).map(|choice| [&moves[..], &[choice]].concat()));
        if choices == 0 {
            let last = &list(&drawn["trace"]["steps"]).last().unwrap();
            let value: i64 = last["runs"][0]["value"].as_str().unwrap().parse().unwrap();
            assert!(last["label"] == "end" && value >= 5, "{drawn}");
            ended += 1;
        }
    }
    assert!(ended >= 8);
}

#[test]
fn of_a_large_automaton_only_the_witness_is_drawn() {
    let spokes: String = (0..100).map(|state| format!("s -> n{state} : x{state}; n{state} -> f : b; ")).collect();
    let graph = picture(&TWO_VALUES.replace('}', &format!("{spokes}}}")), None)["graph"].take();
    assert_eq!(Vec::from_iter(list(&graph["states"]).iter().map(|state| &state["name"])), ["s", "f", "p", "q"]);
    assert_eq!(list(&graph["edges"]).len(), 6);
}

#[test]
fn a_transducer_speaks_as_its_tool_does() {
    let text = "//- m.att; 0 1 w would 0.5; 0 2 w wood; 1; 2";
    assert_eq!(picture(text, None)["graph"]["edges"][1]["label"], "w:would/0.5");
    assert!(trace(text, None).starts_with("Not functional: “w” has two outputs, “would” and “wood”."));
    assert!(trace(text, None).contains("would vs wood"));
}
