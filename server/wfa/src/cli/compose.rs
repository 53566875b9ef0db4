//! `wfa compose`.

use clap::Args;
use wfa_syntax::notation;

use super::choice::TwoChoices;
use super::input::Flags;
use super::progress;
use super::status::{Status, Stop, refused};
use super::write::Destination;

#[derive(Args)]
pub(super) struct Options {
    #[command(flatten)]
    choices: TwoChoices,
    #[command(flatten)]
    destination: Destination,
}

pub(super) fn run(Options { choices, destination }: &Options, flags: &Flags) -> Result<Status, Stop> {
    destination.check()?;
    let [first, second] = choices.load(flags)?;
    let describe = || format!("Composing {} with {}", notation::name(&first.name), notation::name(&second.name));
    let compose = || first.composed_with(&second, &format!("{}{}", first.name, second.name), &flags.budget());
    destination.write(progress::during(describe, compose).map_err(refused)?, flags)
}
