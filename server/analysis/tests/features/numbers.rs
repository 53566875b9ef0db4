//! Lines that ask for a number: their answers, their evidence, their errors, and the editor's help with them.

use serde_json::{Value, json};
use wfa_analysis::{Analysis, Effect};
use wfa_automata::Budget;
use wfa_syntax::Span;

use crate::Fixture;

/// Each `a` costs Online 2 and Best 1. Each `b` costs both 1, but for Best the first is free.
const PAIR: &str = "automaton Online: sum {; initial p; final p; p -> p : a | 2, b | 1; }; \
    automaton Best: sum {; initial p; final p, q; p -> p : a | 1; p -> q : b; q -> q : a | 1, b | 1; }";

/// The first answer can be free, but in the long run a round costs 2.
const GAME: &str = "automaton G: avg {; inputs job; outputs work, sleep; initial s; final p; s -> t : job; \
    t -> p : sleep; p -> q : job; q -> p : work | -2, sleep | -3; }";

/// The lesser of the numbers of `a` and of `b`, for each letter. Its supremum is 1/2, but each run gets to 1.
const FEWER: &str =
    "automaton Fewer: avg {; combine min; initial p, q; final p, q; p -> p : a | 1, b | 0; q -> q : a | 0, b | 1; }";

fn everything(analysis: &Analysis) -> Span {
    Span::from(0..analysis.document().text().len())
}

fn hints(automata: &str, lines: &str) -> Vec<String> {
    let analysis = Fixture::new(&format!("{automata}; {lines}")).checked();
    analysis.assertion_hints(everything(&analysis)).into_iter().map(|hint| hint.label).collect()
}

fn hover(text: &str) -> String {
    let mut fixture = Fixture::new(text);
    fixture.checked().hover(fixture.cursor, &Budget::unlimited()).unwrap().1
}

fn errors(text: &str) -> Vec<String> {
    let all = Fixture::new(text).complaints().into_iter();
    all.filter(|it| !["non-functional", "not-twinned"].iter().any(|code| it.starts_with(code))).collect()
}

#[track_caller]
fn assert_has(text: &str, wanted: &str) {
    assert!(text.contains(wanted), "{text}\nlacks: {wanted}");
}

#[test]
fn numbers_are_shown_beside_their_lines() {
    let lines = "show max Online / Best; show max Online/Best in the long run; show min Online / Best; \
        show range Online / Best in the long run; show max (Online + 1) / (2 * Best); show max Best; show min max(Online, Best); \
        show max(Online, Best)(a)";
    assert_eq!(hints(PAIR, lines), ["= 3", "= 2", "= 1, never quite reached", "= [1, 2]", "= 2", "= ∞", "= 0", "= 2"]);
    let lines = "show value G; show value G in the long run; show min G in the long run; show range strategy(G) in the long run";
    assert_eq!(hints(GAME, lines), ["= 0 (0 a round)", "= -1 (-2 a round)", "= -3/2", "= [-1, -1]"]);
    assert_eq!(hints(FEWER, "show max Fewer in the long run; show min Fewer"), ["= between 1/2 and 1", "= 0"]);
}

#[test]
fn a_number_settles_the_claims_on_either_side_of_it() {
    let lines = "assert realizable G >= -1 in the long run; assert realizable G > -1 in the long run; \
        assert realizable G <= -3/2 in the long run; assert forall G >= -3/2 in the long run; \
        assert exists G > -1 in the long run; assert forall G > -3/2";
    assert_eq!(
        hints(GAME, lines),
        [
            "✓ holds: the game's value is -1 (-2 a round)",
            "✗ fails: the game's value is -1 (-2 a round)",
            "✓ holds: the game's value is -3/2 (-3 a round)",
            "✓ holds: the least value is -3/2",
            "✗ fails: the greatest value is -1",
            "✓ holds: the least value is -3/2, never quite reached",
        ]
    );
    let lines = "assert exists Online / Best <= 1; assert forall Online / Best < 3; assert not exists Online / Best > 2 in the long run";
    let signs = String::from_iter(hints(PAIR, lines).iter().filter_map(|hint| hint.chars().next()));
    assert_eq!(signs, "✗✗✓");
    let lines = "assert exists Fewer > 1/3 in the long run; assert exists Fewer > 2/3 in the long run";
    assert_eq!(hints(FEWER, lines)[1], "? undecided");
}

