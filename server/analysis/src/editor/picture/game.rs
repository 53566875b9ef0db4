//! The picture of a game: whose turn it is in each state, the edges of the winner's strategy, and a play in which the
//! user takes the loser's side.

use serde_json::{Value, json};
use wfa_automata::{Comparison, EdgeId, Model, Move, Next, Player, Position, State, Strategy};
use wfa_syntax::{Declarations, notation};

/// The strategy is drawn for at most this many positions, those nearest to the start.
const MOST_POSITIONS: usize = 2000;
/// The number of the strategy's first edges that are drawn even when only a part of the automaton is.
const OPENING: usize = 8;

pub(super) struct Game {
    winner: Player,
    strategy: Vec<EdgeId>,
    /// The edges that the controller plays in place of those in `strategy`, once its tally meets an exit's threshold.
    exits: Vec<EdgeId>,
    /// The user's moves that could be made, each as an index among the moves of its position.
    moves: Vec<usize>,
    choices: Vec<String>,
    /// The letters that the two players have played so far.
    pub(super) word: Vec<String>,
    /// Where the play stands: at a position if the game goes on, and otherwise at a stop or a dead end.
    pub(super) next: Next,
}

impl Game {
    /// Plays the game, with `winner` following `strategy` and the loser making `moves`. The strategy must have at
    /// least one position.
    pub(super) fn play(
        model: &Model,
        strategy: &Strategy,
        winner: Player,
        comparison: Comparison,
        moves: &[usize],
    ) -> Self {
        let own = || strategy.positions.iter().take(MOST_POSITIONS).filter(|position| position.player == winner);
        let mut game = Self {
            winner,
            strategy: own().flat_map(|it| edges(model, it, it.moves.first())).collect(),
            exits: own().flat_map(|it| edges(model, it, it.exit.as_ref().map(|exit| &exit.play))).collect(),
            moves: Vec::new(),
            choices: Vec::new(),
            word: Vec::new(),
            next: Next::Position(0),
        };
        let mut tally = strategy.opening.clone();
        // The players take turns, so this loop ends at the latest when the user's `moves` run out.
        while let Next::Position(index) = game.next {
            let position = &strategy.positions[index];
            let played = if position.player == winner {
                let exit = position.exit.as_ref().filter(|exit| comparison.holds(&tally, &exit.threshold));
                exit.map(|exit| &exit.play).or(position.moves.first())
            } else {
                let chosen = moves.get(game.moves.len()).filter(|&&chosen| chosen < position.moves.len());
                game.moves.extend(chosen);
                chosen.map(|&chosen| &position.moves[chosen])
            };
            let Some(played) = played else {
                game.choices = position.moves.iter().map(choice).collect();
                game.next = if game.choices.is_empty() { Next::DeadEnd } else { game.next };
                break;
            };
            tally = strategy.tally.after(&tally, played);
            game.word.push(played.letter.clone());
            game.next = played.next;
        }
        game
    }

    pub(super) fn opening(&self) -> impl Iterator<Item = EdgeId> {
        self.strategy.iter().take(OPENING).copied()
    }

    pub(super) fn to_json(&self) -> Value {
        let Self { winner, strategy, exits, moves, choices, .. } = self;
        json!({"winner": name(*winner), "strategy": strategy, "exits": exits, "moves": moves, "choices": choices})
    }
}

fn edges(model: &Model, position: &Position, played: Option<&Move>) -> Vec<EdgeId> {
    let Some(letter) = played.and_then(|played| model.letters().find(&played.letter)) else { return Vec::new() };
    let leaving = position.states.iter().flat_map(|&state| model.edges_from(state));
    leaving.copied().filter(|&id| model.edge(id).letter() == Some(letter)).collect()
}

fn choice(played: &Move) -> String {
    format!("{}{}", notation::shown(&played.letter), if played.next == Next::Stop { " and stop" } else { "" })
}

pub(super) fn name(player: Player) -> &'static str {
    match player {
        Player::Environment => "environment",
        Player::Controller => "controller",
    }
}

/// For each state, the player who is to move there, or `None` if plays reach the state on both turns or on neither. The
/// list is empty unless the automaton is a game, that is, declares both inputs and outputs.
pub(super) fn turns(model: &Model, declarations: &Declarations) -> Vec<Option<Player>> {
    if declarations.inputs.is_empty() || declarations.outputs.is_empty() {
        return Vec::new();
    }
    let may_play = [&declarations.inputs, &declarations.outputs].map(|names| {
        let mut may_play = vec![false; model.letters().len()];
        names.iter().filter_map(|name| model.letters().find(name)).for_each(|letter| may_play[letter as usize] = true);
        may_play
    });
    let mut reached = vec![[false; 2]; model.states().len()];
    let starts = model.initial_edges().iter().filter_map(|&id| model.edge(id).target());
    let mut waiting: Vec<(State, usize)> = starts.map(|state| (state, 0)).collect();
    while let Some((state, turn)) = waiting.pop() {
        if std::mem::replace(&mut reached[state as usize][turn], true) {
            continue;
        }
        for edge in model.edges_from(state).iter().map(|&id| model.edge(id)) {
            let next = edge.letter().map_or(Some(turn), |letter| may_play[turn][letter as usize].then_some(1 - turn));
            waiting.extend(edge.target().zip(next));
        }
    }
    let player = |reached: [bool; 2]| match reached {
        [true, false] => Some(Player::Environment),
        [false, true] => Some(Player::Controller),
        _ => None,
    };
    reached.into_iter().map(player).collect()
}
