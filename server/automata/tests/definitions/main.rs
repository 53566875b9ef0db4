//! Every answer of the library, against the definitions.
//!
//! The oracle has its own automata and its own arithmetic. It gives the library a model and reads its answers, and
//! never asks it for the value of a run or a word. A no must come with a witness that the oracle confirms, and a yes
//! must survive the oracle's search for one among short words.
//!
//! `WFA_SEEDS=5000` tries that many automata under each measure. A failure shows the automata, shrunk.

mod automaton;
mod bounds;
mod comparisons;
mod constructions;
mod degree;
mod evaluation;
mod extrema;
mod games;
mod generate;
mod groups;
mod laws;
mod long_words;
mod non_functional;
mod operators;
mod oracle;
mod properties;
mod repairs;
mod tolerance;
mod trials;
mod witnesses;
mod words;