#[test]
fn the_hover_has_the_evidence() {
    let ratio = hover(&format!("{PAIR}; show max On‸line / Best in the long run"));
    assert_has(&ratio, "round of `a` adds 2 to Online and 1 to Best.");
    assert_has(&ratio, r"Online \<= 2 \* Best + 1 on every word that both accept.");
    assert_has(&hover(&format!("{PAIR}; assert forall On‸line >= -1")), "The least value is 0.");
    assert_has(&hover(&format!("{PAIR}; assert forall On‸line >= -1")), "The empty word has the value 0.");
    let game = hover(&format!("{GAME}; show value ‸G in the long run"));
    for wanted in ["The controller plays", "q&emsp; | `work`", "The environment plays", "nothing better than -1."] {
        assert_has(&game, wanted);
    }
}

#[test]
fn the_report_has_exact_numbers_and_their_evidence() {
    let lines = "show max Online / Best in the long run; show max Best; show max Fewer in the long run; show value G";
    let report = Fixture::new(&format!("{PAIR}; {FEWER}; {GAME}; {lines}")).checked().report("main.wfa");
    let numbers = Value::from_iter(report["shown"].as_array().unwrap().iter().map(|it| it["number"].clone()));
    assert_eq!(numbers, json!(["2", "inf", null, "0"]));
    let evidence = &report["shown"][0]["evidence"];
    assert_eq!(
        [&evidence["loop"][0]["letters"], &evidence["terms"], &evidence["offset"]],
        [&json!(["a"]), &json!(["2", "1"]), &json!("1")]
    );
    assert_eq!(report["shown"][2]["between"], json!(["1/2", "1"]));
    assert_eq!(report["shown"][3]["evidence"]["environment"]["winner"], "environment");
}

#[test]
fn the_picture_traces_the_loop_or_plays_the_strategy() {
    let picture = |text: String, moves: &[usize]| {
        let mut fixture = Fixture::new(&text);
        fixture
            .checked()
            .picture_after(moves, fixture.cursor, (None, None), &|_| Value::Null, &Budget::unlimited())
            .unwrap()
    };
    let ratio = picture(format!("{PAIR}; show max On‸line / Best in the long run"), &[]);
    assert_has(ratio["trace"]["title"].as_str().unwrap(), "round of “a” adds 2 to Online and 1 to Best.");
    assert_eq!(ratio["other"]["name"], "Best");
    let game = picture(format!("{GAME}; show value ‸G in the long run"), &[0, 0]);
    let steps = Vec::from_iter(game["trace"]["steps"].as_array().unwrap().iter().filter_map(|it| it["label"].as_str()));
    assert_eq!(steps, ["start", "job", "sleep", "job", "work"]);
    assert_eq!(game["game"]["choices"], json!(["job"]));
}

#[test]
fn a_shown_number_becomes_an_assertion_that_holds() {
    for (line, claim) in [
        ("max Online / Best in the long run", "forall Online / Best <= 2 in the long run"),
        ("min Online / Best", "forall Online / Best > 1"),
        ("value G in the long run", "realizable G >= -1 in the long run"),
        ("Online(a b)", "Online(a b) == 3"),
    ] {
        let mut fixture = Fixture::new(&format!("{PAIR}; {GAME}; show ‸{line}"));
        let offer = fixture.checked().offers(Span::at(fixture.cursor), &Budget::unlimited()).remove(0);
        assert!(matches!(offer.effect, Effect::Edits(_)));
        assert_eq!(offer.title, format!("Add `assert {claim}`"));
        assert_has(&hints(&format!("{PAIR}; {GAME}"), &format!("assert {claim}"))[0], "✓");
    }
}

