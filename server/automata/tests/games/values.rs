//! The values of games: against the referee where the controller stops, and against all strategies in the long run.

use std::collections::BTreeMap;
use std::fmt::Write;

use fastrand::Rng;
use wfa_automata::{
    Budget, Cause, Combine, Comparison, Edge, Extended, GameValue, Horizon, Inapplicable, Measure, ModelBuilder, Next,
    Operand, Operator, Player, Rational, State, Strategy, Study, Weight,
};

use crate::Game;
use crate::oracle::{Runs, wins_within};
use crate::properties::random_game;
use crate::referee::{controller_wins, environment_wins};

fn value(game: &Game, horizon: Horizon) -> GameValue {
    let budget = Budget::unlimited().with_patience(3000).with_work_limit(50_000_000);
    Study::new(game.model.clone())
        .game_value(&game.inputs, &game.outputs, game.comparison.direction(), horizon, &budget)
        .unwrap_or_else(|reason| panic!("{reason:?}: {game:?}"))
}

fn games(measure: &Measure, count: u64, most_states: u32, rivals: u8) -> impl Iterator<Item = Game> {
    (0..count).map(move |seed| {
        let rng = &mut Rng::with_seed(seed);
        let states = rng.u32(1..=most_states);
        random_game(rng, measure, states, rivals)
    })
}

#[test]
fn both_strategies_keep_to_the_value_of_a_game_that_stops() {
    for measure in [Measure::Sum, Measure::Avg, Measure::Dsum(Rational::new(1, 2)), Measure::Ratio] {
        let (mut forced, mut others) = (0, 0);
        for game in games(&measure, 150, 5, 0).chain(games(&measure, 40, 3, 15)) {
            let GameValue { value, controller, environment, .. } = value(&game, Horizon::Finite);
            let (as_good, better, best) = match value.direction {
                Combine::Max => (Comparison::AtLeast, Comparison::Greater, Extended::Infinity),
                Combine::Min => (Comparison::AtMost, Comparison::Less, Extended::NegativeInfinity),
            };
            if game.model.is_deterministic() {
                assert!(value.exact().is_some() && environment.is_some() == (value.bound != best), "{game:?}");
                assert_eq!(controller.is_some(), value.bound != -best, "{game:?}");
            }
            if let Some(guarantee) = &controller {
                let asked = Game { comparison: as_good, bound: guarantee.bound.clone(), ..game.clone() };
                controller_wins(&asked, &guarantee.strategy, 300);
                let gap = value.reached.finite().map(|reached| (reached - &guarantee.bound).abs());
                assert!(gap.as_ref().is_none_or(|gap| *gap <= Rational::new(1, 1000)), "{game:?}");
                assert!(value.exact().is_none() || value.attained == (gap == Some(Rational::ZERO)), "{game:?}");
            }
            let bound = value.bound.finite().cloned().unwrap_or_default();
            if let Some(spoiler) = &environment {
                environment_wins(&Game { comparison: better, bound: bound.clone(), ..game.clone() }, spoiler, 4);
            }
            if value.bound.finite().is_some() {
                let comparison = if value.attained { better } else { as_good };
                assert!(!wins_within(&Game { comparison, bound, ..game.clone() }, 3), "{game:?}");
            }
            *(if value.attained { &mut forced } else { &mut others }) += 1;
        }
        assert!(forced > 20 && others > 20, "{measure}: {forced} values are forced, and {others} not");
    }
}

/// A letter for each state.
type Choices = BTreeMap<State, String>;

fn all_choices(game: &Game, letters: &[String]) -> Vec<Choices> {
    (0..game.model.states().len() as State).fold(vec![Choices::new()], |all, state| {
        let with =
            |choices: &Choices, letter: &String| choices.clone().into_iter().chain([(state, letter.clone())]).collect();
        all.iter().flat_map(|choices| letters.iter().map(move |letter| with(choices, letter))).collect()
    })
}

