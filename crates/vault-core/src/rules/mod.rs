//! The runner, and the rules that suit every layout. Each rule has a file, with its manual page and its tests.
//!
//! To add one, write its file and list it below. A system lists its own rules in the same way.

pub(crate) mod finding;
mod rule;
mod run;
mod silence;

pub(crate) use finding::Finding;
pub(crate) use rule::{Category, Checker, Rule, Scope};
pub(crate) use run::{Selection, diagnose};

use crate::base::text::fuzzy;
use crate::{ErrorKind, Result, systems};

/// Declares each rule's module, and `RULES`, which lists them.
macro_rules! list {
    ($($module:ident,)*) => {
        $(pub(crate) mod $module;)*

        pub(crate) static RULES: &[&$crate::rules::Rule] = &[$(&$module::RULE,)*];
    };
}
pub(crate) use list;

// Findings at the same place are reported in this order.
list! {
    broken_link,
    broken_heading,
    broken_view,
    invalid_base,
    unmatched_name,
    broken_block,
    ambiguous_link,
    malformed_link,
    split_link,
    inexact_link,
    unpublished_link,
    broken_include,
    broken_navigation,
    outside_link,
    self_link,
    unreadable_file,
    legacy_encoding,
    invalid_settings,
    invalid_frontmatter,
    misplaced_frontmatter,
    truncated_value,
    unquoted_link,
    misread_property,
    invalid_date,
    missing_frontmatter,
    missing_field,
    invalid_value,
    unknown_field,
    file_name,
    unportable_name,
    secret,
    conflict_marker,
    unchecked_link,
    undefined_footnote,
    empty_note,
    orphan,
    isolated_note,
    unused_attachment,
    duplicate_alias,
    duplicate_id,
    duplicate_name,
    duplicate_content,
    description_length,
    description_restates_title,
    description_format,
    vague_title,
    missing_topics,
    topics_format,
    link_without_context,
    unnamed_relation,
    sparse_links,
    not_in_map,
    map_coverage,
    map_size,
    map_without_context,
    inbox_backlog,
    stale_note,
    size_limit,
}

/// The rule called `name`, general or a system's.
pub(crate) fn named(name: &str) -> Result<&'static Rule> {
    systems::all_rules().find(|rule| rule.name == name).ok_or_else(|| {
        let hint = fuzzy::hint(name, systems::all_rules().map(|rule| rule.name));
        ErrorKind::InvalidArgument.because(format!("no rule is named `{name}`{hint}"))
    })
}
