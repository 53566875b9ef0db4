//! Completion at the cursor. Names come from tokens, so that an automaton with errors, which has no model, still
//! offers its names.

use rustc_hash::FxHashSet;
use wfa_automata::Operator;
use wfa_syntax::{
    Automaton, Document, Format, Function, Labels, Predicate, Property, Role, Slot, Span, Token, line_at, notation,
};

use super::numbers::LONG_RUN;
use super::operators::{PATTERN, Signature};
use crate::analysis::Analysis;
use crate::files;
use crate::host::Entry;
use crate::source::Binding;

/// The most items in a list. A longer list is narrowed to the items that start with what has been typed, then cut.
const MOST_ITEMS: usize = 500;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CompletionKind {
    Keyword,
    Measure,
    State,
    Letter,
    Automaton,
    File,
    Folder,
}

pub struct Completion {
    pub label: String,
    pub kind: CompletionKind,
    pub detail: String,
    /// The text to insert in place of `label`, if the editor supports snippets.
    pub snippet: Option<&'static str>,
}

pub struct Completions {
    /// The text that the chosen item replaces.
    pub span: Span,
    pub items: Vec<Completion>,
    /// Whether the list was too long to give whole, so that typing further may bring other items.
    pub is_cut: bool,
}

/// A fixed completion: its label, its meaning, and its snippet, which is empty if it has none.
type Phrase = (&'static str, &'static str, &'static str);

const TOP_LEVEL: &[Phrase] = &[
    (
        "automaton",
        "A new automaton",
        "automaton ${1:A}: ${2:sum} {\n\tinitial ${3:p}\n\tfinal ${4:q}\n\n\t$3 -> $4 : ${5:a} | ${6:1}\n}",
    ),
    ("const", "A name for a value", "const ${1:N} = ${2:3}"),
    ("assert", "A claim to check", ""),
    ("show", "A value, shown at the end of the line", ""),
    ("import", "The automata of another file", "import \"$1\""),
];
const IN_BLOCK: &[Phrase] = &[
    ("initial", "The states where runs start", ""),
    ("final", "The states where runs may end", ""),
    ("alphabet", "The only letters allowed", ""),
    ("combine", "Which run gives a word its value", ""),
    ("inputs", "The environment's letters", ""),
    ("outputs", "The controller's letters", ""),
];
const MEASURES: &[Phrase] = &[
    ("sum", "The total weight", ""),
    ("avg", "The total over the number of letters", ""),
    ("dsum", "The discounted total", "dsum(${1:1/2})"),
    ("ratio", "Total reward over total cost", ""),
    ("word", "The outputs, joined", ""),
    ("mod", "The total's remainder", "mod(${1:5})"),
    ("(word, sum)", "Outputs and a total", ""),
];
const CLAIMS: &[Phrase] = &[
    ("forall", "Every accepted word's value meets a bound", "forall $1 ${2:>=} ${3:0}"),
    ("exists", "Some accepted word's value meets a bound", "exists $1 ${2:>} ${3:0}"),
    ("realizable", "The controller can force a bound", "realizable $1 ${2:>} ${3:0}"),
    ("not", "The rest does not hold", ""),
];
const SHOWN: &[Phrase] = &[
    ("max", "The greatest value of an automaton or a quotient", ""),
    ("min", "The least value of an automaton or a quotient", ""),
    ("range", "The least and the greatest value", ""),
    ("value", "The best that the controller can force", ""),
];
const VERBS: &[Phrase] = &[
    ("is", "A property", ""),
    ("has no ties", "No word has two outputs at its best weight", ""),
    ("<=", "The other accepts all its words, with no smaller values", ""),
    (">=", "It accepts all the other's words, with no smaller values", ""),
    ("==", "The same words and values as the other", ""),
    ("in", "The other accepts all its words, whatever the values", ""),
];
const IMPORT_OPTIONS: &[Phrase] = &[
    ("isymbols", "The symbol table for inputs", "isymbols \"$1\""),
    ("osymbols", "The symbol table for outputs", "osymbols \"$1\""),
    ("from", "The format, or the tool whose text it is", ""),
    ("acceptor", "The fourth column is a weight", ""),
    ("transducer", "The fourth column is an output", ""),
    ("labels", "What labels that are numbers stand for", ""),
    ("measure", "The measure, where the format names none", ""),
];
const AFTER_PATH: &[Phrase] = &[("as", "Another name for the automaton", ""), ("with", "How to read the file", "")];
const IN_EXPRESSION: &[Phrase] = &[("true", "", ""), ("false", "", ""), ("not", "The opposite of a condition", "")];

const TOLERANCE: &[Phrase] = &[("within", "The values may differ by so much for each letter", "within ${1:0.001}")];

fn item(kind: CompletionKind, label: impl Into<String>, detail: impl Into<String>) -> Completion {
    Completion { label: label.into(), kind, detail: detail.into(), snippet: None }
}

fn phrases(kind: CompletionKind, phrases: &[Phrase]) -> Vec<Completion> {
    let phrase = |&(label, detail, snippet): &Phrase| Completion {
        snippet: Some(snippet).filter(|it| !it.is_empty()),
        ..item(kind, label, detail)
    };
    phrases.iter().map(phrase).collect()
}

fn keywords(list: &[Phrase]) -> Vec<Completion> {
    phrases(CompletionKind::Keyword, list)
}

impl Analysis {
    /// The completions at `offset`, or `None` where nothing can be offered.
    pub fn completions(&self, offset: u32) -> Option<Completions> {
        let document = self.document();
        if let Some(completions) = self.import_completions(offset) {
            return Some(completions);
        }
        if let Some(span) = self.place_for_long_run(offset) {
            let items = keywords(&[(LONG_RUN, "Ever longer words, or a game that never stops", "")]);
            return Some(Completions { span, items, is_cut: false });
        }
        if let Some((span, variables)) = document.expression_at(offset) {
            let variables = variables.into_iter().map(|name| item(CompletionKind::State, name, "variable"));
            let functions = Function::ALL.iter().map(|&it| {
                item(CompletionKind::Keyword, it.name(), Signature::of_function(it, 0).meaning.replace('`', ""))
            });
            let items = variables.chain(self.constant_names()).chain(functions).chain(keywords(IN_EXPRESSION));
            return Some(Completions { span, items: items.take(MOST_ITEMS).collect(), is_cut: false });
        }
        let (slot, span) = document.slot(offset)?;
        let typed =
            document.text()[span.start as usize..offset.clamp(span.start, span.end) as usize].trim_start_matches('"');
        let block = self.block_at(span.start);
        let own = |role| block.map(|block| names(document, block, role, Some(span))).unwrap_or_default();
        let measure = block.and_then(|automaton| automaton.measure.as_ref());
        let epsilon = |allowed: bool, meaning| if allowed { keywords(&[("eps", meaning, "")]) } else { Vec::new() };
        let is_defining = document.is_in_definition(offset);
        let parts = match slot {
            Slot::Automaton if is_defining => {
                let own = document.tokens(span).find(|it| it.role == Role::Definition).map(|it| document.name(it));
                let mut others = self.automaton_names();
                others.retain(|it| own.as_ref().is_none_or(|own| it.label != notation::automaton_name(own)));
                vec![others, operators()]
            }
            Slot::Letter if is_defining => vec![self.pattern_letters(span), epsilon(true, "No letter")],
            Slot::Statement if block.is_some() => vec![own(Role::State), keywords(IN_BLOCK)],
            Slot::Statement => vec![keywords(TOP_LEVEL)],
            Slot::State => vec![own(Role::State)],
            Slot::Letter => vec![own(Role::Letter)],
            Slot::Input => vec![own(Role::Letter), epsilon(measure.is_some_and(|it| it.allows_epsilon()), "No letter")],
            Slot::LetterOf(name) => vec![letters(self.scope.find(&name)?)],
            Slot::Weight => vec![own(Role::Weight), epsilon(measure?.has_outputs(), "No output")],
            Slot::Value => vec![keywords(&[("undefined", "The word is rejected", "")]), self.constant_names()],
            Slot::Measure => vec![phrases(CompletionKind::Measure, MEASURES)],
            Slot::Combination => vec![keywords(&[("max", "The greatest value", ""), ("min", "The least value", "")])],
            Slot::Claim | Slot::Automaton | Slot::Verb if follows_show(document, span.start).is_some() => {
                let is_first = follows_show(document, span.start) == Some("");
                let names = (slot != Slot::Verb).then(|| self.automaton_names())?;
                vec![names, if is_first { keywords(SHOWN) } else { Vec::new() }]
            }
            Slot::Claim => vec![self.automaton_names(), keywords(CLAIMS), self.constant_names()],
            Slot::Automaton => vec![self.automaton_names(), self.constant_names()],
            Slot::Verb => match Document::parse(line_before(document, span.start)).asserts() {
                [] => vec![keywords(VERBS)],
                [whole, ..] => vec![matches!(whole.predicate, Predicate::Equals(_)).then(|| keywords(TOLERANCE))?],
            },
            Slot::Property => {
                let properties = Property::ALL.iter().map(|it| item(CompletionKind::Keyword, it.keyword(), ""));
                vec![properties.collect(), keywords(&[("not", "", "")])]
            }
            Slot::Path => return Some(self.paths(span, typed)),
        };
        let mut items: Vec<_> = parts.into_iter().flatten().collect();
        let is_cut = items.len() > MOST_ITEMS;
        items.retain(|item| !is_cut || item.label.trim_start_matches('"').starts_with(typed));
        items.truncate(MOST_ITEMS);
        Some(Completions { span, items, is_cut })
    }

    /// The completions in an `import` line, such as `as`, `with` and the options. Paths are left to `paths`.
    fn import_completions(&self, offset: u32) -> Option<Completions> {
        let document = self.document();
        let tokens = Vec::from_iter(document.tokens(Span::at(offset)).filter(|_| document.is_wfa()));
        let written = |token: &Token| document.text()[token.span.range()].to_ascii_lowercase();
        let (before, rest) = tokens.split_at(tokens.partition_point(|token| token.span.end < offset));
        let typed = rest.first().filter(|token| token.span.start <= offset);
        let ([first, .., last], false) =
            (before, typed.is_some_and(|it| matches!(it.role, Role::Path | Role::Comment)))
        else {
            return None;
        };
        let span = typed.map_or(Span::at(offset), |token| token.span);
        let names = |names: &mut dyn Iterator<Item = &'static str>| {
            Vec::from_iter(names.map(|it| item(CompletionKind::Keyword, it, "")))
        };
        let keyword = if last.role == Role::Keyword { written(last) } else { String::new() };
        let items = match keyword.as_str() {
            _ if first.role != Role::Keyword || written(first) != "import" => return None,
            "as" | "isymbols" | "osymbols" => return None,
            "from" => names(&mut Format::names_after_from()),
            "labels" => names(&mut Labels::NAMED.iter().map(|(name, _)| *name)),
            "measure" => phrases(CompletionKind::Measure, MEASURES),
            _ if keyword == "with" || line_before(document, span.start).trim_end().ends_with(',') => {
                keywords(IMPORT_OPTIONS)
            }
            _ if before.len() == 2 => keywords(AFTER_PATH),
            _ if last.role == Role::Definition => keywords(&AFTER_PATH[1..]),
            _ => return None,
        };
        Some(Completions { span, items, is_cut: false })
    }

    /// The automaton that a statement at `offset` would belong to, even if its block has no closing brace yet.
    fn block_at(&self, offset: u32) -> Option<&Automaton> {
        let automaton = self.document().automata().iter().rfind(|it| it.header.end <= offset)?;
        let last_line = &self.document().text()[line_at(self.document().text(), automaton.block.end).range()];
        let is_closed =
            last_line.trim_start().starts_with('}') || self.document().is_in_definition(automaton.header.start);
        (offset <= automaton.block.end || !is_closed).then_some(automaton)
    }

    /// The letters to offer in a pattern: those of all this file's automata, except for the token at `typing`.
    fn pattern_letters(&self, typing: Span) -> Vec<Completion> {
        let (document, mut seen) = (self.document(), FxHashSet::default());
        let tokens = document.automata().iter().flat_map(|automaton| document.members(automaton, Role::Letter));
        let names =
            tokens.filter(|it| it.span != typing).map(|it| document.name(it)).filter(|it| seen.insert(it.clone()));
        names.map(|name| item(CompletionKind::Letter, notation::pattern_name(&name), "letter")).collect()
    }

    fn constant_names(&self) -> Vec<Completion> {
        let constants = self.document().visible_constants();
        let mut names = Vec::from_iter(constants.names());
        names.sort_unstable();
        let detail = |name| {
            constants.value(name).map_or("constant".into(), |value| format!("= {}", crate::wording::elided(&value, 40)))
        };
        names.into_iter().map(|name| item(CompletionKind::State, name, detail(name))).collect()
    }

    fn automaton_names(&self) -> Vec<Completion> {
        let named = self.scope.automata.iter().filter(|it| !it.name.is_empty());
        let measure = |automaton: &Automaton| automaton.measure.as_ref().map(ToString::to_string).unwrap_or_default();
        named
            .map(|it| item(CompletionKind::Automaton, notation::automaton_name(&it.name), measure(it.automaton())))
            .collect()
    }

    /// The files and subfolders in the folder that `typed` names. An item replaces only the last part of the path.
    fn paths(&self, word: Span, typed: &str) -> Completions {
        let written = &self.document().text()[word.range()];
        let is_quoted = written.starts_with('"');
        let folder = &typed[..typed.rfind('/').filter(|_| is_quoted).map_or(0, |slash| slash + 1)];
        let entries = self.host().list(&self.path().with_file_name("").join(folder)).into_iter();
        let is_table = line_before(self.document(), word.start).trim_end().to_ascii_lowercase().ends_with("symbols");
        let offer = |path: std::path::PathBuf| {
            let name = files::accents::composed(path.file_name()?.to_str().filter(|it| !it.starts_with('.'))?);
            let is_automaton = files::format_by_name(&path).is_some() || files::is_binary_by_name(&path);
            let may_fit = match is_table {
                true => files::is_symbol_table(&path) || (name.ends_with(".txt") && !is_automaton),
                false => is_automaton || name.ends_with(".txt"),
            };
            let (kind, name) = if self.host().entry(&path) == Some(Entry::Folder) {
                (CompletionKind::Folder, name + "/")
            } else {
                (CompletionKind::File, name)
            };
            let is_wanted = kind == CompletionKind::Folder || (may_fit && self.host().identity(&path) != self.path());
            let quoted = notation::quoted(&name);
            is_wanted.then(|| item(kind, if is_quoted { &quoted[1..quoted.len() - 1] } else { &quoted }, ""))
        };
        let mut items: Vec<_> = entries.filter_map(offer).take(MOST_ITEMS).collect();
        items.sort_by(|left, right| left.label.cmp(&right.label));
        let start = word.start + (usize::from(is_quoted) + folder.len()) as u32;
        let end = word.end - u32::from(is_quoted && written.len() > 1 && written.ends_with('"'));
        Completions { span: Span::new(start, end.max(start)), items, is_cut: false }
    }
}

