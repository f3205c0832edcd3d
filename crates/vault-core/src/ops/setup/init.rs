//! The `init` operation.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{Agent, Kit, hooks, skills};
use crate::base::text::phrase;
use crate::base::yaml;
use crate::config::FILE_NAME;
use crate::edit::Draft;
use crate::{Change, ErrorKind, Planned, Result, Vault};

/// Write a commented `vaultmd.yaml` for the layout, unless there is one. On request, also start a vault, and set up an
/// agent to work in it.
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[cfg_attr(feature = "clap", derive(clap::Args))]
#[non_exhaustive]
pub struct Init {
    /// Also install the layout's agent skills in `.claude/skills`. A skill that was edited is kept.
    #[cfg_attr(feature = "clap", arg(long))]
    pub skills: bool,
    /// Also add what is missing of the layout's folders, templates, index and instructions. Nothing is overwritten.
    #[cfg_attr(feature = "clap", arg(long))]
    pub scaffold: bool,
    /// Also add the MCP server and the hooks to an agent's settings for this project.
    #[cfg_attr(feature = "clap", arg(long))]
    pub hooks: bool,
    /// Whose settings `hooks` writes: Claude Code's, unless this says otherwise.
    #[cfg_attr(feature = "clap", arg(long = "agent", value_enum, value_delimiter = ',', requires = "hooks"))]
    pub agents: Vec<Agent>,
}

/// What `init` left alone.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct InitDetails {
    /// The skills that were edited after they were installed, and so are not replaced.
    pub kept: Vec<String>,
}

impl Change for Init {
    const NAME: &'static str = "init";
    type Details = InitDetails;

    fn plan(&self, vault: &Vault) -> Result<Planned<InitDetails>> {
        let is_configured = vault.exists(FILE_NAME);
        if is_configured && !(self.skills || self.scaffold || self.hooks) {
            return Err(ErrorKind::AlreadyExists
                .because(format!("this vault already has a {FILE_NAME}; edit it, or remove it first")));
        }
        let mut draft = Draft::new(&skills::listed_in(vault)?);
        let mut done = Vec::new();
        if self.scaffold {
            check_scaffoldable(vault)?;
            (Kit::of(vault).scaffold)(&mut draft)?;
            done.push(format!("start a vault of the layout {}", vault.layout()));
        }
        if !is_configured {
            draft.create(FILE_NAME, configuration(draft.vault()))?;
        }
        let kept = if self.skills { skills::install(&mut draft)? } else { Vec::new() };
        done.extend(self.skills.then(|| "install the agent skills".into()));
        if self.hooks {
            let agents = if self.agents.is_empty() { &[Agent::Claude][..] } else { &self.agents };
            agents.iter().try_for_each(|agent| hooks::wire(&mut draft, *agent))?;
            done.push("add the MCP server and the hooks".into());
        }
        let title = if done.is_empty() { format!("write {FILE_NAME}") } else { done.join(", and ") };
        Ok(Planned::new(draft.finish(title)?, InitDetails { kept }))
    }
}

fn check_scaffoldable(vault: &Vault) -> Result<()> {
    let layout = vault.layout();
    if !Kit::layouts().any(|known| known == layout) {
        let known = phrase::list(Kit::layouts(), usize::MAX);
        return Err(ErrorKind::InvalidArgument
            .because(format!("there is no scaffold for `{layout}`; there is for {known}")));
    }
    let written =
        vault.editable(FILE_NAME).ok().and_then(|own| yaml::parse(&own.text, Default::default()).ok());
    match written
        .as_ref()
        .and_then(|own| own["layout"].as_str())
        .filter(|named| !named.eq_ignore_ascii_case(layout))
    {
        Some(named) => Err(ErrorKind::Refused.because(format!(
            "{FILE_NAME} says `layout: {named}`, so `{layout}` would not be used; change that first"
        ))),
        None => Ok(()),
    }
}

fn configuration(vault: &Vault) -> String {
    let present = |section: &str| {
        let settings = vault.config_values()[section].as_object().into_iter().flatten();
        // The root is kept as an empty path, and written as a dot.
        let lines = settings
            .map(|(key, value)| format!("#   {key}: {}\n", yaml::flow(value).replace("[\"\"]", "[.]")));
        format!("# {section}:\n{}", lines.collect::<String>())
    };
    format!(
        include_str!("init.yaml"),
        layout = vault.layout(),
        folders = present("folders"),
        thresholds = present("thresholds")
    )
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Step;

    #[test]
    fn every_commented_setting_is_valid() {
        for marker in ["a.md", ".arscontexta", "memory/_index.md", "_system/config.md"] {
            let vault = crate::testing::vault_of([(marker, "")]);
            let Step::Create { text, .. } = Init::default().plan(&vault).unwrap().plan.steps.remove(0) else {
                panic!()
            };
            let is_prose = |line: &&str| {
                line.strip_prefix("# ").is_some_and(|rest| rest.starts_with(char::is_uppercase))
            };
            let uncommented: Vec<_> = text
                .lines()
                .filter(|line| !is_prose(line))
                .map(|line| line.trim_start_matches("# "))
                .collect();
            let configured = crate::testing::vault_of([(FILE_NAME, uncommented.join("\n"))]);
            assert_eq!(configured.layout(), vault.layout());
            assert_eq!(configured.config_values()["folders"], vault.config_values()["folders"]);
            assert!(configured.config().schemas.contains_key("project"));
        }
    }
}
