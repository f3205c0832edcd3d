//! Rewrites the names in bases and in the sources of Dataview's queries, and no other byte of them.

use super::retarget::escaped;
use super::{Draft, Meaning, Replacement, spliced};
use crate::Result;
use crate::base::keyed::Keyed;
use crate::base::order::Order;
use crate::base::parallel;
use crate::base::text::lines::Locator;
use crate::base::yaml::outline::{Scalar, Style};
use crate::base::yaml::{self, Budget, restyled};
use crate::bases::{Mention, Named, Query, Written, is_base};
use crate::note::{Document, Format, Place};
use crate::vault::Note;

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
    const MOST_DOUBTS: usize = 3;
    let queries = file.queries();
    if let Some(cause) = is_base(file.path()).then(|| file.try_document().err()).flatten() {
        return Some(Rewrite { doubts: vec![format!("it cannot be read: {cause}")], ..Rewrite::default() });
    }
    let document = queries.first().map(|_| file.document())?;
    let (mut rewrite, mut wanted, locator) = (Rewrite::default(), Vec::new(), Locator::new(&document.text));
    for query in &queries {
        let mut changes = Vec::new();
        for mention in query.mentions() {
            let mut name = mention.name.clone();
            match judge(file.path(), &mention) {
                Verdict::Write(new) if new != name => {
                    changes.push((
                        mention.holder,
                        Replacement::new(mention.span.clone(), mention.respelled(&new)),
                    ));
                    name = new;
                }
                Verdict::Doubt(cause) if rewrite.doubts.len() < MOST_DOUBTS => {
                    rewrite
                        .doubts
                        .push(format!("on line {}, {cause}", locator.line(query.place(&mention).start)));
                }
                _ => {}
            }
            wanted.extend(mention.named.is_certain().then_some((mention.named, name)));
        }
        for edit in in_source(&query.source.text, changes) {
            let text = if document.format == Format::Canvas {
                escaped(Place::Canvas, &edit.text)
            } else {
                edit.text
            };
            rewrite.edits.push(Replacement::new(query.source.outer(&edit.span), text));
        }
    }
    rewrite.edits.order_by_key(|edit| edit.span.start);
    let is_concerned = names(&queries) != wanted;
    if is_concerned && !reads_back(file.path(), document, &rewrite.edits, &wanted) {
        rewrite.edits.clear();
        rewrite.doubts.push("it cannot be rewritten so that it names the same things".into());
    }
    (is_concerned || !rewrite.doubts.is_empty()).then_some(rewrite)
}

fn names(queries: &[Query]) -> Vec<(Named, String)> {
    let mentions = queries.iter().flat_map(Query::mentions).filter(|mention| mention.named.is_certain());
    mentions.map(|mention| (mention.named, mention.name)).collect()
}

fn reads_back(path: &str, document: &Document, edits: &[Replacement], wanted: &[(Named, String)]) -> bool {
    spliced(&document.text, edits)
        .is_some_and(|text| names(&Query::all_in(path, &document.with_text(text))) == wanted)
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
