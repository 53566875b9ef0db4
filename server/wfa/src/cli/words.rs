//! `wfa words`.

use clap::Args;
use wfa_automata::WordOrder;

use super::choice::Choice;
use super::flags::Flags;
use super::status::{Status, Stop, refused};
use super::{entries, output, progress};

#[derive(Args)]
pub(super) struct Options {
    #[command(flatten)]
    choice: Choice,
    /// How many words to list
    #[arg(short = 'n', long, value_name = "N", default_value_t = 20, value_parser = clap::value_parser!(u32).range(1..))]
    count: u32,
    /// List the words with the best values, and not the shortest
    #[arg(long)]
    best: bool,
}

pub(super) fn run(Options { choice, count, best }: &Options, flags: &Flags) -> Result<Status, Stop> {
    let (export, _) = choice.load(flags)?;
    let (lookup, order) = (export.lookup(), if *best { WordOrder::Best } else { WordOrder::Shortest });
    let list = || lookup.words(order, *count as usize, &flags.budget());
    let (words, is_complete) = progress::during(|| "Listing words".into(), list).map_err(refused)?;
    for word in &words {
        let evaluated = lookup.evaluate(word, &flags.budget()).map_err(refused)?;
        if !output::print(entries::lines(&lookup.as_line(word), &evaluated))? {
            return Ok(Status::Fine);
        }
    }
    if lookup.has_wildcards() && !words.is_empty() {
        output::note("a letter that the machine does not name stands for any letter that only its wildcards match");
    }
    if words.is_empty() {
        output::note("warning: the automaton accepts no word");
    } else if !is_complete {
        output::note("there are more words; --count N lists N");
    }
    Ok(Status::Fine)
}
