//! The editor's features for constants and variables: where they are defined and used, and what a constant comes to.

use std::sync::Arc;

use wfa_syntax::{Constants, Mention, MentionKind, Span, line_at};

use super::annotations::Hint;
use crate::analysis::Analysis;
use crate::source::{Place, SourceFile};
use crate::wording;

/// The most characters of a value in an inlay hint, and in a hover or a tooltip.
const LONGEST_VALUE: (usize, usize) = (60, 1000);

impl Analysis {
    /// A hint with the value of each `const` line within `span`, unless the line spells that value itself.
    pub fn constant_hints(&self, span: Span) -> Vec<Hint> {
        let document = self.document();
        let hints = document.constants().iter().filter(|it| it.span.meets(span)).filter_map(|constant| {
            let (name, written) = (&constant.name.text, &document.text()[constant.expression.range()]);
            let value = document.visible_constants().value(name).filter(|value| value != written)?;
            let (label, whole) = (wording::elided(&value, LONGEST_VALUE.0), wording::elided(&value, LONGEST_VALUE.1));
            Some(Hint { offset: constant.span.end, label: format!("= {label}"), tooltip: format!("{name} = {whole}") })
        });
        hints.collect()
    }

    pub(super) fn mention_at(&self, offset: u32) -> Option<Mention> {
        self.document().mentions(Span::at(offset)).first().copied()
    }

    /// The Markdown for a hover on `mention`, if that names a constant with a value.
    pub(super) fn about_constant(&self, mention: Mention) -> Option<String> {
        let name = self.document().name_at(mention.span);
        let value =
            self.document().visible_constants().value(&name).filter(|_| mention.kind == MentionKind::Constant)?;
        Some(format!("`{name} = {}`", wording::elided(&value, LONGEST_VALUE.1)))
    }

    /// Where the constant or the variable of `mention` gets its value. `None` if several imports declare the constant.
    pub(super) fn binding_of(&self, mention: Mention) -> Option<Place> {
        if let MentionKind::Variable(span) = mention.kind {
            return Some(self.file.place(span));
        }
        let name = self.document().name_at(mention.span);
        let home = self.home_of(&name)?;
        Some(home.place(declaration(home, &name)?))
    }

    /// The one file whose `const` line gives `name` its value here.
    fn home_of(&self, name: &str) -> Option<&Arc<SourceFile>> {
        if declaration(&self.file, name).is_some() {
            return Some(&self.file);
        }
        let mut homes = self.scope.files.iter().filter(|file| declaration(file, name).is_some());
        homes.next().filter(|first| homes.all(|other| other.path == first.path))
    }

    /// The files in which the name of `mention` may stand for the same constant or variable.
    fn files_sharing<'a>(&'a self, mention: Mention, others: &'a [Arc<Self>]) -> Vec<&'a Arc<SourceFile>> {
        let name = self.document().name_at(mention.span);
        let Some(home) = self.home_of(&name).filter(|_| mention.kind == MentionKind::Constant) else {
            return vec![&self.file];
        };
        let mut files = vec![home];
        for user in self.files(others).filter(|it| it.home_of(&name).is_some_and(|it| it.path == home.path)) {
            // The files between an importer and the constant's own file see the constant too.
            let sees = |file: &&Arc<SourceFile>| {
                user.file.path != home.path && file.document.visible_constants().names().any(|it| it == name)
            };
            files.extend(user.scope.files.iter().filter(sees).chain([&user.file]));
        }
        files.sort_by(|left, right| left.path.cmp(&right.path));
        files.dedup_by(|left, right| left.path == right.path);
        files
    }

    /// Every occurrence of the constant or the variable of `mention`.
    pub(super) fn occurrences(&self, mention: Mention, others: &[Arc<Self>]) -> Vec<Place> {
        let (name, mut places) = (self.document().name_at(mention.span), Vec::new());
        for file in self.files_sharing(mention, others) {
            let all = file.document.mentions(file.document.span()).iter();
            places.extend(
                all.filter(|it| it.kind == mention.kind && file.document.name_at(it.span) == name)
                    .map(|it| file.place(it.span)),
            );
        }
        places
    }

    /// Whether calling the constant or the variable of `mention` by the name `new` could change what a name stands for.
    pub(super) fn is_name_taken(&self, mention: Mention, new: &str, others: &[Arc<Self>]) -> bool {
        let is_taken = |file: &&Arc<SourceFile>| {
            let document = &file.document;
            let reach = if mention.kind == MentionKind::Constant {
                document.span()
            } else {
                line_at(document.text(), mention.span.start)
            };
            document.visible_constants().names().any(|it| it == new)
                || document.mentions(reach).iter().any(|it| document.name_at(it.span) == new)
        };
        let is_automaton =
            mention.kind == MentionKind::Constant && self.files(others).any(|it| it.scope.find(new).is_some());
        self.document().name_at(mention.span) != new
            && (is_automaton || self.files_sharing(mention, others).iter().any(is_taken))
    }
}

/// Whether an expression can have `name` for a constant or a variable.
pub(super) fn is_identifier(name: &str) -> bool {
    let mut constants = Constants::default();
    name != "_" && constants.assign(&format!("{name}=0")).is_ok() && constants.names().eq([name])
}

fn declaration(file: &SourceFile, name: &str) -> Option<Span> {
    file.document.constants().iter().find(|it| it.name.text == name).map(|it| it.name.span)
}
