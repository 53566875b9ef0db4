//! Go to definition, references and rename, across files. All three work on tokens and not on models, so errors in the
//! text do not stop them.

use std::sync::Arc;

use wfa_syntax::{Document, Role, Span, Token, line_at, notation};

use crate::analysis::Analysis;
use crate::source::{Binding, Place, imported_path};

#[derive(Debug, thiserror::Error)]
enum RenameError {
    #[error("Only states, letters, outputs, automata, constants and variables can be renamed.")]
    NoName,
    #[error("This automaton is named after its file. Import it with `as` to give it another name.")]
    NamedAfterFile,
    #[error("Names in another tool's file are not changed. Convert it to .wfa first.")]
    Foreign,
    #[error("An assertion or a definition joins this with an automaton from another tool's file.")]
    SharedWithForeign,
    #[error("This constant has no `const` line, or has one in each of several imports.")]
    NoOneConstant,
    #[error(
        "A constant's or a variable's name has letters, digits and `_`, does not start with a digit, and is no keyword."
    )]
    NoIdentifier,
    #[error("This name also stands with its arguments inside double quotes, where it would not be renamed.")]
    AlsoQuoted,
    #[error("A name cannot be empty.")]
    Empty,
    #[error("The name `{0}` is in use already.")]
    Taken(String),
}

/// What a token names.
enum Named {
    Automaton(Binding),
    /// A state, a letter or an output of an automaton.
    Member {
        owner: Binding,
        role: Role,
        name: String,
    },
}

impl Analysis {
    /// The place that defines the name at `offset`. For a state, that is the first transition that leaves the state.
    pub fn definition(&self, offset: u32) -> Option<Place> {
        if let Some(mention) = self.mention_at(offset) {
            return self.binding_of(mention);
        }
        let token = self.document().token_at(offset)?;
        if token.role == Role::Path {
            let mut tables = self.document().import_options().iter().flat_map(|it| it.tables.iter().flatten());
            if let Some(table) = tables.find(|table| table.span == token.span) {
                let path = self.host().identity(&imported_path(self.path(), table));
                // The place is the start of the file, so the table's text need not be read.
                return self.host().entry(&path).map(|_| Place {
                    path: path.into(),
                    text: "".into(),
                    span: Span::at(0),
                });
            }
            let import = self.document().imports().iter().position(|import| import.path.span == token.span)?;
            return Some(self.scope.targets[import].as_ref()?.place(Span::at(0)));
        }
        let (owner, role, name) = match self.named(token)? {
            Named::Automaton(it) => return Some(it.file.place(it.automaton().name_span)),
            Named::Member { owner, role, name } => (owner, role, name),
        };
        // A derived automaton takes its letters from its parts, so the definition is sought in the parts too.
        let parts = if owner.automaton().definition().is_some() { self.sharers(&owner, role, &[]) } else { Vec::new() };
        let (owner, role) =
            parts.into_iter().find(|(it, role)| !members(it, *role, &name).is_empty()).unwrap_or((owner, role));
        let (uses, text) = (members(&owner, role, &name), owner.file.document.text());
        let defines = |span: &&Span| {
            let before = text[line_at(text, span.start).start as usize..span.start as usize].trim_start();
            if role == Role::State { before.is_empty() } else { before.to_ascii_lowercase().starts_with("alphabet ") }
        };
        Some(owner.file.place(*uses.iter().find(defines).or(uses.first())?))
    }

    /// Every occurrence of the name at `offset`: in this file, in the files that it imports, and in `others`.
    pub fn references(&self, offset: u32, others: &[Arc<Self>]) -> Vec<Place> {
        if let Some(mention) = self.mention_at(offset) {
            return self.occurrences(mention, others);
        }
        let named = self.document().token_at(offset).and_then(|token| self.named(token));
        named.map(|named| self.places(&named, others)).unwrap_or_default()
    }

    /// The span and the text of the name at `offset`, or the reason why the name cannot be renamed.
    pub fn renamable(&self, offset: u32) -> Result<(Span, String), String> {
        if let Some(mention) = self.mention_at(offset) {
            self.binding_of(mention).ok_or(RenameError::NoOneConstant.to_string())?;
            return Ok((mention.span, self.document().name_at(mention.span).into()));
        }
        let (token, named) = self.rename_target(offset).map_err(|error| error.to_string())?;
        let (Named::Automaton(Binding { name, .. }) | Named::Member { name, .. }) = named;
        Ok((token.span, name))
    }

