//! What Windows does differently. `scripts/test windows` runs these under Wine; what means something elsewhere runs there too.

use serde_json::json;

use crate::client::Client;
use crate::command::{Folder, expect};

const SPEC: &str = "automaton S: sum {\r\n  initial p\r\n  final p\r\n\r\n  p -> p : a | 1\r\n}\r\n";

#[test]
fn imports_may_have_backslashes_and_every_file_crlf() {
    let folder = Folder::with(&[
        ("main.wfa", "import \"lib\\new\\rules.wfa\"\r\nassert S == L\r\nassert L(a a) == 2\r\n"),
        ("lib/new/rules.wfa", "import \"..\\\\spec.wfa\"\r\nimport \".\\table.att\" as L\r\n"),
        ("lib/spec.wfa", SPEC),
        ("lib/new/table.att", "0 0 4 1.0\r\n0\r\n"),
        ("lib/new/table.isyms", "<eps> 0\r\na 4\r\n"),
    ]);
    expect(folder.wfa("check main.wfa"), 0, "2 assertions: 0 errors, 0 warnings");
    assert_eq!(folder.wfa("minimize lib/spec.wfa"), (0, SPEC.into()));
}

#[test]
fn the_server_keeps_no_file_from_being_replaced_or_its_folder_from_being_renamed() {
    let folder = Folder::with(&[("lib/spec.wfa", SPEC), ("other.wfa", &SPEC.replace("| 1", "| 2"))]);
    let (mut client, main) = (Client::start(json!({"rootUri": folder.uri("")}), &[]), folder.uri("main.wfa"));
    client.open(&main, "import \"lib\\spec.wfa\"\r\nassert S(a) == 2\r\n");
    client.await_codes(&main, &["assertion-failed"]);
    expect(folder.wfa("minimize other.wfa -o lib/spec.wfa"), 0, "");
    client.await_codes(&main, &[]);
    // The server may be listing the folder at this very moment.
    assert!((0..100).any(|_| {
        std::thread::sleep(std::time::Duration::from_millis(10));
        std::fs::rename(folder.path("lib"), folder.path("old")).is_ok()
    }));
    client.await_codes(&main, &["import-failed"]);
}

#[cfg(windows)]
mod only {
    use std::fs::File;
    use std::os::windows::fs::OpenOptionsExt;
    use std::time::SystemTime;

    use super::*;

    /// `file:///C:/…` in the spellings that editors use. VS Code's comes first.
    fn spellings(uri: &str) -> [String; 4] {
        let (drive, rest) = uri.strip_prefix("file:///").unwrap().split_once(':').unwrap();
        let (lower, upper) = (drive.to_lowercase(), drive.to_uppercase());
        [(&lower, "%3A"), (&lower, ":"), (&upper, "%3A"), (&upper, ":")]
            .map(|(it, colon)| format!("file:///{it}{colon}{rest}"))
    }

    /// As a program that lets others do only what `sharing` says: 0 is nothing, and 1 reading.
    fn hold(folder: &Folder, name: &str, sharing: u32) -> File {
        File::options().read(true).write(true).share_mode(sharing).open(folder.path(name)).unwrap()
    }

    #[test]
    fn a_file_is_one_under_every_spelling_of_its_drive() {
        let folder = Folder::with(&[("spec.wfa", SPEC)]);
        let (mains, specs) = (spellings(&folder.uri("main.wfa")), spellings(&folder.uri("spec.wfa")));
        for (index, root) in spellings(&folder.uri("")).into_iter().enumerate() {
            let (main, spec) = (&mains[(index + 1) % 4], &specs[(index + 2) % 4]);
            let mut client = Client::start(json!({"rootUri": root}), &[]);
            client.open(main, "import \"SPEC.wfa\"\r\nassert S(a) == 2\r\n");
            client.await_codes(main, &["assertion-failed"]);
            assert!(specs.iter().any(|it| client.result("definition", (1, 7))["uri"] == *it));
            client.open(spec, &SPEC.replace("| 1", "| 2"));
            client.await_codes(main, &[]);
            client.uri = mains[index].clone();
            assert_eq!(client.result("definition", (1, 7))["uri"], *spec);
            let changes = client.result("rename", (1, 7))["changes"].take();
            assert!(changes.as_object().unwrap().len() == 2 && changes[main].is_array() && changes[spec].is_array());
        }
    }

