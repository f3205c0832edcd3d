//! `scaffold_workspace` and `runtime_info`.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::{INSTALL, invalid, misplacement, refusal};
use crate::base::text::path;
use crate::base::yaml::Map;
use crate::edit::Draft;
use crate::ops::change::review::refuse_secrets_in;
use crate::systems::tars::ops::workspace::{absolute_root, copy_of, settings};
use crate::systems::tars::scaffold::{self, FOLDERS, INSTRUCTIONS, Profile, VIEWS};
use crate::{Change, ErrorKind, Operation, Planned, Result, Vault};

/// Make the folders, settings, schemas and templates of a workspace. What is there already stays.
#[derive(Default, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub(super) struct Scaffold {
    /// `obsidian`, which adds views, or by default `headless`.
    workspace_type: Option<String>,
    /// The user's name.
    user_name: Option<String>,
    /// Their job title.
    user_role: Option<String>,
    /// Their company.
    company: Option<String>,
    /// Their persona, such as `product-leader`.
    persona: Option<String>,
    /// Reset each file but `CLAUDE.md`, keeping what it was as a `.bak`.
    overwrite: bool,
    /// Allow a workspace inside a `.claude` folder.
    allow_claude_home: bool,
}

impl Change for Scaffold {
    const NAME: &'static str = "scaffold_workspace";
    type Details = Value;

    fn plan(&self, vault: &Vault) -> Result<Planned<Value>> {
        let (profile, workspace) = (self.profile()?, absolute_root(vault));
        if workspace.split(['/', '\\']).any(|folder| folder == ".claude") && !self.allow_claude_home {
            let cause = "the workspace is inside Claude's own folder; `allow_claude_home` overrides this";
            return Ok(refusal(&ErrorKind::Refused.because(cause), json!({"workspace": workspace})));
        }
        let (personal, mut draft, mut files) = (profile.files(vault), Draft::new(vault), Map::new());
        let is_wanted = |place: &str| profile.uses_obsidian || !path::is_within(place, VIEWS);
        for (file, usual) in scaffold::files(vault).iter().filter(|(file, _)| is_wanted(file)) {
            let text = personal.iter().find(|(own, _)| own == file).map_or(usual, |(_, text)| text);
            let result = self.place(&mut draft, file, text)?;
            if !path::is_hidden(file) {
                files.insert(file.clone(), result.into());
            }
        }
        let (skipped, created): (Vec<&str>, Vec<&str>) =
            FOLDERS.into_iter().filter(|folder| is_wanted(folder)).partition(|folder| vault.exists(folder));
        let details = json!({
            "workspace": workspace,
            "created_dirs": created,
            "skipped_dirs": skipped,
            "files": files,
            "index_path": "index.md",
            "inbox_path": "inbox/pending",
            "memory_path": "memory",
            "views_path": profile.uses_obsidian.then_some(VIEWS),
        });
        Ok(Planned::new(draft.finish("scaffold the workspace")?, details))
    }
}

impl Scaffold {
    fn profile(&self) -> Result<Profile> {
        let text = |given: &Option<String>| given.clone().unwrap_or_default();
        Ok(Profile {
            uses_obsidian: match self.workspace_type.as_deref() {
                None | Some("headless") => false,
                Some("obsidian") => true,
                Some(other) => {
                    return Err(invalid(format!(
                        "`workspace_type` is `headless` or `obsidian`, not `{other}`"
                    )));
                }
            },
            name: text(&self.user_name),
            role: text(&self.user_role),
            company: text(&self.company),
            persona: text(&self.persona),
        })
    }

    /// Says what became of the file.
    fn place(&self, draft: &mut Draft, file: &str, text: &str) -> Result<&'static str> {
        let vault = draft.vault();
        refuse_secrets_in(vault, file, "", text)?;
        if !vault.exists(file) {
            return draft.create(file, text).map(|()| "created");
        }
        if !self.overwrite || file == INSTRUCTIONS || vault.editable(file)?.text == text {
            return Ok("skipped");
        }
        let copy = vault.free_path(&format!("{file}.bak"), |number| format!(".{number}"));
        let old = copy_of(vault.editable(file)?);
        draft.create(&copy, old)?;
        draft.write(file, text).map(|()| "updated")
    }
}

/// Say whether this server can work in its workspace.
#[derive(Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(super) struct RuntimeInfo {}

impl Operation for RuntimeInfo {
    const NAME: &'static str = "runtime_info";
    type Output = Value;

    fn run(&self, vault: &Vault) -> Result<Value> {
        let record = match (settings(vault, INSTALL), misplacement(vault)) {
            (Err(error), _) => ("warning", error.to_string()),
            (Ok(None), _) => ("warning", format!("there is no `{INSTALL}`; `scaffold_workspace` writes it")),
            (_, Some(cause)) => ("warning", cause),
            _ => ("ok", INSTALL.to_owned()),
        };
        let access = match vault.source().is_none_or(|source| source.is_writable()) {
            true => ("ok", "the workspace can be written to".to_owned()),
            false => ("error", "the workspace's folder cannot be written to".to_owned()),
        };
        let checks = [
            ("python", ("ok", format!("vaultmd {} needs no Python", env!("CARGO_PKG_VERSION")))),
            ("local_helper_transport", ("ok", "stdio".to_owned())),
            ("workspace_path", ("ok", absolute_root(vault))),
            ("install_record", record),
            ("write_permission", access),
        ];
        let count = |wanted: &str| checks.iter().filter(|(_, (status, _))| *status == wanted).count();
        let listed = checks
            .iter()
            .map(|(check, (status, message))| json!({"check": check, "status": status, "message": message}));
        Ok(json!({
            "helper": "connected",
            "required_runtime": if count("error") == 0 { "ok" } else { "error" },
            "optional_search": "checked_by_search_tool",
            "errors": count("error"),
            "warnings": count("warning"),
            "checks": listed.collect::<Vec<_>>(),
        }))
    }
}