    /// Renames the name at `offset` to `typed`. Returns the places to change and the text to write at each, or the
    /// reason why the rename is refused.
    pub fn rename(&self, offset: u32, typed: &str, others: &[Arc<Self>]) -> Result<(Vec<Place>, String), String> {
        self.renaming(offset, typed, others).map_err(|error| error.to_string())
    }

    fn renaming(&self, offset: u32, typed: &str, others: &[Arc<Self>]) -> Result<(Vec<Place>, String), RenameError> {
        if let Some(mention) = self.mention_at(offset) {
            return match typed.trim() {
                _ if self.binding_of(mention).is_none() => Err(RenameError::NoOneConstant),
                new if !super::constants::is_identifier(new) => Err(RenameError::NoIdentifier),
                new if self.is_name_taken(mention, new, others) => Err(RenameError::Taken(new.into())),
                new => Ok((self.occurrences(mention, others), new.into())),
            };
        }
        let (_, named) = self.rename_target(offset)?;
        let new = match (&notation::read_word(typed)[..], typed.trim()) {
            ([only], _) => only.clone(),
            (_, several) => notation::read_word(&notation::quoted(several)).concat(),
        };
        let (is_taken, written) = match &named {
            _ if new.is_empty() => return Err(RenameError::Empty),
            Named::Automaton(it) => {
                let is_taken = |file: &Self| sees(file, it) && file.scope.find(&new).is_some();
                let is_constant =
                    self.files(others).any(|file| file.document().visible_constants().names().any(|it| it == new));
                (new != it.name && (is_constant || self.files(others).any(is_taken)), notation::automaton_name(&new))
            }
            Named::Member { owner, role, name } => {
                let owners = self.sharers(owner, *role, others);
                if owners.iter().any(|(it, role)| !it.file.document.is_wfa() && !members(it, *role, name).is_empty()) {
                    return Err(RenameError::SharedWithForeign);
                }
                let is_quoted = |(it, role): &(Binding, Role)| {
                    it.file.document.members(it.automaton(), *role).any(|token| {
                        it.file.document.name(token).strip_prefix(name).is_some_and(|rest| rest.starts_with('('))
                    })
                };
                if owners.iter().any(|(it, _)| it.automaton().family().is_some()) && owners.iter().any(is_quoted) {
                    return Err(RenameError::AlsoQuoted);
                }
                let in_pattern = owners.iter().any(|(it, _)| {
                    it.automaton().definition().is_some()
                        || it.file.document.is_in_definition(it.automaton().header.start)
                });
                let written = if in_pattern { notation::pattern_name(&new) } else { notation::name(&new) };
                (new != *name && owners.iter().any(|(it, role)| !members(it, *role, &new).is_empty()), written)
            }
        };
        if is_taken {
            return Err(RenameError::Taken(written.into_owned()));
        }
        Ok((self.places(&named, others), written.into_owned()))
    }

    fn rename_target(&self, offset: u32) -> Result<(Token, Named), RenameError> {
        let found = self.document().token_at(offset).and_then(|token| Some((token, self.named(token)?)));
        let (token, named) = found.ok_or(RenameError::NoName)?;
        match &named {
            Named::Automaton(it) if !it.file.document.is_wfa() && it.named_at.path == it.file.path => {
                Err(RenameError::NamedAfterFile)
            }
            Named::Member { owner, .. } if !owner.file.document.is_wfa() => Err(RenameError::Foreign),
            _ => Ok((token, named)),
        }
    }

    fn named(&self, token: Token) -> Option<Named> {
        let (document, name) = (self.document(), self.document().name(token));
        let inside = document.automata().iter().position(|automaton| automaton.block.touches(token.span.start));
        let inside = inside.map(|index| Binding::own(&self.file, index));
        match token.role {
            Role::Definition | Role::Automaton => inside
                .filter(|_| token.role == Role::Definition)
                .or_else(|| self.scope.find(&name).cloned())
                .map(Named::Automaton),
            Role::Weight if !document.is_output(token) => None,
            Role::State | Role::Letter | Role::Weight => {
                let subject = document.tokens(token.span).find(|token| token.role == Role::Automaton);
                let subject = subject.filter(|_| !document.is_in_definition(token.span.start));
                let owner = subject.map_or(inside, |subject| self.scope.find(&document.name(subject)).cloned())?;
                Some(Named::Member { owner, role: token.role, name: name.into() })
            }
            _ => None,
        }
    }

