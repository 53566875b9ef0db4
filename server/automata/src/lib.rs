//! Exact decision procedures for weighted automata.
