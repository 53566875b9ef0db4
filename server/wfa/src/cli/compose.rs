//! `wfa compose`.

use clap::Args;
use wfa_syntax::notation;

use super::choice::{TwoChoices, note_losses};
use super::flags::Flags;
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

/// Runs `wfa compose`. `has_own_inputs` says whether `--isymbols` was given for each file.
pub(super) fn run(
    Options { choices, destination }: &Options,
    flags: &[Flags; 2],
    has_own_inputs: bool,
) -> Result<Status, Stop> {
    destination.check()?;
    let ([first, second], mut sources) = choices.load_chain(flags, has_own_inputs)?;
    sources.iter_mut().try_for_each(|source| destination.spare(source))?;
    let describe = || format!("Composing {} with {}", notation::name(&first.name), notation::name(&second.name));
    let compose = || first.composed_with(&second, &format!("{}{}", first.name, second.name), &flags[0].budget());
    let composed = progress::during(describe, compose).map_err(refused)?;
    note_losses(&composed);
    destination.write(composed, &mut sources, &flags[0])
}