/// What the one play under two strategies is worth to the controller, for whom greater is better here.
fn worth(game: &Game, strategies: [&Choices; 2]) -> Extended {
    let (model, mut runs) = (&game.model, Runs::start(game));
    let mut state = model.edge(model.initial_edges()[0]).target().unwrap();
    let (mut totals, mut seen) = ([Rational::ZERO, Rational::ZERO], BTreeMap::new());
    loop {
        if let Some([reward, cost]) = seen.insert(state, totals.clone()) {
            let ratio = (&totals[0] - reward) / (&totals[1] - cost);
            return oriented(game, ratio.into());
        }
        for strategy in strategies {
            runs = runs.read(game, &strategy[&state]);
            if !runs.can_accept(game) {
                return Extended::NegativeInfinity;
            }
            let reads = |id: &&u32| model.edge(**id).letter() == model.letters().find(&strategy[&state]);
            let &id = model.edges_from(state).iter().find(reads).unwrap();
            totals[0] += model.number(id).unwrap();
            totals[1] += &if let Weight::Ratio(_, cost) = model.weight(id) { cost } else { Rational::ONE };
            state = model.edge(id).target().unwrap();
        }
    }
}

fn oriented(game: &Game, value: Extended) -> Extended {
    if game.comparison.direction() == Combine::Max { value } else { -value }
}

/// The player's moves, and any move in the states that the strategy never comes to.
fn choices_of(game: &Game, strategy: &Strategy, player: Player, letters: &[String]) -> Choices {
    let mut choices = all_choices(game, letters).remove(0);
    for position in strategy.positions.iter().filter(|it| it.player == player) {
        let [only] = &position.moves[..] else { panic!("a strategy has one move: {game:?}") };
        assert!(position.exit.is_none() && only.next != Next::Stop);
        choices.extend(position.states.iter().map(|&state| (state, only.letter.clone())));
    }
    choices
}

#[test]
fn the_long_run_against_all_pairs_of_strategies() {
    for measure in [Measure::Avg, Measure::Ratio] {
        let mut finite = 0;
        for game in games(&measure, 200, 4, 0) {
            let found = value(&game, Horizon::LongRun);
            let [asking, answering] = [&game.inputs, &game.outputs].map(|letters| all_choices(&game, letters));
            let secured = |own: &Choices| asking.iter().map(|other| worth(&game, [other, own])).min().unwrap();
            let conceded = |own: &Choices| answering.iter().map(|other| worth(&game, [own, other])).max().unwrap();
            let expected = answering.iter().map(secured).max().unwrap();
            assert_eq!(found.value.exact(), Some(&oriented(&game, expected.clone())), "{game:?}");
            assert_eq!(found.controller.is_some(), expected.finite().is_some());
            if let Some(guarantee) = &found.controller {
                assert_eq!(
                    secured(&choices_of(&game, &guarantee.strategy, Player::Controller, &game.outputs)),
                    expected
                );
                finite += 1;
            }
            let spoiler = found.environment.unwrap();
            assert_eq!(conceded(&choices_of(&game, &spoiler.strategy, Player::Environment, &game.inputs)), expected);
            assert_eq!(spoiler.cause == Cause::NeverAccepted, expected.finite().is_none());
        }
        assert!((40..180).contains(&finite), "{finite} values are finite");
    }
}

/// Weights from 0 to 1 make many cycles with one ratio, on which a careless policy iteration never ends.
#[test]
fn ties_do_not_keep_the_iteration_going() {
    let mut values = BTreeMap::new();
    for seed in 0..1500 {
        let (rng, mut lines) = (&mut Rng::with_seed(seed), String::from("- - 0 0\n"));
        let states = rng.u32(3..30);
        for state in 0..states {
            writeln!(lines, "{state} - - 0").unwrap();
            for letter in ["a", "b", "x", "y"] {
                let target = (state + states - 1 + rng.u32(..4)) % states;
                writeln!(lines, "{state} {letter} {target} {}", rng.u8(..2)).unwrap();
            }
        }
        let found = value(&Game::new(Measure::Avg, Combine::Max, "a b", "x y", &lines), Horizon::LongRun);
        *values.entry(found.value.bound).or_insert(0) += 1;
    }
    assert!(values.len() > 5 && values[&Rational::new(1, 2).into()] > 300, "{values:?}");
}

/// A second copy of each transition with a worse weight leaves every value as it is. A rival that falls ever further
/// behind does too, but there is no plain subset construction for it.
#[test]
fn runs_that_never_count_leave_the_value_as_it_is() {
    let lines = "- - p 0; p - - 0; p a q 0; p b q 1; q x p 2; q y p -1";
    let rival = "; - - r 0; r - - 0; r a s -5; r b s -5; s x r -5; s y r -5";
    for extra in ["", "; q x p 1", rival] {
        let game = Game::new(Measure::Avg, Combine::Max, "a b", "x y", &format!("{lines}{extra}"));
        for horizon in [Horizon::Finite, Horizon::LongRun] {
            assert_eq!(value(&game, horizon).value.exact(), Some(&Rational::ONE.into()), "{extra}, {horizon:?}");
        }
    }
}

