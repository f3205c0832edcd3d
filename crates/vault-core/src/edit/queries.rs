//! Rewrites the names in bases and in the sources of Dataview's queries, and no other byte of them.

use rustc_hash::FxHashMap;

use super::retarget::escaped;
use super::{Draft, Meaning, Replacement, spliced};
use crate::Result;
use crate::base::keyed::Keyed;
use crate::base::order::Order;
use crate::base::parallel;
use crate::base::text::lines::Locator;
use crate::base::text::path::is_base;
use crate::base::yaml::outline::{Scalar, Style};
use crate::base::yaml::{self, Budget, restyled};
use crate::bases::{Mention, Query, Written};
use crate::note::{Document, Format, Place};
use crate::vault::Note;

const MOST_DOUBTS: usize = 3;
/// If a file's queries cannot all be rewritten, so many are tried one at a time.
const MOST_RETRIED: usize = 50;

/// What is to become of a name in a query.
pub(crate) enum Verdict {
    Keep,
    Write(String),
    /// Why it may no longer mean what it did.
    Doubt(String),
}

/// Judges a mention in the file at a path.
pub(crate) type Judge<'j> = &'j (dyn Fn(&str, &Mention<'_>) -> Verdict + Sync);

#[derive(Default)]
struct Rewrite {
    edits: Vec<Replacement>,
    doubts: Vec<String>,
}

impl Draft {
    /// Makes the changes that `judge` asks for, and lists as skipped what is in doubt. Returns how many names it has
    /// rewritten, or `None` if no query is concerned.
    pub(crate) fn rewrite_queries(&mut self, judge: Judge<'_>) -> Result<Option<usize>> {
        let files: Vec<_> = self.vault().visible_files().filter(|file| !file.is_record()).collect();
        let mut found: Vec<_> =
            parallel::map(&files, |file| Some((file.path().to_owned(), rewrite(*file, judge)?)))
                .into_iter()
                .flatten()
                .collect();
        let mut count = (!found.is_empty()).then_some(0);
        for (path, Rewrite { edits, doubts }) in &mut found {
            let made = edits.len();
            match self.vault().prepare(path, std::mem::take(edits), Meaning::Bytes) {
                Ok(prepared) => {
                    self.accept(prepared)?;
                    count = count.map(|count| count + made);
                }
                Err(error) => doubts.push(error.to_string()),
            }
            if !doubts.is_empty() {
                let reason = format!("check the query in `{path}`: {}", doubts.join("; "));
                self.skip(path, self.vault().config().secrets.redact(&reason));
            }
        }
        Ok(count)
    }
}

/// `None` if nothing in the file is concerned.
fn rewrite(file: Note<'_>, judge: Judge<'_>) -> Option<Rewrite> {
    let queries = file.queries();
    if let Some(cause) = is_base(file.path()).then(|| file.try_document().err()).flatten() {
        return Some(Rewrite { doubts: vec![format!("it cannot be read: {cause}")], ..Rewrite::default() });
    }
    let document = queries.first().map(|_| file.document())?;
    let (mut rewrite, locator) = (Rewrite::default(), Locator::new(&document.text));
    let mut attempts = Vec::new();
    for (number, query) in queries.iter().enumerate() {
        let mut renames = Vec::new();
        for mention in query.mentions() {
            match judge(file.path(), &mention) {
                Verdict::Write(new) if new != mention.name => renames.push((mention, new)),
                Verdict::Doubt(cause) if rewrite.doubts.len() < MOST_DOUBTS => {
                    rewrite
                        .doubts
                        .push(format!("on line {}, {cause}", locator.line(query.place(&mention).start)));
                }
                _ => {}
            }
        }
        attempts.extend((!renames.is_empty()).then_some(Attempt { number, query, renames }));
    }
    let reread = |edits: &[Replacement]| {
        spliced(&document.text, edits)
            .map(|text| Query::all_in(file.path(), &document.with_text(text)))
            .unwrap_or_default()
    };
    rewrite.edits = attempts.iter().flat_map(|attempt| attempt.edits(document)).collect();
    let after = if attempts.is_empty() { Vec::new() } else { reread(&rewrite.edits) };
    if attempts.iter().any(|attempt| !attempt.has_worked(&after)) {
        rewrite.edits.clear();
        let is_few = attempts.len() <= MOST_RETRIED;
        for mut attempt in attempts {
            let works =
                |attempt: &Attempt<'_>| is_few && attempt.has_worked(&reread(&attempt.edits(document)));
            if !works(&attempt) {
                // The new name may have a width or a heading already, and a key cannot be there twice.
                attempt.renames.retain(|(mention, _)| {
                    !mention
                        .holder
                        .and_then(|holder| holder.scalar.as_ref())
                        .is_some_and(|scalar| scalar.is_key)
                });
            }
            match works(&attempt) {
                true => rewrite.edits.extend(attempt.edits(document)),
                false if rewrite.doubts.len() < MOST_DOUBTS => {
                    let line = locator.line(attempt.query.source.span.start);
                    rewrite.doubts.push(format!("the one from line {line} cannot hold the new name"));
                }
                false => {}
            }
        }
    }
    (!rewrite.edits.is_empty() || !rewrite.doubts.is_empty()).then_some(rewrite)
}

/// The names that are to change in one of a file's queries.
struct Attempt<'q> {
    number: usize,
    query: &'q Query,
    renames: Vec<(Mention<'q>, String)>,
}

impl Attempt<'_> {
    /// In order, and placed in the file.
    fn edits(&self, document: &Document) -> Vec<Replacement> {
        let change = |(mention, new): &(Mention<'_>, String)| {
            Replacement::new(mention.span.clone(), mention.respelled(new))
        };
        let changes = self.renames.iter().map(|rename| (rename.0.holder, change(rename))).collect();
        let mut edits = in_source(&self.query.source.text, changes);
        for edit in &mut edits {
            edit.span = self.query.source.outer(&edit.span);
            if document.format == Format::Canvas {
                edit.text = escaped(Place::Canvas, &edit.text);
            }
        }
        edits.order_by_key(|edit| edit.span.start);
        edits
    }

    /// Whether the query, among those of the edited file, has the new names and all of its others.
    fn has_worked(&self, after: &[Query]) -> bool {
        let place = |mention: &Mention<'_>| {
            (mention.holder.map(std::ptr::from_ref), mention.span.start, mention.named)
        };
        let new: FxHashMap<_, _> = self.renames.iter().map(|(mention, new)| (place(mention), new)).collect();
        let certain = |query| Query::mentions(query).into_iter().filter(|mention| mention.named.is_certain());
        let wanted = certain(self.query).map(|mention| {
            (mention.named, new.get(&place(&mention)).map_or(mention.name, |new| (*new).clone()))
        });
        after
            .get(self.number)
            .is_some_and(|query| certain(query).map(|mention| (mention.named, mention.name)).eq(wanted))
    }
}

