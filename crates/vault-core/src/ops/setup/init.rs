//! The `init` operation.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::skills;
use crate::base::yaml;
use crate::config::FILE_NAME;
use crate::edit::Draft;
use crate::{Change, ErrorKind, Planned, Result, Vault};

/// Write a commented `vaultmd.yaml` for the detected layout, and with `skills` install the agent skills.
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[cfg_attr(feature = "clap", derive(clap::Args))]
#[non_exhaustive]
pub struct Init {
    /// Also install agent skills in `.claude/skills`. A skill that was edited is kept, as is a `vaultmd.yaml`.
    #[cfg_attr(feature = "clap", arg(long))]
    pub skills: bool,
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
        if is_configured && !self.skills {
            return Err(ErrorKind::AlreadyExists
                .because(format!("this vault already has a {FILE_NAME}; edit it, or remove it first")));
        }
        let mut draft = Draft::new(&skills::listed_in(vault)?);
        if !is_configured {
            draft.create(FILE_NAME, configuration(vault))?;
        }
        let (title, kept) = match self.skills {
            true => ("install the agent skills".into(), skills::install(&mut draft)?),
            false => (format!("write {FILE_NAME}"), Vec::new()),
        };
        Ok(Planned::new(draft.finish(title)?, InitDetails { kept }))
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
