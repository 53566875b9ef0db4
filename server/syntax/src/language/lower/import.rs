//! Turns a parsed `import` line into an `Import` and its `ImportOptions`.

use super::header;
use crate::dialect::reading::Format;
use crate::dialect::{Kind, Tool};
use crate::language::assertion::Import;
use crate::language::formulas::Formulas;
use crate::language::import_options::ImportOptions;
use crate::language::parse::Line;
use crate::style::Labels;
use crate::text::code::Code;
use crate::text::problem::{Problem, cite, closest};
use crate::text::token::Role;

/// Builds the import on `line`. The line must have no syntax error, so every token that the grammar requires is there.
pub(super) fn lower(line: &Line<'_>, formulas: &mut Formulas<'_>) -> Result<(Import, ImportOptions), Box<Problem>> {
    let alias = line.with_role(Role::Definition).next().map(|token| line.name(token));
    let import = Import { span: line.span(), path: line.name(line.tokens[1]), alias };
    let (mut options, mut seen) = (ImportOptions::default(), Vec::new());
    for (index, token) in line.tokens.iter().enumerate().filter(|(_, token)| token.role == Role::Keyword) {
        let keyword = token.text(line.text).to_ascii_lowercase();
        let subject = if keyword == "transducer" { "acceptor".into() } else { keyword.clone() };
        if seen.contains(&subject) {
            let message = format!("This import has said already what `{keyword}` says. Keep one of the two.");
            return Err(Problem::error(Code::Syntax, token.span(), message).into());
        }
        seen.push(subject);
        let one_of = |what: &str, names: Vec<&'static str>| {
            let value = line.tokens[index + 1];
            let written = line.name_of(value);
            names.iter().copied().find(|name| written.eq_ignore_ascii_case(name)).ok_or_else(|| {
                let message = format!("{} is not {what}. Write one of `{}`.", cite(&written), names.join("`, `"));
                Problem::error(Code::UnknownKeyword, value.span(), message).suggesting(closest(&written, names.clone()))
            })
        };
        match keyword.as_str() {
            "isymbols" => options.tables[0] = Some(line.name(line.tokens[index + 1])),
            "osymbols" => options.tables[1] = Some(line.name(line.tokens[index + 1])),
            "acceptor" => options.kind = Some(Kind::Acceptor),
            "transducer" => options.kind = Some(Kind::Transducer),
            "measure" => options.measure = header::measure(line, formulas)?,
            "from" => {
                let name = one_of("a format or a tool", Format::names_after_from().collect())?;
                (options.format, options.tool) = (Format::named(name), Tool::named(name));
            }
            "labels" => {
                options.labels =
                    Labels::named(one_of("a kind of label", Labels::NAMED.iter().map(|it| it.0).collect())?);
            }
            _ => {}
        }
    }
    Ok((import, options))
}