/// The edits of a query's source that make `changes`, each of which is to a string there or to the source itself.
fn in_source(source: &str, changes: Vec<(Option<&Written>, Replacement)>) -> Vec<Replacement> {
    let (mut edits, mut by_string) = (Vec::new(), Keyed::new());
    for (holder, change) in changes {
        match holder.map(|holder| (holder, holder.scalar.as_ref())) {
            None => edits.push(change),
            Some((holder, Some(scalar))) => {
                by_string.at_or(scalar.span.start, || (holder, scalar, Vec::new())).2.push(change)
            }
            // It is spelled at its anchor.
            Some((_, None)) => {}
        }
    }
    for (holder, scalar, mut changes) in by_string.into_values() {
        changes.order_by_key(|change| change.span.start);
        edits.extend(in_string(source, holder, scalar, &changes).unwrap_or_default());
    }
    edits
}

fn in_string(
    source: &str,
    holder: &Written,
    scalar: &Scalar,
    changes: &[Replacement],
) -> Option<Vec<Replacement>> {
    let value = spliced(&holder.value, changes)?;
    let is_in_brackets = scalar.brackets > 0;
    let stays_plain = || {
        let (open, close) = if is_in_brackets { ("[", "]") } else { ("- ", "") };
        yaml::parse(&format!("{open}{value}{close}"), Budget::default())
            .is_ok_and(|read| read == serde_json::json!([value]))
    };
    if scalar.style == Style::Plain && !stays_plain() {
        return Some(vec![Replacement::new(
            scalar.span.clone(),
            restyled(&value, Style::SingleQuoted, is_in_brackets),
        )]);
    }
    let place = holder.placed(source)?;
    let edit = |change: &Replacement| {
        Replacement::new(place.outer(&change.span), escaped(Place::Property(scalar.style), &change.text))
    };
    Some(changes.iter().map(edit).collect())
}
