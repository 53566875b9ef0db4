//! Tolerances, ε-cycles, drifting weights and repairs against enumeration, and faults that must not return.

mod epsilon;
mod printing;
mod regressions;
mod repairs;
mod support;
mod ties;
mod tolerance;