fn operators() -> Vec<Completion> {
    let offer =
        |operator: Operator| item(CompletionKind::Keyword, operator.keyword(), Signature::of(&operator, 0).meaning);
    Operator::all().map(offer).chain([item(CompletionKind::Keyword, "pattern", PATTERN.replace('`', ""))]).collect()
}

/// The letters of an automaton. Those of a family or a derived automaton are known only once it is
/// built. Until then, the letters written in its definition are offered.
fn letters(binding: &Binding) -> Vec<Completion> {
    match binding.machine().and_then(|it| it.shown()).filter(|_| binding.automaton().model.is_none()) {
        Some(model) => {
            model.letters().iter().map(|it| item(CompletionKind::Letter, notation::shown(it), "letter")).collect()
        }
        None => names(&binding.file.document, binding.automaton(), Role::Letter, None),
    }
}

fn line_before(document: &Document, offset: u32) -> &str {
    &document.text()[line_at(document.text(), offset).start as usize..offset as usize]
}

/// The text between the keyword `show` and `offset`, if the line starts with `show`.
fn follows_show(document: &Document, offset: u32) -> Option<&str> {
    let (keyword, rest) = line_before(document, offset).trim_start().split_once([' ', '\t'])?;
    keyword.eq_ignore_ascii_case("show").then(|| rest.trim())
}

/// The names that have `role` in `automaton`, in the order of the text, except for the token at `typing`.
fn names(document: &Document, automaton: &Automaton, role: Role, typing: Option<Span>) -> Vec<Completion> {
    let (kind, detail) = match role {
        Role::State => (CompletionKind::State, "state"),
        Role::Letter => (CompletionKind::Letter, "letter"),
        _ => (CompletionKind::Letter, "output"),
    };
    let offer = |name: &str| item(kind, notation::name(name), detail);
    if let (Some(model), false) = (&automaton.model, document.is_wfa()) {
        return model.letters().iter().map(offer).collect();
    }
    let mut seen = FxHashSet::default();
    let tokens = document.members(automaton, role).filter(|token| Some(token.span) != typing);
    tokens.map(|token| document.name(token)).filter(|name| seen.insert(name.clone())).map(|name| offer(&name)).collect()
}
