//! Schemas from the `_schema` blocks of templates.

use serde_json::{Value, json};

use super::{Import, entries_at, extended, texts_at};
use crate::base::text::globs::Globs;
use crate::base::text::{globs, path};
use crate::base::yaml;
use crate::base::yaml::Map;
use crate::note::Document;

/// A note follows one template.
pub(crate) const GROUP: &str = "template";

pub(super) fn settings(import: &mut Import<'_>) -> Value {
    let folders =
        import.current("folders.templates").into_iter().filter_map(|folder| path::resolve("", &folder));
    let files = extended(Vec::new(), folders.flat_map(|folder| import.probe.list(&folder)));
    let mut schemas = Map::new();
    for file in files.iter().filter(|file| path::is_markdown(file)) {
        let Some(template) =
            import.text(file).filter(|text| text.contains("_schema")).map(Document::markdown)
        else {
            continue;
        };
        let frontmatter = template.frontmatter();
        match (frontmatter.values.get("_schema"), &frontmatter.problem) {
            (Some(block @ Value::Object(_)), _) => {
                let name = format!("{} template", path::stem(file));
                let name = if schemas.contains_key(&name) { file.clone() } else { name };
                schemas
                    .insert(name, Template { import, file, block, defaults: &frontmatter.values }.schema());
            }
            (Some(_), Some(problem)) => import.report(file, problem.offset, problem.message.clone()),
            _ => {}
        }
    }
    json!({"schemas": schemas})
}

struct Template<'t> {
    import: &'t Import<'t>,
    file: &'t str,
    block: &'t Value,
    /// The template's own frontmatter.
    defaults: &'t Map,
}

