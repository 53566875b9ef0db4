//! States as nodes, and edges as steps. The start and the end come first.

use crate::graph::{BEGIN, END, EPSILON, FINISH, Id, Node, START, Step};
use crate::model::{Edge, State};

#[inline]
pub(crate) fn node_of(state: State) -> Node {
    Node::new(state as usize + 2)
}

#[inline]
pub(crate) fn state_of(node: Node) -> State {
    node.index() as State - 2
}

#[inline]
pub(crate) fn step_of(edge: Edge) -> Step {
    let (source, target) = (edge.source().map_or(START, node_of), edge.target().map_or(END, node_of));
    let marker = match (source, target) {
        (START, _) => BEGIN,
        (_, END) => FINISH,
        _ => EPSILON,
    };
    Step { source, letter: edge.letter().unwrap_or(marker), target }
}

#[inline]
pub(crate) fn edge_of(step: Step) -> Edge {
    match step.letter {
        BEGIN => Edge::initial(state_of(step.target)),
        FINISH => Edge::accepting(state_of(step.source)),
        _ => Edge::transition(state_of(step.source), step.reads(), state_of(step.target)),
    }
}
