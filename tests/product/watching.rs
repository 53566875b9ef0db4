//! Files that change on disk, under a client that watches nothing and under `wfa check --watch`.

use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};

use serde_json::json;

use crate::WFA;
use crate::client::Client;
use crate::command::Folder;

const MAIN: &str = "import \"l.att\" as L\nassert L(cat) == 1\n";
const LEXICON: &str = "0 1 4 1.0\n1\n";

#[test]
fn dependents_follow_imports_and_tables() {
    let folder = Folder::with(&[]);
    let (mut client, main) = (Client::start(json!({}), &[]), folder.uri("main.wfa"));
    client.open(&main, MAIN);
    client.await_codes(&main, &["import-failed"]);
    folder.save("l.att", LEXICON);
    client.await_codes(&main, &["assertion-failed", "unmatched-letter"]);
    folder.save("l.isyms", "cat 4\n");
    client.await_codes(&main, &[]);
    client.open(&folder.uri("l.isyms"), "cat 5\n");
    client.await_codes(&main, &["import-failed"]);
    client.edit([(0, 4), (0, 5)], "4");
    client.await_codes(&main, &[]);
    client.open(&folder.uri("l.att"), &LEXICON.replace("1.0", "2.0"));
    client.await_codes(&main, &["assertion-failed"]);
    client.close();
    client.await_codes(&main, &[]);
    std::fs::remove_file(folder.path("l.att")).unwrap();
    client.await_codes(&main, &["import-failed"]);
}

#[test]
fn unopened_files_are_checked_for_as_long_as_they_exist() {
    let folder = Folder::with(&[("main.wfa", MAIN)]);
    let folders = json!([{"uri": folder.uri(""), "name": "models"}]);
    let (mut client, new) = (Client::start(json!({"workspaceFolders": folders}), &[]), folder.uri("new.wfa"));
    client.await_codes(&folder.uri("main.wfa"), &["import-failed"]);
    folder.save("new.wfa", "assert");
    client.await_codes(&new, &["syntax"]);
    client.open(&new, "");
    client.await_codes(&new, &[]);
    client.close();
    client.await_codes(&new, &["syntax"]);
    std::fs::remove_file(folder.path("new.wfa")).unwrap();
    client.await_codes(&new, &[]);
    client.notify("workspace/didChangeWorkspaceFolders", json!({"event": {"added": [], "removed": folders}}));
    client.await_codes(&folder.uri("main.wfa"), &[]);
}

#[test]
fn the_terminal_follows_too_until_nobody_reads() {
    let folder = Folder::with(&[("main.wfa", MAIN), ("l.att", LEXICON)]);
    let mut command = Command::new(WFA);
    let mut watcher = command.args(["check", "--watch"]).arg(folder.path("")).stdout(Stdio::piped()).spawn().unwrap();
    let lines = BufReader::new(watcher.stdout.take().unwrap()).lines().map(Result::unwrap);
    let mut summaries = lines.filter(|line| line.contains(" assertion: "));
    assert_eq!(summaries.next().unwrap(), "2 files, 1 assertion: 1 error, 1 warning");
    folder.save("l.isyms", "cat 4\n");
    assert_eq!(summaries.next().unwrap(), "2 files, 1 assertion: 0 errors, 0 warnings");
    folder.save("new.wfa", "assert");
    assert_eq!(summaries.next().unwrap(), "3 files, 1 assertion: 1 error, 0 warnings");
    drop(summaries);
    folder.save("new.wfa", "");
    assert!(watcher.wait().unwrap().success());
}