    pub(super) fn files<'a>(&'a self, others: &'a [Arc<Self>]) -> impl Iterator<Item = &'a Self> {
        std::iter::once(self).chain(others.iter().map(Arc::as_ref).filter(|other| other.path() != self.path()))
    }

    fn places(&self, named: &Named, others: &[Arc<Self>]) -> Vec<Place> {
        let mut places = Vec::new();
        match named {
            Named::Automaton(binding) => {
                places.push(binding.named_at.clone());
                for file in self.files(others).filter(|file| sees(file, binding)) {
                    let document = file.document();
                    let defining = document.automata().iter().filter(|it| document.is_in_definition(it.header.start));
                    let tokens = outside(document).chain(defining.flat_map(|it| document.tokens(it.header)));
                    let uses = tokens.filter(|it| it.role == Role::Automaton && document.name(*it) == binding.name);
                    places.extend(uses.map(|token| file.file.place(token.span)));
                }
            }
            Named::Member { owner, role, name } => {
                let owners = self.sharers(owner, *role, others);
                for (owner, role) in &owners {
                    places.extend(members(owner, *role, name).into_iter().map(|span| owner.file.place(span)));
                }
                for file in self.files(others).filter(|_| *role != Role::State) {
                    places.extend(file.asserted(&owners, name).map(|span| file.file.place(span)));
                }
            }
        }
        places.sort_by(|left, right| (&left.path, left.span).cmp(&(&right.path, right.span)));
        places.dedup_by(|left, right| (&left.path, left.span) == (&right.path, right.span));
        places
    }

    /// The places where this file's assertions use `name` for one of `owners`: as a letter in a word, or as an output
    /// in an expected value.
    fn asserted<'a>(&'a self, owners: &'a [(Binding, Role)], name: &'a str) -> impl Iterator<Item = Span> + 'a {
        let (document, mut subject) = (self.document(), None::<&Binding>);
        outside(document).filter_map(move |token| {
            match token.role {
                Role::Automaton => subject = self.scope.find(&document.name(token)),
                Role::Keyword
                    if document.text()
                        [line_at(document.text(), token.span.start).start as usize..token.span.start as usize]
                        .trim()
                        .is_empty() =>
                {
                    subject = None
                }
                Role::State => subject = None,
                _ => {}
            }
            let subject = subject
                .filter(|it| owners.iter().any(|(owner, role)| *role == token.role && owner.is_same_automaton(it)))?;
            // The last part of a `(word, sum)` value is its number, which must not be taken for an output of that name.
            let is_number = subject.automaton().measure.as_ref().is_some_and(|it| it.neutral().number().is_some())
                && document.text()[token.span.end as usize..].trim_start().starts_with(')');
            (!(token.role == Role::Weight && is_number) && document.name(token) == name).then_some(token.span)
        })
    }
}

/// Whether `binding.name` refers in `file` to this very binding, that is, to a name given at `binding.named_at`.
fn sees(file: &Analysis, binding: &Binding) -> bool {
    let (known, named_at) = (file.scope.find(&binding.name), &binding.named_at);
    known.is_some_and(|known| known.named_at.path == named_at.path && known.named_at.span == named_at.span)
}

fn members(owner: &Binding, role: Role, name: &str) -> Vec<Span> {
    let document = &owner.file.document;
    let tokens = document.members(owner.automaton(), role);
    tokens.filter(|&token| document.name(token) == name).map(|token| token.span).collect()
}

/// The tokens of a `.wfa` text that lie outside all its automata.
fn outside(document: &Document) -> impl Iterator<Item = Token> + '_ {
    let blocks = || document.automata().iter().map(|automaton| automaton.block);
    let starts = [0].into_iter().chain(blocks().map(|block| block.end));
    let gaps = starts.zip(blocks().map(|block| block.start).chain([document.span().end])).filter(|_| document.is_wfa());
    gaps.flat_map(|(start, end)| {
        document.tokens(Span::new(start, end)).filter(move |token| start <= token.span.start && token.span.end <= end)
    })
}
