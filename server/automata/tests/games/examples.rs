//! Games with known winners.

use std::fmt::Write;

use wfa_automata::Comparison::{AtLeast, AtMost, Greater, Less};
use wfa_automata::{Budget, Cause, Combine, Limit, Measure, Next, Rational, Reason, State, Verdict};

use crate::referee::{controller_wins, environment_wins};
use crate::{Game, number};

fn game(measure: Measure, inputs: &str, outputs: &str, lines: &str) -> Game {
    Game::new(measure, Combine::Max, inputs, outputs, lines)
}

fn half() -> Measure {
    Measure::Dsum(Rational::new(1, 2))
}

fn server(measure: Measure) -> Game {
    let lines = "- - ready 0; done - - 0; ready request asked 0; ready idle quiet 0
        asked serve ready 3; asked rest ready -2; quiet serve ready -1; quiet rest ready 1
        asked $ done -5; quiet $ done 0";
    game(measure, "request idle", "serve rest $", lines)
}

fn names<'a>(game: &'a Game, states: &[State]) -> Vec<&'a str> {
    states.iter().map(|&state| game.model.states().name(state)).collect()
}

#[track_caller]
fn assert_won(game: &Game) {
    assert!(controller_wins(game, &game.solve().yes().expect("the controller wins"), 100_000));
}

#[track_caller]
fn assert_lost(game: &Game) -> Cause {
    let spoiler = game.solve().no().expect("the environment wins");
    environment_wins(game, &spoiler, 5);
    spoiler.cause
}

#[test]
fn the_server_earns_first_and_then_stops() {
    let game = server(Measure::Sum).asking(Greater, "1000000");
    let strategy = game.solve().yes().unwrap();
    let rules: Vec<_> = (strategy.positions.iter())
        .filter_map(|position| {
            let exit = position.exit.as_ref()?;
            assert_eq!((&*exit.play.letter, exit.play.next), ("$", Next::Stop));
            Some((names(&game, &position.states), &*position.moves[0].letter, exit.threshold.to_string()))
        })
        .collect();
    assert_eq!(rules, [(vec!["asked"], "serve", "1000005".into()), (vec!["quiet"], "rest", "1000000".into())]);
    assert_won(&game.asking(Greater, "100"));
    assert_won(&game.asking(Less, "-100"));
}

#[test]
fn the_server_only_comes_close_to_its_limits() {
    assert_won(&server(Measure::Avg).asking(Greater, "0.45"));
    assert_eq!(server(Measure::Avg).asking(Greater, "0.49").solve().holds(), Some(true));
    assert_eq!(assert_lost(&server(Measure::Avg).asking(AtLeast, "1/2")), Cause::ValueFallsShort(None));
    assert_won(&server(half()).asking(Greater, "0.66"));
    assert_eq!(assert_lost(&server(half()).asking(AtLeast, "2/3")), Cause::ValueFallsShort(Some(number("2/3"))));
}

#[test]
fn a_discounted_tie_is_won_by_a_stop_or_by_a_mistake() {
    // After `a` the controller can stop with 0. After `b` it can only come close to 1/2, which is enough.
    let lines = "- - s 0; s a p 0; s b q 1/2; p x f 0; f - - 0; q y t 0; t a q 0; t b q 0; q x f -100";
    assert_won(&game(half(), "a b", "x y", lines).asking(AtLeast, "0"));
    assert_lost(&game(half(), "a b", "x y", lines).asking(Greater, "0"));
    assert_lost(&game(half(), "a b", "x y", &lines.replace("1/2", "0")).asking(AtLeast, "0"));
}

#[test]
fn an_input_without_a_transition_is_named() {
    let lines = "- - s 0; s a p 0; s b p 0; p x t 0; t a q 0; q x f 0; f - - 0";
    for (more, has_transition) in [("", false), ("; t b trap 0", true)] {
        let game = game(Measure::Sum, "a b", "x", &format!("{lines}{more}")).asking(AtLeast, "0");
        assert_eq!(assert_lost(&game), Cause::NeverAccepted);
        let dead_end = game.solve().no().unwrap().dead_end.unwrap();
        assert_eq!((names(&game, &dead_end.states), &*dead_end.input), (vec!["t"], "b"));
        assert_eq!((dead_end.play, dead_end.has_transition), (vec!["a".into(), "x".into()], has_transition));
    }
    let unused = game(Measure::Sum, "a never", "x", lines).solve().no().unwrap().dead_end.unwrap();
    assert_eq!((unused.play.len(), &*unused.input), (0, "never"));
}

