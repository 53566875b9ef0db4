//! Realizability: can the controller force a word whose value meets a bound?