#[test]
fn a_strategy_as_an_automaton_has_the_value_as_its_worst_cycle() {
    let (mut built, mut refused) = (0, 0);
    for measure in [Measure::Avg, Measure::Ratio] {
        for game in games(&measure, 150, 6, 0).chain(games(&measure, 60, 3, 10)) {
            let (game, budget) = (game.asking(Comparison::Greater, "0"), Budget::unlimited().with_patience(3000));
            let (study, found) = (Study::new(game.model.clone()), value(&game, Horizon::LongRun));
            let operator = Operator::Strategy { inputs: game.inputs.clone(), outputs: game.outputs.clone() };
            let derived = match operator.apply(&[Operand::new(&study, "G")], &budget) {
                Ok(derived) => derived,
                Err(why) => {
                    let is_lost = found.value.bound == Extended::NegativeInfinity;
                    assert!(is_lost || found.value.exact().is_none(), "{game:?}");
                    refused += usize::from(matches!(why, Inapplicable::NoStrategy(_)));
                    continue;
                }
            };
            let kept = Game { model: derived.model().clone(), ..game.clone() };
            let worst =
                Study::new(kept.model.clone()).extremum(Combine::Min, Horizon::LongRun, &budget).unwrap().unwrap();
            let [least, greatest] = worst.value.ends();
            assert!((least..=greatest).contains(&&found.value.bound), "{game:?}");
            // Every input has exactly one answer, and the words are worth what they were.
            let mut plays = vec![[Runs::start(&game), Runs::start(&kept)]];
            for _ in 0..3 {
                let read = |runs: &[Runs; 2], letter: &str| [runs[0].read(&game, letter), runs[1].read(&kept, letter)];
                let asked = plays.iter().flat_map(|runs| game.inputs.iter().map(move |input| read(runs, input)));
                plays = Vec::from_iter(asked.map(|runs| {
                    let answers = game.outputs.iter().map(|output| read(&runs, output));
                    let [only] = Vec::from_iter(answers.filter(|it| it[1].can_accept(&kept))).try_into().unwrap();
                    assert!(only[0].value(&game).is_none_or(|own| only[1].value(&kept) == Some(own)), "{game:?}");
                    only
                }));
            }
            built += 1;
        }
    }
    assert!(built > 80 && refused > 40, "{built} were built, and {refused} refused");
}

/// Both strategies are checked before they are returned, so a value comes only if it is right.
#[test]
fn a_game_large_enough_to_look_ahead_gets_its_value() {
    const SIZE: u32 = 3000;
    let mut builder = ModelBuilder::new(Measure::Avg).unwrap();
    let letters = ["a", "b", "x", "y"].map(|name| builder.letters.intern(name));
    (0..2 * SIZE).for_each(|state| _ = builder.states.intern(&state.to_string()));
    builder.add(Edge::initial(0), Measure::Avg.neutral()).unwrap();
    for n in 0..SIZE {
        builder.add(Edge::accepting(n), Measure::Avg.neutral()).unwrap();
        let moves = [
            (n, SIZE + (n + 1) % SIZE),
            (n, SIZE + (n * n + 7) % 100_003 % SIZE),
            (SIZE + n, n),
            (SIZE + n, (n * n + 11) % 100_019 % SIZE),
        ];
        for (((source, target), letter), modulus) in moves.into_iter().zip(letters).zip([199, 197, 193, 191]) {
            let weight = i64::from(n * n % modulus) - i64::from(modulus / 2);
            builder.add(Edge::transition(source, Some(letter), target), Weight::Number(weight.into())).unwrap();
        }
    }
    let (study, budget) = (Study::new(builder.finish().into()), Budget::unlimited());
    let [inputs, outputs] = [["a", "b"], ["x", "y"]].map(|names| names.map(String::from));
    let game = study.game_value(&inputs, &outputs, Combine::Max, Horizon::LongRun, &budget).unwrap();
    assert_eq!(game.value.exact().map(ToString::to_string).as_deref(), Some("-929/192"));
}
