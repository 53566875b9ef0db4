//! `wfa explain`.

use wfa_analysis::explanations;

use super::output;
use super::status::{Status, Stop};

pub(super) fn run(code: Option<&str>) -> Result<Status, Stop> {
    let text = match code.map(|code| (code, explanations().find(|it| it.code.eq_ignore_ascii_case(code)))) {
        None => explanations().map(|it| format!("{:24} {}\n", it.code, it.summary)).collect(),
        Some((_, Some(found))) => format!("{}\n\n{}", found.code, without_fences(found.text)),
        Some((code, None)) => {
            let similar = wfa_syntax::closest(code, explanations().map(|it| it.code));
            let advice =
                similar.map_or("`wfa explain` lists them".into(), |similar| format!("did you mean `{similar}`?"));
            return Err((Status::Usage, format!("there is no code `{code}`; {advice}")));
        }
    };
    output::print(text).map(|_| Status::Fine)
}

/// Removes the code fences from `markdown`, and indents the examples that they enclosed.
fn without_fences(markdown: &str) -> String {
    let mut in_example = false;
    let line = |line: &str| {
        in_example ^= line.starts_with("```");
        (!line.starts_with("```")).then(|| format!("{}{line}\n", if in_example { "    " } else { "" }))
    };
    markdown.lines().filter_map(line).collect()
}
