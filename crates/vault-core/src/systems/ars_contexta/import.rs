//! An Ars Contexta vault's folders, words and thresholds, from its manifest and `ops/config.yaml`.

use serde_json::{Value, json};

use super::format::manifest;
use super::format::manifest::Terms;
use crate::base::text::{globs, path};
use crate::base::yaml;
use crate::base::yaml::Map;
use crate::config::import::{Import, entries_at, extended, texts_at};
use crate::config::merge;

/// Each of our thresholds, and the names that vaults give it.
#[rustfmt::skip]
const THRESHOLDS: [(&str, &[&str]); 6] = [
    ("health.backlogs.observations.threshold", &["observation_threshold", "observations_threshold", "pending_observations",
        "pending_observations_threshold", "observation_review_threshold", "observation_backlog_threshold"]),
    ("health.backlogs.tensions.threshold", &["tension_threshold", "tensions_threshold", "pending_tensions",
        "pending_tensions_threshold", "tension_review_threshold", "tension_backlog_threshold"]),
    ("health.backlogs.sessions.threshold", &["unprocessed_sessions", "unprocessed_sessions_threshold"]),
    ("thresholds.inbox_max", &["inbox_overflow_threshold"]),
    ("thresholds.stale_days", &["staleness_days", "stale_days"]),
    ("thresholds.map_large", &["moc_size_threshold"]),
];
const THRESHOLD_SECTIONS: [&str; 4] =
    ["self_evolution", "maintenance", "maintenance.conditions", "thresholds"];

pub(super) fn settings(import: &mut Import<'_>) -> Value {
    let manifest = manifest::locate(import.probe);
    let terms = manifest
        .as_ref()
        .and_then(|path| import.text(path))
        .map(|text| Terms::read(&text))
        .unwrap_or_default();
    let ops = manifest.as_deref().map_or("ops", path::parent);
    let config_path = path::join(ops, "config.yaml");
    let config = import.data(&config_path);
    let folders = Folders { import, terms: &terms, config: &config, home: path::parent(ops) };

    let mut settings = json!({"folders": folders.all(ops), "health": health(import, ops)});
    merge(&mut settings, words(import, &terms));
    super::kit::name_installed_skills(import, &mut settings);
    for (ours, theirs) in THRESHOLDS {
        let keys = THRESHOLD_SECTIONS
            .iter()
            .flat_map(|section| theirs.iter().map(move |key| format!("{section}.{key}")));
        if let Some(number) = keys
            .filter_map(|key| yaml::text_of(yaml::at(&config, &key)?)?.trim().parse::<u64>().ok())
            .find(|n| *n < 1 << 31)
        {
            merge(&mut settings, ours.rsplit('.').fold(number.into(), |inner, key| json!({key: inner})));
        }
    }
    if let Some(manifest) = manifest.as_ref().filter(|_| terms.is_empty()) {
        let notes = texts_at(&settings, "folders.notes");
        if !notes.iter().any(|folder| import.probe.exists(folder)) {
            import.report(
                manifest,
                0,
                "no vocabulary could be read, so the folder of the notes is unknown".into(),
            );
        }
    }
    settings["schemas"] = json!({"note": fallback_schema(import, &settings, &config, &config_path)});
    settings
}

struct Folders<'f> {
    import: &'f Import<'f>,
    terms: &'f Terms,
    config: &'f Value,
    /// The folder that holds `ops/`.
    home: &'f str,
}

impl Folders<'_> {
    fn all(&self, ops: &str) -> Value {
        let mut notes = self.named(&["notes_folder", "notes"], &["knowledge_dir", "notes_dir"]);
        if notes.is_empty() {
            // With no word on it and no `ops/`, the notes lie loose in the root.
            let usual = ["notes", "knowledge", "thinking"].map(|name| path::join(self.home, name));
            let loose = (!self.import.probe.exists(ops)).then(String::new);
            notes.push(
                usual
                    .into_iter()
                    .find(|folder| self.import.probe.exists(folder))
                    .or(loose)
                    .unwrap_or("notes".into()),
            );
        }
        let beside_notes =
            ["maps", "mocs", "topic-maps"].map(|name| path::join(path::parent(&notes[0]), name));
        notes = extended(notes, beside_notes.into_iter().filter(|folder| self.import.probe.exists(folder)));
        let or_usual = |named: Vec<String>, usual| {
            if named.is_empty() { vec![path::join(self.home, usual)] } else { named }
        };
        let templates = [path::join(self.home, "templates"), path::join(ops, "templates")];
        let templates =
            extended(self.named(&["templates_folder", "templates"], &["templates_dir"]), templates);
        json!({
            "notes": notes,
            "inbox": or_usual(self.named(&["inbox_folder", "inbox"], &["inbox_dir"]), "inbox"),
            "archive": or_usual(self.named(&["archive_folder", "archive"], &["archive_dir"]), "archive"),
            "identity": or_usual(self.named(&["self_folder"], &["self_dir"]), "self"),
            "templates": extended(templates, self.import.current("folders.templates")),
            "operations": extended(vec![ops.to_owned()], self.named(&["ops_folder", "ops"], &["ops_dir"])),
            "reports": path::join(ops, "health"),
        })
    }

    fn named(&self, terms: &[&str], config_keys: &[&str]) -> Vec<String> {
        let mut names = self.terms.get(terms);
        if names.is_empty() {
            names.extend(config_keys.iter().flat_map(|key| texts_at(self.config, &format!("vault.{key}"))));
        }
        names.iter().filter_map(|name| self.find(name)).collect()
    }

    /// A manifest's paths may start at the root, beside `ops/`, or at a repository above the root.
    fn find(&self, name: &str) -> Option<String> {
        let name = path::resolve("", name)?;
        let tails = name.match_indices('/').map(|(at, _)| name[at + 1..].to_owned());
        let mut candidates = [name.clone(), path::join(self.home, &name)].into_iter().chain(tails);
        Some(candidates.find(|folder| self.import.probe.exists(folder)).unwrap_or(name.clone()))
    }
}