    #[test]
    fn a_folder_is_removed_under_another_spelling() {
        let folder = Folder::with(&[("m.wfa", "assert")]);
        let [added, .., removed] = spellings(&folder.uri("")).map(|uri| json!([{"uri": uri, "name": "models"}]));
        let mut client = Client::start(json!({"workspaceFolders": added}), &[]);
        let published = client.until(|message| message["params"]["diagnostics"][0]["code"] == "syntax");
        let uri = published["params"]["uri"].as_str().unwrap();
        assert!(spellings(&folder.uri("m.wfa")).iter().any(|it| it == uri), "{uri}");
        client.notify("workspace/didChangeWorkspaceFolders", json!({"event": {"added": [], "removed": removed}}));
        client.await_codes(uri, &[]);
    }

    #[test]
    fn a_binary_file_is_printed_under_every_spelling() {
        let folder = Folder::with(&[("spec.wfa", SPEC)]);
        expect(folder.wfa("convert spec.wfa --to fst -o L.fst"), 0, "");
        let mut client = Client::start(json!({}), &[]);
        for uri in spellings(&folder.uri("L.fst")) {
            let reply = client.request("wfa/printout", json!({"uri": uri.replace("file://", "wfa-fst:")}));
            assert!(reply["result"]["text"].as_str().is_some_and(|it| it.starts_with("0\t0\ta")), "{reply}");
        }
    }

    #[test]
    fn the_command_takes_drives_in_both_cases_and_backslashes() {
        let folder = Folder::with(&[("lib/spec.wfa", SPEC), ("lib/bad.wfa", "assert")]);
        let path = folder.path("lib\\spec.wfa").to_str().unwrap().to_owned();
        let imports =
            [path[..1].to_lowercase(), path[..1].to_uppercase()].map(|it| format!("import \"{it}{}\"\n", &path[1..]));
        folder.save("main.wfa", imports.concat() + "assert S(a) == 1\n");
        expect(folder.wfa_with(&["check", &path, ".\\main.wfa"]), 0, "2 files, 1 assertion: 0 errors");
        expect(folder.wfa("check .\\lib --format sarif"), 1, "\"uri\": \"lib/bad.wfa\"");
    }

    #[test]
    fn a_file_that_another_program_holds_is_left_whole_and_the_cause_is_given() {
        let folder = Folder::with(&[("spec.wfa", SPEC), ("out.wfa", "old")]);
        let held = hold(&folder, "out.wfa", 1);
        expect(folder.wfa("minimize spec.wfa -o out.wfa"), 2, "another program");
        assert_eq!((folder.read("out.wfa"), folder.path("").read_dir().unwrap().count()), ("old".into(), 2));
        drop(held);
        let _held = hold(&folder, "spec.wfa", 0);
        expect(folder.wfa("check spec.wfa"), 2, "spec.wfa: another program has it open\n");
    }

    #[test]
    fn an_import_is_read_once_the_program_that_held_it_lets_go() {
        let folder = Folder::with(&[("spec.wfa", SPEC)]);
        let held = hold(&folder, "spec.wfa", 0);
        held.set_modified(SystemTime::UNIX_EPOCH).unwrap();
        let (mut client, main) = (Client::start(json!({}), &[]), folder.uri("main.wfa"));
        client.open(&main, "import \"spec.wfa\"\n");
        client.await_codes(&main, &["import-failed"]);
        drop(held);
        client.await_codes(&main, &[]);
    }
}
