//! A verdict that is quick to find does not wait for one that is not.

use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};

use crate::WFA;
use crate::client::{Client, URI};
use crate::command::Folder;

/// Two loops drift right at the start. Functionality takes a square of 10⁸ pairs.
fn quick_drift() -> String {
    const STATES: usize = 10_000;
    let mut images = Vec::from_iter(0..STATES);
    fastrand::Rng::with_seed(1).shuffle(&mut images);
    let tangle =
        (0..STATES).map(|state| format!("{state} -> {} : a\n{state} -> {} : b\n", (state + 1) % STATES, images[state]));
    let loops = "initial 0, p, q\nfinal 0\np -> p : c | 1\nq -> q : c | 2\np -> 0 : d\nq -> 0 : e\n0 -> 2 : a\n";
    format!("automaton A: sum {{\n{loops}{}}}\n", String::from_iter(tangle))
}

#[test]
fn the_command_tells_a_drift_while_functionality_is_open() {
    let folder = Folder::with(&[("m.wfa", &quick_drift())]);
    let mut command = Command::new(WFA);
    command.args(["check", "m.wfa", "--timeout", "600"]).current_dir(folder.path(""));
    let mut check = command.stdout(Stdio::null()).stderr(Stdio::piped()).spawn().unwrap();
    let first = BufReader::new(check.stderr.as_mut().unwrap()).lines().next();
    _ = (check.kill(), check.wait());
    let first = first.unwrap().unwrap();
    assert!(first.starts_with("wfa: found so far: m.wfa:") && first.ends_with("is being checked."), "{first}");
}

#[test]
fn the_editor_shows_a_drift_while_functionality_is_open() {
    let mut client = Client::start(serde_json::json!({}), &[]);
    client.open(URI, &quick_drift());
    let drift = loop {
        let diagnostics = client.receive()["params"]["diagnostics"].take();
        if let Some(found) = diagnostics.as_array().and_then(|all| all.iter().find(|it| it["code"] == "not-twinned")) {
            break found["message"].as_str().unwrap().to_owned();
        }
    };
    assert!(drift.contains("is being checked"), "{drift}");
}
