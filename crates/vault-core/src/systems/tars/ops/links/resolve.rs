//! The `resolve_alias` operation.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{comparable, normalised, notes, registered, rows};
use crate::{ErrorKind, Operation, Result, Vault};

/// Find which note a short name or alias stands for. In a TARS 3 workspace, the alias registry comes first.
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct ResolveAlias {
    /// The name, in any letter case.
    pub name: Option<String>,
    /// The same as `name`.
    pub alias: Option<String>,
    /// Only notes of this type; in the registry, `person`, `team` or `product`.
    pub kind: Option<String>,
    /// The same as `kind`.
    pub kind_hint: Option<String>,
    /// The text around the name, in which the registry's keywords are looked for.
    pub context: Option<String>,
}

/// What a name stands for.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct AliasResolution {
    /// `resolved`, `ambiguous` or `unresolved`.
    pub resolution_status: String,
    /// The name asked for.
    pub name: String,
    /// The same, as the registry spells it, if it is resolved.
    pub alias: Option<String>,
    /// What a link to the note says.
    pub canonical: Option<String>,
    /// That link.
    pub wikilink: Option<String>,
    /// The note's type, or the registry's section.
    pub kind: Option<String>,
    /// What the name means in other contexts.
    pub contexts: Vec<AliasTarget>,
    /// The keyword that decided.
    pub matched_context: Option<String>,
    /// What an ambiguous name could mean.
    pub candidates: Vec<AliasTarget>,
    /// Why it is not resolved.
    pub reason: Option<String>,
}

/// One thing that a name can mean.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct AliasTarget {
    /// The keyword of the contexts in which it does, if any.
    pub keyword: Option<String>,
    /// What a link to the note says.
    pub canonical: String,
    /// That link.
    pub wikilink: String,
}

impl ResolveAlias {
    /// A request with every other field at its default.
    pub fn new(name: impl Into<String>) -> Self {
        Self { name: Some(name.into()), ..Self::default() }
    }
}

impl Operation for ResolveAlias {
    const NAME: &'static str = "resolve_alias";
    type Output = AliasResolution;

    fn run(&self, vault: &Vault) -> Result<AliasResolution> {
        let name = normalised(self.name.as_deref().or(self.alias.as_deref()).unwrap_or_default());
        if name.is_empty() {
            return Err(ErrorKind::InvalidArgument.because("the argument `name` is missing"));
        }
        let kind = self.kind.as_deref().or(self.kind_hint.as_deref());
        let rows = rows(vault, &name, kind);
        let found = if rows.is_empty() { notes(vault, &name, kind) } else { registered(&rows) };
        let overrides = rows.iter().flat_map(|row| &row.overrides);
        let contexts: Vec<_> = overrides.map(|(keyword, name)| target(Some(keyword), name)).collect();
        let context = comparable(self.context.as_deref().unwrap_or_default());
        let occurs = |keyword: &String| !keyword.is_empty() && context.contains(&comparable(keyword));
        let mut meant: Vec<_> =
            contexts.iter().filter(|other| other.keyword.iter().any(occurs)).cloned().collect();
        meant.dedup_by(|next, kept| next.canonical == kept.canonical);
        if meant.is_empty() {
            meant = found.iter().map(|candidate| target(None, &candidate.basename)).collect();
        }
        let answer = |status: &str, reason: Option<String>| AliasResolution {
            resolution_status: status.into(),
            name: name.clone(),
            reason,
            ..AliasResolution::default()
        };
        Ok(match meant.as_slice() {
            [] => answer("unresolved", Some(format!("nothing is known as `{name}`"))),
            [only] => AliasResolution {
                alias: Some(rows.first().map_or(&name, |row| &row.name).clone()),
                canonical: Some(only.canonical.clone()),
                wikilink: Some(only.wikilink.clone()),
                kind: found.first().and_then(|candidate| candidate.kind.clone()),
                contexts: if only.keyword.is_some() { Vec::new() } else { contexts },
                matched_context: only.keyword.clone(),
                ..answer("resolved", None)
            },
            _ => AliasResolution {
                candidates: meant,
                ..answer("ambiguous", Some(format!("`{name}` has several meanings")))
            },
        })
    }
}

fn target(keyword: Option<&String>, name: &str) -> AliasTarget {
    AliasTarget { keyword: keyword.cloned(), canonical: name.into(), wikilink: format!("[[{name}]]") }
}
