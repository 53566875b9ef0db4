//! The groups behind the measures (the paper, Lemma 2.4).
//!
//! | Measure | Group |
//! |---|---|
//! | `sum`, `avg`, `dsum` | [`Numbers`], or [`Integers`] for small weights without a discount |
//! | `mod` | [`Residues`] |
//! | `word` | [`Outputs`] |
//! | `(word, sum)`, `ratio` | A [`DirectProduct`] of the outputs or the costs with the numbers |
//!
//! We depart from the paper, whose groups for `avg` and `dsum` also count letters. Delays compare runs on one word, so
//! that count always cancels. For `ratio`, equal pairs of totals give equal values, but not the other way round.

mod direct_product;
mod integers;
mod numbers;
mod outputs;
mod residues;
mod trivial;

pub(crate) use direct_product::DirectProduct;
pub(crate) use integers::Integers;
pub(crate) use numbers::Numbers;
pub(crate) use outputs::Outputs;
pub(crate) use residues::Residues;
pub(crate) use trivial::Trivial;
