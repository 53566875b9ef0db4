//! Names in decomposed Unicode, as macOS writes them. Here `é` is composed, and `e\u{301}` is not.

use serde_json::json;

use crate::client::Client;
use crate::command::{Folder, expect};

const LEXICON: &str = "0 1 4 1.0\n1\n";
const RULES: &str = "import \"été/café.att\"\nassert café(cat) == 1\n";

#[test]
fn either_spelling_imports_the_file_and_names_its_automaton() {
    for table in ["e\u{301}te\u{301}/cafe\u{301}.isyms", "e\u{301}te\u{301}/café.isyms"] {
        let folder = Folder::with(&[("e\u{301}te\u{301}/cafe\u{301}.att", LEXICON), (table, "cat 4\n")]);
        for rules in
            [RULES, &RULES.replace('é', "e\u{301}"), "import \"été/café.att\"\nassert \"cafe\\u{301}\"(cat) == 1"]
        {
            folder.save("rules.wfa", rules);
            expect(folder.wfa("check rules.wfa"), 0, "1 assertion: 0 errors");
        }
        expect(folder.wfa("eval e\u{301}te\u{301}/cafe\u{301}.att --name café cat"), 0, "1\n");
    }
}

#[test]
fn a_circle_is_seen_through_the_other_spelling() {
    expect(Folder::with(&[("e\u{301}.wfa", "import \"é.wfa\"")]).wfa("check ."), 1, "import-cycle");
}

#[cfg(target_os = "linux")]
#[test]
fn the_exact_spelling_wins_and_two_others_are_not_chosen_between() {
    let rules = "import \"ệ.att\" as A\nassert A(4) == 1\n";
    let folder = Folder::with(&[("r.wfa", rules), ("e\u{323}\u{302}.att", "0\n"), ("e\u{302}\u{323}.att", "0\n")]);
    expect(folder.wfa("check r.wfa"), 1, "there is no such file");
    folder.save("ệ.att", LEXICON);
    expect(folder.wfa("check r.wfa"), 0, "1 assertion: 0 errors");
}

#[test]
fn the_editor_notices_when_such_a_file_appears() {
    let folder = Folder::with(&[("e\u{301}te\u{301}/cafe\u{301}.isyms", "cat 4\n")]);
    let (mut client, rules) = (Client::start(json!({}), &[]), folder.uri("rules.wfa"));
    client.open(&rules, RULES);
    client.await_codes(&rules, &["import-failed"]);
    folder.save("e\u{301}te\u{301}/cafe\u{301}.att", LEXICON);
    client.await_codes(&rules, &[]);
}
