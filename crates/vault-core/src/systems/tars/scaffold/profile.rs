//! The files that depend on who sets a workspace up, and where.

use serde_json::{Value, json};

use crate::Vault;
use crate::base::text::date::iso_local;
use crate::base::text::sha256;
use crate::base::yaml::{self, Layout};
use crate::edit::compose::frontmatter;
use crate::systems::tars::ops::state::yaml_text;
use crate::systems::tars::ops::workspace::{INSTALL, absolute_root, settings};

#[derive(Debug, Default)]
pub(crate) struct Profile {
    pub(crate) uses_obsidian: bool,
    pub(crate) name: String,
    pub(crate) role: String,
    pub(crate) company: String,
    pub(crate) persona: String,
}

impl Profile {
    pub(crate) fn files(&self, vault: &Vault) -> Vec<(String, String)> {
        vec![
            ("_system/config.md".into(), self.config(vault)),
            (INSTALL.into(), yaml_text(&self.install_record(vault))),
            ("_system/maturity.yaml".into(), yaml_text(&self.maturity(vault))),
        ]
    }

    fn config(&self, vault: &Vault) -> String {
        let today = vault.today().to_string();
        let settings = [
            ("user-name", self.name.as_str()),
            ("user-title", &self.role),
            ("user-company", &self.company),
            ("user-industry", ""),
            ("user-org", ""),
            ("calendar-provider", ""),
            ("task-provider", ""),
            ("daily-briefing-time", "07:30"),
            ("daily-briefing-tz", "America/Chicago"),
            ("weekly-briefing-day", "Monday"),
            ("weekly-briefing-time", "08:00"),
            ("maintenance-day", "Friday"),
            ("maintenance-time", "17:00"),
            ("created", &today),
        ];
        let settings = settings.map(|(key, value)| (format!("tars-{key}"), json!(value)));
        let properties = [("tags".to_owned(), json!(["tars/system"]))].into_iter().chain(settings);
        frontmatter(properties, Layout::DASHED)
            + "# Configuration\n\nThe properties above say who you are, and when briefings and maintenance run.\n"
    }

    fn install_record(&self, vault: &Vault) -> Value {
        let (root, now) = (absolute_root(vault), iso_local(vault.now()));
        let old = Value::Object(settings(vault, INSTALL).ok().flatten().unwrap_or_default());
        let kept = |key: &str| yaml::texts(&old[key]).pop();
        json!({
            "workspace_type": if self.uses_obsidian { "obsidian" } else { "headless" },
            "workspace_path": root,
            "vault_path": root,
            "obsidian_enabled": self.uses_obsidian,
            "obsidian_vault_path": if self.uses_obsidian { root.as_str() } else { "" },
            "installation_id": kept("installation_id").unwrap_or_else(|| new_id(vault)),
            "persona": self.persona,
            // The release of TARS whose formats these are.
            "plugin_version": "3.7.3",
            "created": kept("created").unwrap_or_else(|| now.clone()),
            "last_session_at": now,
            "acknowledged_notices": {},
        })
    }

    fn maturity(&self, vault: &Vault) -> Value {
        let all = |names: &str, value: Value| -> yaml::Map {
            names.split(' ').map(|name| (name.to_owned(), value.clone())).collect()
        };
        let mut onboarding =
            all("workspace_scaffold vault_structure workspace_type_selected user_profile", true.into());
        onboarding.extend(all(
            "obsidian_skills integrations schedule cron_jobs git_initialized completed",
            false.into(),
        ));
        onboarding.extend(all("obsidian_enabled", self.uses_obsidian.into()));
        onboarding.extend(all("completed_date", Value::Null));
        let modules = "demo_document people initiatives integrations schedule cron_jobs brand maintenance obsidian_browsing";
        let milestones = "first_demo_preview first_meeting_processed first_memory_saved first_answer_lookup \
                          third_briefing obsidian_prompt_seen";
        json!({
            "onboarding": onboarding,
            "deferred_setup": {
                "available": true,
                "completed": false,
                "dismissed": false,
                "next_step": "demo",
                "last_reminded": null,
                "modules": all(modules, false.into()),
            },
            "last_updated": vault.today().to_string(),
            "coaching": {
                "enabled": true,
                "frequency": "restrained",
                "last_tip_shown": null,
                "last_tip_context": null,
                "dismissed_tips": [],
                "completed_milestones": all(milestones, false.into()),
                "counters": all("briefing_count meeting_count memory_write_count failed_lookup_count", 0.into()),
            },
        })
    }
}

/// In the shape of a UUID 4. The core has no randomness, so the place and the moment stand in for it.
fn new_id(vault: &Vault) -> String {
    let hash = sha256(format!("{} {}", absolute_root(vault), vault.now().timestamp()).as_bytes());
    let mut digits = hash.chars();
    let digit = |place: char| if place == 'x' { digits.next().unwrap_or('0') } else { place };
    "xxxxxxxx-xxxx-4xxx-8xxx-xxxxxxxxxxxx".chars().map(digit).collect()
}