#[test]
fn a_question_that_makes_no_sense_says_why() {
    for (line, wanted) in [
        ("show max Online in the long run", "invalid-assertion: The long run is for `avg`, `ratio`"),
        ("show max G / Best", "invalid-assertion: A quotient needs two automata under `sum`"),
        ("show max Online / (Best - 1)", "invalid-assertion: A divisor must have no negative weight"),
        ("show value Online", "invalid-assertion: A game needs an `inputs` line"),
        ("show value Online / Best", "syntax: A game is played on one automaton"),
        ("show max Online + 1 / Best", "syntax: As one side of a quotient, this needs parentheses"),
        ("show max Online / Best * 2", "syntax: As one side of a quotient, this needs parentheses"),
        ("show max Online / Bets", "unknown-automaton"),
        ("show max G in the run", "Write `in the long run` in full"),
        ("show max(Online / Best)", "as in `show max A` or `show max A / B`"),
        ("show Online", "Say what to show"),
        ("assert Online / Best <= 2", "needs `forall` or `exists`"),
        ("assert Online <= 2 * Best in the long run", "write `forall A / B <= 2 in the long run`"),
        ("show max Online / 2 * Best", "as in `A / (2 * B)`"),
        ("show max Online / (Best - 3)", "this one has -3 at"),
        ("assert forall (0 * Online + 5) / (0 * Best + 5) >= 100 in the long run", "would hold with any bound"),
        ("assert forall Online / (0 * Best) <= 1", "is above 0 on no word"),
        ("automaton S = strategy(Online)", "invalid-definition: A game needs an `inputs` line"),
    ] {
        let found = errors(&format!("{PAIR}; {GAME}; {line}"));
        assert!(found.len() == 1 && found[0].contains(wanted), "{line}: {found:?}");
    }
    let stuck = errors(&format!("{}; automaton S = strategy(G)", GAME.replace("inputs job", "inputs job, fire")));
    assert_has(&stuck.concat(), "In s, the input `fire` has no transition.");
}

#[test]
fn a_cost_of_zero_is_refused_once_and_points_to_a_quotient() {
    let found = errors("automaton R: ratio {; initial p; final p; p -> p : a | (1, 0); p -> p : b | (2, 0); }");
    assert!(found.len() == 1 && found[0].contains("`show max Reward / Cost`"), "{found:?}");
}

#[test]
fn a_line_is_completed_with_the_long_run_only_where_it_can_end() {
    for (line, is_offered) in [
        ("show max G ‸", true),
        ("show value G i‸", true),
        ("assert not exists G > 1 ‸", true),
        ("show max ‸", false),
        ("show max G‸", false),
        ("assert exists G ‸", false),
        ("assert exists G > ‸", false),
        ("show max G in the long run ‸", false),
    ] {
        let mut fixture = Fixture::new(&format!("{GAME}; {line}"));
        let items = fixture.checked().completions(fixture.cursor).map(|it| it.items).unwrap_or_default();
        assert_eq!(items.iter().any(|it| it.label == "in the long run"), is_offered, "{line}");
    }
}

#[test]
fn quaks_own_question_needs_no_note() {
    let notes = |line: &str| {
        let analysis =
            Fixture::new(&format!("import \"q.quak\" as Q; {line}; //- q.quak; a : 1, p -> p; b : 3, p -> p"))
                .checked();
        String::from_iter(analysis.diagnostics().into_iter().map(|it| it.message))
    };
    assert_has(&notes("assert exists Q >= 3"), "`exists Q >= v in the long run`");
    assert_eq!(notes("assert exists Q >= 3 in the long run"), "");
}

#[test]
fn positions_with_the_same_states_are_told_apart_by_a_play() {
    let game = "automaton N: avg {; inputs i, j; outputs o; initial s, u; final s, u; s -> t : i | 1, j | 0; \
        u -> v : i | 0, j | 1; t -> s : o; v -> u : o; }; show value ‸N in the long run";
    assert_has(&hover(game), "t+v after `j`");
}

#[test]
fn no_action_pins_only_the_dividend() {
    let mut fixture = Fixture::new(&format!("{PAIR}; assert forall ‸Online / Best < 3"));
    assert!(fixture.checked().offers(Span::at(fixture.cursor), &Budget::unlimited()).is_empty());
}
