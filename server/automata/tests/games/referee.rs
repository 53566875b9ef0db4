//! Plays a strategy against every opponent, and judges each word on the automaton itself.

use std::collections::HashSet;

use wfa_automata::{Cause, Next, Player, Spoiler, Strategy};

use crate::Game;
use crate::oracle::Runs;

/// Checks that every play stops on a winning word. Gives up, with `false`, after `effort` situations.
pub(crate) fn controller_wins(game: &Game, strategy: &Strategy, effort: usize) -> bool {
    let mut pending = vec![(0, strategy.opening.clone(), Runs::start(game))];
    let mut seen = HashSet::new();
    while let Some(situation) = pending.pop() {
        if seen.len() == effort {
            return false;
        }
        if !seen.insert(situation.clone()) {
            continue;
        }
        let (number, tally, runs) = situation;
        let position = &strategy.positions[number];
        let moves = match &position.exit {
            Some(exit) if game.comparison.holds(&tally, &exit.threshold) => std::slice::from_ref(&exit.play),
            _ => &position.moves,
        };
        match position.player {
            Player::Environment => assert!(moves.iter().map(|played| &played.letter).eq(&game.inputs), "{game:?}"),
            Player::Controller => assert!(moves.len() == 1 && game.outputs.contains(&moves[0].letter), "{game:?}"),
        }
        for played in moves {
            let runs = runs.read(game, &played.letter);
            match played.next {
                Next::Position(next) => {
                    assert_ne!(strategy.positions[next].player, position.player);
                    pending.push((next, strategy.tally.after(&tally, played), runs));
                }
                Next::Stop => assert!(position.player == Player::Controller && runs.is_won(game), "{game:?}"),
                Next::DeadEnd => panic!("the controller runs into a dead end: {game:?}"),
            }
        }
    }
    true
}

/// Checks that no stop within `rounds` rounds wins, and that the cause is the true one.
pub(crate) fn environment_wins(game: &Game, spoiler: &Spoiler, rounds: u32) {
    if let Some(dead_end) = &spoiler.dead_end {
        let runs = dead_end.play.iter().fold(Runs::start(game), |runs, letter| runs.read(game, letter));
        assert!(
            game.inputs.contains(&dead_end.input) && !runs.read(game, &dead_end.input).can_accept(game),
            "{game:?}"
        );
    }
    if spoiler.cause == Cause::NoSuchWord {
        return;
    }
    let positions = &spoiler.strategy.positions;
    let mut layer = HashSet::from([(0, Runs::start(game))]);
    for _ in 0..rounds {
        for (number, runs) in std::mem::take(&mut layer) {
            let [input] = &positions[number].moves[..] else { panic!("the environment needs one move: {game:?}") };
            assert!(game.inputs.contains(&input.letter));
            let asked = runs.read(game, &input.letter);
            let Next::Position(asked_in) = input.next else {
                assert!(!asked.can_accept(game) && spoiler.dead_end.is_some(), "{game:?}");
                continue;
            };
            for output in &game.outputs {
                let answered = asked.read(game, output);
                assert!(!answered.is_won(game), "{game:?}");
                match (&spoiler.cause, answered.value(game)) {
                    (Cause::NeverAccepted, Some(_)) => panic!("a word is accepted: {game:?}"),
                    (Cause::ValueFallsShort(Some(best)), Some(value)) => {
                        assert!(value == *best || !game.comparison.holds(&value, best), "{game:?}");
                    }
                    _ => {}
                }
                let onward = positions[asked_in]
                    .moves
                    .iter()
                    .filter(|played| played.letter == *output)
                    .find_map(|played| if let Next::Position(next) = played.next { Some(next) } else { None });
                assert_eq!(onward.is_some(), answered.can_accept(game), "{game:?}");
                layer.extend(onward.map(|next| (next, answered)));
            }
        }
    }
}