impl Template<'_> {
    fn schema(&self) -> Value {
        // A footer may list the topics instead, so the `missing-topics` rule asks for them.
        let topics = self.import.current("fields.topics");
        let is_topics = |field: &String| field == "topics" || (topics.contains(field) && field != "domain");
        let required = texts_at(self.block, "required");
        let known =
            required.iter().cloned().chain(self.defaults.keys().filter(|key| *key != "_schema").cloned());
        let optional =
            extended(texts_at(self.block, "optional"), known.chain(["type".into(), "topics".into()]));
        let is_general = ["note", "base"].iter().any(|word| path::stem(self.file).contains(word));
        json!({
            "applies_to": self.selectors(),
            "group": GROUP,
            "priority": i32::from(is_general),
            "required": required.into_iter().filter(|field| !is_topics(field)).collect::<Vec<_>>(),
            "optional": optional,
            // Without a list of optional fields, the template does not claim to know them all.
            "closed": yaml::at(self.block, "optional").is_some(),
            "fields": self.fields(),
            "severity": "warning",
            "source": self.file,
        })
    }

    fn selectors(&self) -> Vec<Value> {
        let written = texts_at(self.block, "applies_to").join(" ");
        let (written, qualifier) = written.split_once('(').unwrap_or((&written, ""));
        let qualified = qualifier.split_once("type:").and_then(|(_, rest)| rest.split([')', ',']).next());
        let notes =
            self.import.current("folders.notes").into_iter().filter_map(|folder| path::resolve("", &folder));
        let notes: Vec<_> = notes.map(|folder| path::join(&globs::escape(&folder), "**/*.md")).collect();
        let paths = self.globs(written);
        let selector = |paths: &[String], types: &[String]| {
            let paths: Vec<_> = paths.iter().map(String::as_str).chain(["!README.md"]).collect();
            json!({"paths": paths, "types": types})
        };

        let map_types = self.import.current("maps.types");
        let own_types = match qualified {
            Some(name) => vec![name.trim().trim_matches(['"', '\'', '`']).to_owned()],
            None => match texts_at(self.block, "enums.type") {
                listed if listed.is_empty() => self.defaults.get("type").map(yaml::texts).unwrap_or_default(),
                listed => listed,
            },
        };
        if !own_types.is_empty() && own_types.iter().all(|name| map_types.contains(name)) {
            // Real maps often miss their template's glob, which is often just the notes' glob again.
            let is_narrow = |glob: &&String| path::file_name(glob) != "*.md" && qualified.is_none();
            let narrow: Vec<_> = paths.iter().filter(is_narrow).cloned().collect();
            let by_type = selector(&extended(notes, paths.clone()), &map_types);
            return std::iter::once(by_type)
                .chain((!narrow.is_empty()).then(|| selector(&narrow, &[])))
                .collect();
        }
        let anywhere = if paths.is_empty() { &notes } else { &paths };
        let by_type = (qualified.is_some() || own_types.len() == 1).then(|| selector(anywhere, &own_types));
        let is_for_notes = ["note", "base", "claim"].iter().any(|word| path::stem(self.file).contains(word));
        let by_path =
            (qualified.is_none() && (!paths.is_empty() || is_for_notes)).then(|| selector(anywhere, &[]));
        let last_resort =
            || vec![selector(anywhere, &extended(own_types.clone(), [path::stem(self.file).to_owned()]))];
        Some(by_type.into_iter().chain(by_path).collect::<Vec<_>>())
            .filter(|found| !found.is_empty())
            .unwrap_or_else(last_resort)
    }

    /// The globs in `applies_to`, from the root. Several may be separated by blanks, which a folder's name
    /// may hold too.
    fn globs(&self, written: &str) -> Vec<String> {
        let pieces = written.split_inclusive(".md").flat_map(|piece| piece.split(',')).map(str::trim);
        let pieces = pieces.map(|piece| piece.trim_start_matches("or ").trim_start_matches("and "));
        let from_root = |glob: &str| {
            let glob = path::resolve("", glob).filter(|glob| !glob.is_empty())?;
            let home = path::parent(path::parent(self.file));
            let tails = glob.match_indices('/').map(|(at, _)| glob[at + 1..].to_owned());
            let has_folder = |glob: &String| {
                let folder = path::parent(glob.split('*').next().unwrap_or_default());
                !folder.is_empty() && self.import.probe.exists(folder)
            };
            let found = [glob.clone(), path::join(home, &glob)].into_iter().chain(tails).find(has_folder);
            Some(found.unwrap_or(glob.clone())).filter(|glob| Globs::new(vec![glob.clone()]).is_ok())
        };
        pieces.filter_map(from_root).collect()
    }

    fn fields(&self) -> Value {
        let mut fields = json!({});
        for (name, values) in entries_at(self.block, "enums").filter(|(_, values)| values.is_array()) {
            let mut values: Vec<_> = yaml::items(values).cloned().collect();
            // A map is no stray, even where the template for notes does not list its type.
            let has_map_type = values.iter().any(|value| value == "moc");
            values.extend((name == "type" && !has_map_type && !values.is_empty()).then(|| "moc".into()));
            fields[name]["enum"] = values.into();
        }
        for (key, constraint) in entries_at(self.block, "constraints") {
            let flat = key.strip_suffix("_max_chars").or_else(|| key.strip_suffix("_max_length"));
            let most = match (flat, constraint) {
                (Some(_), number) => number.as_u64(),
                (None, Value::String(sentence)) => most_characters(sentence),
                (None, map) => yaml::at(map, "max_length").and_then(Value::as_u64),
            };
            if let Some(most) = most.and_then(|most| u32::try_from(most).ok()) {
                fields[flat.unwrap_or(key)]["max_length"] = most.into();
            }
        }
        fields
    }
}

/// The number in "max 200 chars".
fn most_characters(sentence: &str) -> Option<u64> {
    let sentence = sentence.to_lowercase();
    let words: Vec<_> = sentence.split_whitespace().collect();
    words.windows(3).find(|three| three[0].starts_with("max") && three[2].starts_with("char"))?[1]
        .parse()
        .ok()
}