fn health(import: &Import<'_>, ops: &str) -> Value {
    let moved = |path: &str| path::below(path, "ops").map_or(path.to_owned(), |rest| path::join(ops, rest));
    let backlog = |(name, backlog): (&String, &Value)| {
        let mut backlog = backlog.clone();
        *backlog.get_mut("folder")? = moved(backlog["folder"].as_str()?).into();
        Some((name.clone(), backlog))
    };
    json!({
        "backlogs": entries_at(import.current, "health.backlogs").filter_map(backlog).collect::<Map>(),
        "queues": import.current("health.queues").iter().map(|queue| moved(queue)).collect::<Vec<_>>(),
    })
}

fn words(import: &Import<'_>, terms: &Terms) -> Value {
    // Notes often keep the standard key when the manifest relabels a field, so both are read.
    let labels = |field: &str, term: &str| {
        let labels = terms.get(&[term, &format!("{term}_field")]).into_iter();
        extended(
            import.current(&format!("fields.{field}")),
            labels.flat_map(|label| [label.replace(' ', "_"), label]),
        )
    };
    let command = |step: &str| {
        let word = terms.get(&[&format!("cmd_{step}"), step]).into_iter().next()?;
        Some((step.to_owned(), format!("/{}", word.trim_start_matches('/').replace(' ', "-")).into()))
    };
    let steps = ["reduce", "reflect", "reweave", "verify", "validate", "rethink"];
    let map = terms.get(&["topic_map", "moc"]);
    let map_types =
        map.iter().flat_map(|word| [word.clone(), word.replace(' ', "-"), word.replace(' ', "_")]);
    let mut settings = json!({
        "fields": {
            "description": labels("description", "description"),
            "topics": labels("topics", "topics"),
            "related": labels("related", "relevant_notes"),
        },
        "maps": {"types": extended(import.current("maps.types"), map_types)},
        "vocabulary": {"commands": steps.into_iter().filter_map(command).collect::<Map>()},
    });
    for (key, words) in [("note", terms.get(&["note_singular", "note"])), ("map", map)] {
        if let Some(word) = words.first() {
            settings["vocabulary"][key] = word.as_str().into();
        }
    }
    settings
}

/// The schema of notes that no template covers: the configuration's own, or just a description.
fn fallback_schema(import: &Import<'_>, settings: &Value, config: &Value, config_path: &str) -> Value {
    let folders = match import.current("folders.notes") {
        own if own != ["notes"] => own,
        _ => texts_at(settings, "folders.notes"),
    };
    let memories =
        texts_at(settings, "folders.identity").into_iter().map(|folder| path::join(&folder, "memory"));
    let anchored =
        |folder: String| format!("/{}", globs::escape(&path::resolve("", &folder).unwrap_or_default()));
    let paths = folders
        .into_iter()
        .chain(memories)
        .map(anchored)
        .map(|glob| if glob == "/" { "/*.md".into() } else { glob });
    let paths: Vec<_> =
        paths.chain(["README.md", "CLAUDE.md", "AGENTS.md"].map(|name| format!("!{name}"))).collect();
    let mut schema = json!({
        "applies_to": {"paths": paths},
        "group": crate::config::import::templates::GROUP,
        "fallback": true,
        "required": ["description"],
        "severity": "warning",
    });
    if let Some(own) = yaml::at(config, "note_schema") {
        let topics = texts_at(settings, "fields.topics");
        let required = texts_at(own, "required_fields").into_iter().filter(|field| !topics.contains(field));
        let types = texts_at(own, "type_enum");
        let types = if types.is_empty() {
            types
        } else {
            extended(types, texts_at(settings, "maps.types").into_iter().take(1))
        };
        schema["required"] = required.collect();
        schema["fields"] = json!({"type": {"enum": types}});
        schema["except_maps"] = true.into();
        schema["source"] = config_path.into();
    }
    schema
}
