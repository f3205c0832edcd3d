//! `knowledge promote`.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::super::upkeep::Work;
use super::super::{LAYOUTS, promotions};
use super::add::KnowledgeAdd;
use super::verify::{grade, refuse_lost_evidence};
use crate::base::text::{path, phrase};
use crate::ops::change::EditDetails;
use crate::ops::change::review::one_line;
use crate::systems::knowledge::format::{FOLDER, INSTRUCTIONS, KnowledgeConfidence, KnowledgeKind, Page};
use crate::{Change, ErrorKind, Planned, Result, Vault};

/// Take knowledge one level up. The file that it comes from stays.
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[cfg_attr(feature = "clap", derive(clap::Args))]
#[non_exhaustive]
pub struct KnowledgePromote {
    /// The domain or pattern, by name or path.
    pub note: String,
    /// What to make of it.
    #[cfg_attr(feature = "clap", arg(long, value_enum, default_value_t))]
    pub to: KnowledgePromotion,
    /// The title of the new pattern or procedure.
    #[cfg_attr(feature = "clap", arg(long))]
    pub title: Option<String>,
    /// The convention; the steps, if the pattern lists none; or the line for AGENTS.md.
    #[cfg_attr(feature = "clap", arg(long, allow_hyphen_values = true))]
    pub text: Option<String>,
    /// The person who approves a line in AGENTS.md.
    #[cfg_attr(feature = "clap", arg(long, value_name = "NAME"))]
    pub approved_by: Option<String>,
}

/// A level that knowledge can be promoted to.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum KnowledgePromotion {
    /// A pattern, from a verified domain.
    #[default]
    Pattern,
    /// A procedure, from a pattern.
    Crystallized,
    /// A convention in AGENTS.md, from a verified pattern, which becomes canonical.
    Instructions,
}

impl KnowledgePromote {
    fn new_page(
        &self,
        vault: &Vault,
        work: &mut Work<'_>,
        from: Page<'_>,
        kind: KnowledgeKind,
    ) -> Result<String> {
        let steps = promotions::steps(from).filter(|_| kind == KnowledgeKind::Crystallized);
        let text = self.text.as_deref().filter(|text| !text.trim().is_empty()).or(steps);
        let text = text.ok_or_else(|| {
            ErrorKind::InvalidArgument.because(format!("give the text of the new {} file", kind.name()))
        })?;
        let evidence =
            promotions::cited_files(from).into_iter().filter(|file| !path::is_within(file, FOLDER));
        let new = KnowledgeAdd {
            kind,
            title: self.title.clone().unwrap_or_default(),
            scope: from.note.list_field(&["scope"]),
            sources: std::iter::once(from.inner_path().to_owned()).chain(evidence).collect(),
            text: Some(text.to_owned()),
        };
        let file = new.create(vault, work)?;
        if kind == KnowledgeKind::Pattern {
            work.set(&file, "confidence", KnowledgeConfidence::Verified.name())?;
        }
        let pointer = phrase::as_code(path::below(&file, FOLDER).unwrap_or(&file));
        work.add_to_section(from.note.path(), "Related", &format!("- {pointer}\n"))?;
        Ok(file)
    }

    fn new_convention(&self, vault: &Vault, work: &mut Work<'_>, from: Page<'_>) -> Result<String> {
        let line = one_line(self.text.as_deref().unwrap_or_default(), "the text for AGENTS.md")?;
        if vault.editable(INSTRUCTIONS)?.text.contains(from.inner_path()) {
            return Err(ErrorKind::AlreadyExists
                .because(format!("`{INSTRUCTIONS}` already points to `{}`", from.inner_path())));
        }
        grade(work, from, KnowledgeConfidence::Canonical, self.approved_by.as_deref())?;
        work.add_to_section(
            INSTRUCTIONS,
            "CONVENTIONS",
            &format!("- {line} ({})\n", phrase::as_code(from.note.path())),
        )?;
        Ok(INSTRUCTIONS.into())
    }
}

impl Change for KnowledgePromote {
    const NAME: &'static str = "knowledge_promote";
    const LAYOUTS: &'static [&'static str] = LAYOUTS;
    type Details = EditDetails;

    fn plan(&self, vault: &Vault) -> Result<Planned<EditDetails>> {
        let mut work = Work::begin(vault)?;
        let from = super::page(vault, &self.note)?;
        let refuse =
            |cause: &str| Err(ErrorKind::Refused.because(format!("`{}` {cause}", from.inner_path())));
        refuse_lost_evidence(from)?;
        let file = match (from.kind, self.to) {
            (KnowledgeKind::Domain, KnowledgePromotion::Pattern)
                if from.confidence() == KnowledgeConfidence::Observed =>
            {
                return refuse(
                    "is only observed; `vaultmd knowledge verify --confidence verified` comes first",
                );
            }
            (KnowledgeKind::Domain, KnowledgePromotion::Pattern) => {
                self.new_page(vault, &mut work, from, KnowledgeKind::Pattern)
            }
            (KnowledgeKind::Pattern, KnowledgePromotion::Crystallized) => {
                self.new_page(vault, &mut work, from, KnowledgeKind::Crystallized)
            }
            (KnowledgeKind::Pattern, KnowledgePromotion::Instructions) => {
                self.new_convention(vault, &mut work, from)
            }
            _ => {
                return refuse(
                    "cannot go there: a domain gives a `pattern`, and a pattern gives `crystallized` or `instructions`",
                );
            }
        }?;
        work.finish(
            format!("promote `{}` to `{file}`", from.inner_path()),
            &[file, from.note.path().to_owned()],
        )
    }
}
