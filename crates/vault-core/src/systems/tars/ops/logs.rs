//! Where a day's note and its changelog are.

use jiff::civil::Date;

use crate::Vault;
use crate::base::text::date::{exact_day, year_month};
use crate::base::text::path;

pub(super) const CHANGELOG: &str = "_system/changelog";

/// In its month's folder, once TARS has filed it there.
pub(super) fn daily_note(vault: &Vault, day: Date) -> String {
    let (loose, filed) = (format!("journal/{day}.md"), format!("journal/{}/{day}.md", year_month(day)));
    if vault.is_file(&filed) && !vault.is_file(&loose) { filed } else { loose }
}

/// The file to append to, if `file` names a daily note or a changelog. It need not exist.
pub(super) fn log_at(vault: &Vault, file: &str) -> Option<String> {
    let day = exact_day(path::stem(file))?;
    match path::parent(file) {
        "journal" => Some(daily_note(vault, day)),
        CHANGELOG => Some(file.to_owned()),
        _ => None,
    }
}
