//! Over the protocol, from a change to its final diagnostics.

use std::time::Instant;

use serde_json::json;

use crate::client::{Client, URI};
use crate::measure::{folder, header, median, read};
use crate::{inputs, speech, workloads};

fn milliseconds(work: impl FnOnce()) -> f64 {
    let start = Instant::now();
    work();
    start.elapsed().as_secs_f64() * 1e3
}

/// The server for a text, and the median time of opening it in a few fresh ones.
fn opened(text: &str) -> (Client, f64) {
    opened_as(URI, text)
}

fn opened_as(uri: &str, text: &str) -> (Client, f64) {
    let start = || Client::start(json!({"initializationOptions": {"budget": {"timeoutSeconds": 5}}}), &[]);
    let mut client = start();
    let open = |_| {
        client = start();
        milliseconds(|| {
            client.open(uri, text);
            client.settled();
        })
    };
    let time = median((0..3).map(open));
    (client, time)
}

fn replace_line(client: &mut Client, line: usize, text: &str) -> f64 {
    milliseconds(|| {
        client.edit([(line, 0), (line, 999)], text);
        client.settled();
    })
}

/// The median time of putting a new last word on a line.
fn retype(client: &mut Client, text: &str, line: usize, rounds: usize, word: impl Fn(usize) -> String) -> f64 {
    let (start, _) = text.lines().nth(line).unwrap().rsplit_once(' ').unwrap();
    median((1..=rounds).map(|round| replace_line(client, line, &format!("{start} {}", word(round)))))
}

fn row(title: &str, time: f64, baseline: f64) {
    println!("| {title} | {time:.1} ms | {:.1}% |", 100.0 * time / baseline);
}

fn resident_mebibytes(client: &Client) -> f64 {
    let status = std::fs::read_to_string(format!("/proc/{}/status", client.server.id())).unwrap();
    let line = status.lines().find_map(|line| line.strip_prefix("VmRSS:")).unwrap();
    line.trim_end_matches("kB").trim().parse::<f64>().unwrap() / 1024.0
}

pub(crate) fn run() {
    header(&["Step", "Time", "Of opening"]);
    let block =
        |number| inputs::tangle(&format!("A{number}"), "sum", 50, 10) + &format!("assert exists A{number} > -1\n");
    let (many, middle) = (String::from_iter((0..200).map(block)), 100 * block(0).lines().count());
    let (mut client, opening) = opened(&many);
    row("Open 200 automata, 100,000 transitions", opening, opening);
    row("Change a threshold", retype(&mut client, &many, middle - 1, 51, |round| format!("-{}", round + 1)), opening);
    row("Change a comment", retype(&mut client, &many, middle + 1, 51, |round| format!("0 # {round}")), opening);
    let (last, inner) = (middle + 2, middle + 20);
    row(
        "Change a weight, still functional",
        retype(&mut client, &many, last, 51, |round| format!("0 | {round}")),
        opening,
    );
    row(
        "Change a weight, no longer functional",
        retype(&mut client, &many, inner, 51, |round| (round + 9).to_string()),
        opening,
    );
    replace_line(&mut client, inner, many.lines().nth(inner).unwrap());
    let memory = [1000, 9000].map(|edits| {
        retype(&mut client, &many, last, edits, |round| format!("0 | {round}"));
        resident_mebibytes(&client)
    });

    // Each edit is set against opening the text that it leads to.
    let square = inputs::tangle("A", "sum", 1000, 10);
    for (verdict, line, before) in [("functional", 2, "0 | "), ("not functional", 5000, "1")] {
        let edited = square.lines().enumerate().map(|(at, it)| match it.rsplit_once(' ') {
            Some((start, _)) if at == line => format!("{start} {before}0\n"),
            _ => format!("{it}\n"),
        });
        let (mut client, opening) = opened(&String::from_iter(edited));
        row(&format!("Open 10,000 transitions, 1,000,000 pairs, {verdict}"), opening, opening);
        row("Change that weight", retype(&mut client, &square, line, 5, |round| format!("{before}{round}")), opening);
    }

    let prompt =
        |client: &mut Client, method, place| median((0..51).map(|_| milliseconds(|| _ = client.result(method, place))));
    let small = inputs::tangle("A", "sum", 10, 2);
    let (mut client, _) = opened(&small);
    let idle = [prompt(&mut client, "hover", (3, 2)), prompt(&mut client, "completion", (3, 7))];
    let heavy = ["B", "C"].map(|name| inputs::tangle(name, "sum", 5000, 2)).concat();
    client.edit([(999, 0), (999, 0)], &heavy);
    client.settled_to(2);
    let busy = [prompt(&mut client, "hover", (3, 2)), prompt(&mut client, "completion", (3, 7))];
    assert!(client.result("codeLens", (0, 0))[1]["command"]["title"].as_str().unwrap().contains("checking"));
    println!(
        "\nHover and completion: {:.1} and {:.1} ms when idle; {:.1} and {:.1} ms with two blow-ups under way.",
        idle[0], idle[1], busy[0], busy[1]
    );
    println!("Memory: {:.0} MiB after 1,000 edits, {:.0} MiB after 10,000.", memory[0], memory[1]);
}

/// CMUdict's lexicon, as AT&T text beside its symbol tables.
pub(crate) fn lexicon() {
    const FILE: &str = "text/L_disambig.fst.txt";
    const LINE: usize = 400_000;
    workloads::lexicon("L_disambig", &speech::disambiguated(&speech::cmudict()));
    let text = read(FILE);
    let (mut client, opening) = opened_as(&format!("file://{}", folder().join(FILE).display()), &text);
    header(&["Step", "Time", "Of opening"]);
    row("Open `L_disambig`", opening, opening);
    let arc = text.lines().nth(LINE).unwrap();
    row(
        "Change a weight",
        median((1..8).map(|round| replace_line(&mut client, LINE, &format!("{arc} 0.{round}")))),
        opening,
    );
    let states = &arc[..arc.match_indices(' ').nth(1).unwrap().0];
    let relabel = |round| format!("{states} #{round} <eps>");
    row("Change a label", median((1..4).map(|round| replace_line(&mut client, LINE, &relabel(round)))), opening);
    row(
        "Make a syntax error",
        median((1..4).map(|round| replace_line(&mut client, LINE, &format!("{arc} x{round}")))),
        opening,
    );
    for method in ["hover", "completion"] {
        let after_edit = |round| {
            replace_line(&mut client, LINE, arc);
            milliseconds(|| {
                client.edit([(LINE, 0), (LINE, 999)], &relabel(round));
                client.result(method, (LINE, states.len() + 1));
            })
        };
        row(&format!("Change a label, and wait only for {method}"), median((1..4).map(after_edit)), opening);
    }
}
