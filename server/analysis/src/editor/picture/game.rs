//! A game: whose turn each state is, the winner's strategy as edges, and a play of the user's against it.

use serde_json::{Value, json};
use wfa_automata::{Comparison, EdgeId, Model, Move, Next, Player, Position, State, Strategy};
use wfa_syntax::{Declarations, notation};

/// The strategy is drawn for so many of the nearest positions.
const MOST_POSITIONS: usize = 2000;
/// So many of its edges are drawn even in a large automaton.
const OPENING: usize = 8;

pub(super) struct Game {
    winner: Player,
    strategy: Vec<EdgeId>,
    /// What the controller plays instead, once it has earned enough.
    exits: Vec<EdgeId>,
    /// Those of the user's moves that could be made.
    moves: Vec<usize>,
    choices: Vec<String>,
    /// The letters that both have played.
    pub(super) word: Vec<String>,
    /// A position if the game goes on.
    pub(super) next: Next,
}

impl Game {
    /// The winner follows the strategy, which has positions, and the loser makes these `moves`.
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
        // The players take turns, so this ends with the user's moves.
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
    format!("{}{}", notation::name(&played.letter), if played.next == Next::Stop { " and stop" } else { "" })
}

pub(super) fn name(player: Player) -> &'static str {
    match player {
        Player::Environment => "environment",
        Player::Controller => "controller",
    }
}

/// For each state, the player who is to move whenever a play is in it. Empty unless the automaton is a game.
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