#[test]
fn the_controller_cannot_stop_before_it_has_moved() {
    for measure in [Measure::Sum, Measure::Avg, half()] {
        let game = game(measure, "a", "x", "- - s 0; s - - 0; s a p -1; p x s 0");
        assert_lost(&game.asking(AtLeast, "0"));
        assert_won(&game.asking(AtMost, "0"));
    }
}

#[test]
fn an_automaton_without_words_is_lost() {
    assert_eq!(assert_lost(&game(Measure::Sum, "a", "x", "")), Cause::NeverAccepted);
    assert_eq!(assert_lost(&game(Measure::Avg, "a", "x", "- - s 0; s a s 1; s x s 1")), Cause::NeverAccepted);
}

/// The environment can pay 1 a round for ever, or a huge toll once. Iterating values takes a round for each unit.
#[test]
fn the_work_does_not_grow_with_the_weights() {
    let work = |toll: i64| {
        let lines = format!("- - s 0; s wait p 0; s pay q {toll}; p again s 1; p $ f 0; q $ f 0; f - - 0");
        let game = game(Measure::Sum, "wait pay", "again $", &lines);
        let budget = Budget::unlimited();
        assert_eq!(game.asking(AtLeast, &toll.to_string()).solve_within(&budget).holds(), Some(true));
        let spoiler = game.asking(Greater, &toll.to_string()).solve_within(&budget).no().unwrap();
        assert_eq!(spoiler.cause, Cause::ValueFallsShort(Some(toll.into())));
        budget.spent()
    };
    assert_eq!(work(1_000_000_000), work(1000));
}

#[test]
fn a_long_chain_takes_linear_work() {
    let rounds = 20_000;
    let mut lines = format!("- - s0 0; f - - 0; s{rounds} a last 0; last $ f 1\n");
    for round in 0..rounds {
        writeln!(lines, "s{round} a p{round} 0; p{round} on s{} 0; p{round} $ f 0", round + 1).unwrap();
    }
    let budget = Budget::unlimited().with_work_limit(100 * rounds);
    assert_eq!(game(Measure::Sum, "a", "on $", &lines).solve_within(&budget).holds(), Some(true));
}

#[test]
fn epsilon_transitions_count() {
    let game = game(Measure::Sum, "a", "x", "- - s 0; s - t 2; t a p 1; p x u 1; u - f 3; u - f 1; f - - 0");
    assert_eq!(game.asking(AtLeast, "7").solve().holds(), Some(true));
    assert_eq!(game.asking(Greater, "7").solve().no().unwrap().cause, Cause::ValueFallsShort(Some(7.into())));
}

/// One run counts the input `a` and the other `b`. The automaton has no deterministic form.
fn two_counters(combine: Combine) -> Game {
    let lines = "- - s 0; - - t 0; s - - 0; t - - 0; s a p 1; s b p 0; p x s 0; t a q 0; t b q 1; q x t 0";
    Game::new(Measure::Sum, combine, "a b", "x", lines)
}

#[test]
fn estimates_settle_games_without_a_deterministic_form() {
    assert_won(&two_counters(Combine::Max).asking(Greater, "3"));
    assert_lost(&two_counters(Combine::Max).asking(Less, "1"));
    assert_lost(&two_counters(Combine::Min).asking(Less, "0"));
    let one_input = Game { inputs: vec!["a".into()], ..two_counters(Combine::Max) };
    assert_eq!(one_input.asking(Greater, "1000000").solve().holds(), Some(true));
}

#[test]
fn what_the_estimates_leave_open_is_unknown() {
    let verdict = two_counters(Combine::Max).asking(Greater, "1000000").solve();
    assert!(matches!(verdict, Verdict::Unknown(Reason::Undecidable(_))), "{verdict:?}");
}

#[test]
fn senseless_questions_and_spent_budgets_give_no_verdict() {
    let is_invalid = |game: Game| matches!(game.solve(), Verdict::Unknown(Reason::Invalid(_)));
    assert!(is_invalid(game(Measure::Sum, "", "x", "- - s 0")));
    assert!(is_invalid(game(Measure::Mod(5.into()), "a", "x", "- - s 0")));
    let cancelled = Budget::watched(|| Some(Limit::Cancelled));
    assert_eq!(server(Measure::Sum).solve_within(&cancelled), Verdict::Unknown(Reason::Budget(Limit::Cancelled)));
}
