//! The pieces that a list of found notes is written from.

use vault_core::ops::RankingMethod;

use super::{FAINT, Page, STRONG, count};
use crate::session::Session;

/// Lines below a ranked result line up with its path.
pub(crate) const UNDER: &str = "       ";

/// A ranked result's first line.
pub(crate) fn write_ranked(page: &mut Page, score: f64, path: &str, title: &str) {
    page.styled(FAINT, format!("{score:>5.2}  ")).styled(STRONG, path);
    if !path.contains(title) {
        page.text("  ").text(title);
    }
    page.end_line();
}

/// `method` is that of a ranking that can use a model.
pub(crate) fn write_total(
    page: &mut Page,
    shown: usize,
    total: usize,
    noun: &str,
    method: Option<RankingMethod>,
) {
    let by = method.map(|method| format!(", {}", by(method))).unwrap_or_default();
    let line = if shown < total {
        format!("{shown} of {}{by}; see --limit", count(total, noun))
    } else {
        count(total, noun) + &by
    };
    page.styled(FAINT, line).end_line();
}

pub(crate) fn by(method: RankingMethod) -> &'static str {
    if method == RankingMethod::Hybrid { "by keywords and meaning" } else { "by keywords" }
}

/// On standard error, so that they stay out of a pipe. JSON carries its own.
pub(crate) fn warn(session: &Session, notices: &[String]) {
    if !session.json {
        Page::new().notices(notices).eprint();
    }
}
