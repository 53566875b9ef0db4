//! `wfa check --format sarif`, against SARIF 2.1.0 and what GitHub accepts.

use serde_json::{Value, json};

use crate::command::{Folder, Outcome};

/// The exit status, the log's one run, and what follows on standard error.
fn run((status, output): Outcome) -> (i32, Value, String) {
    let mut values = serde_json::Deserializer::from_str(&output).into_iter::<Value>();
    let run = values.next().unwrap().unwrap()["runs"][0].take();
    (status, run, output[values.byte_offset()..].trim().into())
}

fn uri(result: &Value) -> &str {
    result["locations"][0]["physicalLocation"]["artifactLocation"]["uri"].as_str().unwrap()
}

#[test]
fn a_result_has_its_place_its_rule_and_an_escaped_message() {
    let text = "automaton 🙂: sum {\ninitial p\nfinal p\n}\nassert 🙂 <= \"[{0}]\"\n";
    let (status, run, _) = run(Folder::with(&[("my 🙂.wfa", text)]).wfa("check . --format sarif"));
    let region = json!({"startLine": 5, "startColumn": 13, "endLine": 5, "endColumn": 20});
    let location =
        json!({"physicalLocation": {"artifactLocation": {"uri": "my%20%F0%9F%99%82.wfa"}, "region": region}});
    let (result, rules) = (&run["results"][0], run["tool"]["driver"]["rules"].as_array().unwrap());
    assert_eq!((status, &result["level"], &result["locations"][0]), (1, &json!("error"), &location));
    assert!(result["message"]["text"].as_str().unwrap().contains(r"\[{{0}}\]"), "{result}");
    assert_eq!(run["invocations"], json!([{"executionSuccessful": true, "toolExecutionNotifications": []}]));
    assert!(rules.iter().any(|rule| rule["id"] == result["ruleId"]));
    for rule in rules {
        let [short, full] = ["shortDescription", "fullDescription"].map(|it| rule[it]["text"].as_str().unwrap());
        assert!(full.starts_with(short.trim_end_matches('.')) && full.chars().count() <= 1000, "{rule}");
    }
}

#[test]
fn the_steps_of_a_run_are_escaped_too_and_are_fewer_than_github_takes() {
    let chain: String = (0..1200).map(|state| format!("{state} -> {} : a\n", state + 1)).collect();
    let text = format!("automaton A: word {{\ninitial s\nfinal 1200\ns -> 0 : a | \"{{\", a | x\n{chain}}}\n");
    let (_, run, _) = run(Folder::with(&[("m.wfa", &text)]).wfa("check m.wfa --format sarif"));
    let steps = run["results"][0]["relatedLocations"].as_array().unwrap();
    let said = String::from_iter(steps.iter().map(|step| step["message"]["text"].as_str().unwrap()));
    assert!(steps.len() < 1000 && said.contains("{{") && !said.replace("{{", "").contains('{'), "{said}");
}

#[test]
fn an_unreadable_file_makes_the_run_unsuccessful() {
    let (status, run, _) = run(Folder::with(&[("m.wfa", "")]).wfa("check m.wfa gone.wfa --format sarif"));
    let (invocation, notice) = (&run["invocations"][0], &run["invocations"][0]["toolExecutionNotifications"][0]);
    assert_eq!((status, &invocation["executionSuccessful"], &notice["level"]), (2, &json!(false), &json!("error")));
    assert_eq!((uri(notice), &notice["message"]["text"]), ("gone.wfa", &json!("gone.wfa: there is no such file")));
}

#[test]
fn an_absolute_path_is_a_strict_uri() {
    let folder = Folder::with(&[("a^b.wfa", "assert")]);
    let (_, run, _) = run(folder.wfa_with(&["check", "--format=sarif", folder.path("").to_str().unwrap()]));
    let uri = uri(&run["results"][0]);
    assert!(uri.starts_with("file:///") && uri.contains("%20%5B1%5D%20") && uri.ends_with("/a%5Eb.wfa"), "{uri}");
}

#[test]
fn of_too_many_results_the_worst_are_kept_and_the_log_says_so() {
    let folder = Folder::with(&[("z.wfa", "assert")]);
    let twice = format!("automaton A: sum {{\ninitial p\nfinal p\n{}}}\n", "p -> p : a\n".repeat(51));
    (0..501).for_each(|number| folder.save(&format!("{number}.wfa"), &twice));
    let (status, run, remark) = run(folder.wfa("check . --format sarif"));
    let results = run["results"].as_array().unwrap();
    assert_eq!((status, results.len(), uri(&results[0])), (1, 25_000, "z.wfa"));
    let notice = run["invocations"][0]["toolExecutionNotifications"][0]["message"]["text"].as_str().unwrap();
    assert!(notice.ends_with("the worst of the 25051.") && remark.ends_with(notice), "{notice}");
}
