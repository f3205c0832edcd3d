//! Renames a heading, a tag or a property across the vault.

mod heading;
mod property;
mod tag;

pub use heading::RenameHeading;
pub use property::RenameProperty;
pub use tag::RenameTag;

use crate::base::parallel;
use crate::edit::{Draft, Meaning, Replacement};
use crate::rules::{Category, Rule};
use crate::vault::Note;
use crate::{Result, Vault};

/// Makes the edits that `edits_of` gives for each note that it concerns, and skips those that cannot be made.
/// `None` if it concerns none. `what` is renamed, such as "tags".
fn in_every_note(
    vault: &Vault,
    what: &str,
    meaning: Meaning,
    edits_of: &(dyn Fn(Note<'_>) -> Option<Result<Vec<Replacement>>> + Sync),
) -> Result<Option<Draft>> {
    let notes: Vec<_> = vault.notes().collect();
    let prepared = parallel::map(&notes, |note| {
        Some(edits_of(*note)?.and_then(|edits| vault.prepare(note.path(), edits, meaning)))
    });
    if prepared.iter().all(Option::is_none) {
        return Ok(None);
    }
    let (mut draft, mut paths) = (Draft::new(vault), Vec::new());
    draft.skip_unread(what);
    for (note, prepared) in notes.iter().zip(prepared) {
        match prepared {
            Some(Ok(prepared)) => {
                draft.accept(prepared)?;
                paths.push(note.path().to_owned());
            }
            Some(Err(error)) => draft.skip(note.path(), error),
            None => {}
        }
    }
    // The guard has seen to the links, and those rules would parse each body again.
    draft.review_by(vault, &paths, |rule: &Rule| !rule.is_in(Category::Links))?;
    Ok(Some(draft))
}
