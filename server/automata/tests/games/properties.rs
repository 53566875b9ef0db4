//! Random games: each verdict is compared with enumeration, and each strategy is played out.

use std::fmt::Write;

use fastrand::Rng;
use wfa_automata::{Budget, Cause, Combine, Measure, Rational, Reason, Verdict};

use crate::oracle::wins_within;
use crate::referee::{controller_wins, environment_wins};
use crate::{COMPARISONS, Game};

/// `rivals` is how often in a hundred a letter has a second transition.
pub(crate) fn random_game(rng: &mut Rng, measure: &Measure, states: u32, rivals: u8) -> Game {
    let mut lines = String::new();
    let mut add = |rng: &mut Rng, edge: String, least_cost: i32| {
        let cost = if *measure == Measure::Ratio { rng.i32(least_cost..3).to_string() } else { String::new() };
        writeln!(lines, "{edge} {} {cost}", rng.i32(-2..3)).unwrap();
    };
    add(rng, "- - 0".into(), 0);
    for state in 0..states {
        for (letter, chance) in [("a", 96), ("b", 96), ("x", 85), ("y", 70)] {
            for chance in [chance, rivals] {
                if rng.u8(..100) < chance {
                    let target = rng.u32(..states);
                    add(rng, format!("{state} {letter} {target}"), 1);
                }
            }
        }
        if rng.u8(..100) < 60 {
            add(rng, format!("{state} - -"), 0);
        }
    }
    let combine = if rng.bool() { Combine::Max } else { Combine::Min };
    let mut game = Game::new(measure.clone(), combine, if rng.u8(..5) == 0 { "a" } else { "a b" }, "x y", &lines);
    game.comparison = COMPARISONS[rng.usize(..4)];
    game.bound = if *measure == Measure::Sum { rng.i64(-6..7).into() } else { Rational::new(rng.i64(-3..4), 2) };
    game
}

#[derive(Debug, Default)]
struct Outcomes {
    won: usize,
    with_memory: usize,
    too_long_to_play: usize,
    lost_on_value: usize,
    never_accepted: usize,
    unknown: usize,
}

impl Outcomes {
    /// Judges a game, and returns the value to which the environment holds it.
    fn judge(&mut self, game: &Game, rounds: u32) -> Option<Rational> {
        match game.solve_within(&Budget::unlimited().with_patience(5000)) {
            Verdict::Yes(strategy) => {
                self.won += 1;
                self.with_memory += usize::from(strategy.positions.iter().any(|position| position.exit.is_some()));
                self.too_long_to_play += usize::from(!controller_wins(game, &strategy, 1500));
            }
            Verdict::No(spoiler) => {
                assert!(!wins_within(game, rounds), "{game:?}");
                environment_wins(game, &spoiler, rounds + 1);
                self.never_accepted += usize::from(spoiler.cause == Cause::NeverAccepted);
                if let Cause::ValueFallsShort(best) = spoiler.cause {
                    self.lost_on_value += 1;
                    return best;
                }
            }
            Verdict::Unknown(reason) => {
                assert!(matches!(reason, Reason::Open(_) | Reason::Undecidable(_)), "{reason:?}");
                assert!(!game.model.is_deterministic() && !wins_within(game, 1), "{game:?}");
                self.unknown += 1;
            }
        }
        None
    }
}

fn check(measure: &Measure, games: u64, rivals: u8, rounds: u32) -> Outcomes {
    let mut outcomes = Outcomes::default();
    for seed in 0..games {
        let rng = &mut Rng::with_seed(seed);
        let states = rng.u32(1..6);
        let game = random_game(rng, measure, states, rivals);
        // The game's own value is the bound at which `>` and `>=` part.
        if let Some(bound) = outcomes.judge(&game, rounds) {
            for comparison in COMPARISONS {
                outcomes.judge(&Game { comparison, bound: bound.clone(), ..game.clone() }, rounds);
            }
        }
    }
    let often = games as usize / 10;
    assert!(outcomes.won > often && outcomes.lost_on_value > often && outcomes.never_accepted > 0, "{outcomes:?}");
    assert!(outcomes.with_memory > often / 5 && outcomes.too_long_to_play * 10 < outcomes.won, "{outcomes:?}");
    outcomes
}

fn check_deterministic(measure: &Measure) {
    assert_eq!(check(measure, 500, 0, 4).unknown, 0);
}

fn check_nondeterministic(measure: &Measure) {
    let outcomes = check(measure, 150, 15, 2);
    assert!(outcomes.unknown * 3 < outcomes.won, "{outcomes:?}");
}

#[test]
fn deterministic_sum() {
    check_deterministic(&Measure::Sum);
}

#[test]
fn deterministic_avg() {
    check_deterministic(&Measure::Avg);
}

#[test]
fn deterministic_ratio() {
    check_deterministic(&Measure::Ratio);
}

#[test]
fn deterministic_dsum() {
    check_deterministic(&Measure::Dsum(Rational::new(1, 2)));
    check_deterministic(&Measure::Dsum(Rational::new(2, 3)));
}

#[test]
fn nondeterministic_sum() {
    check_nondeterministic(&Measure::Sum);
}

#[test]
fn nondeterministic_avg() {
    check_nondeterministic(&Measure::Avg);
}

#[test]
fn nondeterministic_ratio() {
    check_nondeterministic(&Measure::Ratio);
}

#[test]
fn nondeterministic_dsum() {
    check_nondeterministic(&Measure::Dsum(Rational::new(1, 2)));
}

/// Too large to enumerate, so this leans on the check that each strategy passes, and on both sides meeting at the value.
#[test]
fn both_players_reach_the_value_of_larger_games() {
    let mut valued = 0;
    for seed in 0..200 {
        let rng = &mut Rng::with_seed(seed);
        let measure = if seed % 2 == 0 { Measure::Sum } else { Measure::Dsum(Rational::new(9, 10)) };
        let game = random_game(rng, &measure, 40, 0).asking(wfa_automata::Comparison::Greater, "1000");
        if let Some(Cause::ValueFallsShort(Some(value))) = game.solve().no().map(|spoiler| spoiler.cause) {
            assert_eq!(Game { bound: value.clone(), ..game.clone() }.solve().holds(), Some(false));
            assert_eq!(Game { bound: value - Rational::new(1, 1000), ..game }.solve().holds(), Some(true));
            valued += 1;
        }
    }
    assert!(valued > 50, "{valued}");
}
