//! `ztlctl.toml`. Its git settings are not taken: committing is opt-in, and nothing is ever pushed.

use serde_json::{Value, json};

use crate::base::yaml;
use crate::base::yaml::Map;
use crate::config::import::{Import, entries_at};

const FILE: &str = "ztlctl.toml";

pub(super) fn settings(import: &mut Import<'_>) -> Value {
    let Some(text) = import.text(FILE) else { return json!({}) };
    let written: Value = match toml::from_str(&text) {
        Ok(written) => written,
        Err(error) => {
            import.report(FILE, error.span().map_or(0, |span| span.start), error.message().to_owned());
            return json!({});
        }
    };
    if yaml::at(&written, "plugins.reweave").is_some() {
        let offset = text.find("[plugins.reweave").unwrap_or(0);
        import.report(FILE, offset, "`[plugins.reweave]` is not read; call the table `[reweave]`".into());
    }
    let mut file = Written { import, text: &text, values: &written };
    let tables = ["reweave", "garden", "session"].map(|name| (name.to_owned(), file.table(name).into()));
    let budget = file.value("agent.context", "default_budget", &json!(0));
    let context: Map = budget.map(|budget| ("budget".to_owned(), budget)).into_iter().collect();
    json!({"ztlctl": Map::from_iter(tables), "context": context})
}

struct Written<'w, 'i> {
    import: &'w mut Import<'i>,
    text: &'w str,
    values: &'w Value,
}

impl Written<'_, '_> {
    /// What a table says of the settings that `ztlctl` has under the same name.
    fn table(&mut self, name: &str) -> Map {
        let known = entries_at(self.import.current, &format!("ztlctl.{name}"));
        known.filter_map(|(key, model)| Some((key.clone(), self.value(name, key, model)?))).collect()
    }

    /// A value, if it is of the kind of `model`. One that is not is reported, and leaves the default in place.
    fn value(&mut self, table: &str, key: &str, model: &Value) -> Option<Value> {
        let value = yaml::at(self.values, &format!("{table}.{key}"))?;
        let (fits, expected) = match model {
            Value::Bool(_) => (value.is_boolean(), "`true` or `false`"),
            _ if key.ends_with("_weight") || key.ends_with("_threshold") => {
                (value.as_f64().is_some_and(|number| number >= 0.0), "a number, 0 or more")
            }
            _ => {
                (value.as_u64().is_some_and(|number| number <= u32::MAX.into()), "a whole number, 0 or more")
            }
        };
        if !fits {
            let start = self.text.find(&format!("[{table}]")).unwrap_or(0);
            let offset =
                self.text.get(start..).and_then(|rest| rest.find(key)).map_or(start, |at| start + at);
            self.import.report(FILE, offset, format!("`{table}.{key}` is {value}; expected {expected}"));
        }
        fits.then(|| value.clone())
    }
}

#[cfg(test)]
mod tests {
    use crate::testing::{findings, vault_of};

    #[test]
    fn takes_what_fits_and_reports_the_rest() {
        let text = "[reweave]\ntag_weight = 1\nmax_links_per_note = \"3\"\nfuture = 1\n\n[plugins.reweave]\n\
                    enabled = false\n\n[agent.context]\ndefault_budget = 900\n";
        let vault = vault_of([("ztlctl.toml", text)]);
        let reweave = &vault.config().ztlctl.reweave;
        assert_eq!((reweave.tag_weight, reweave.max_links_per_note, reweave.enabled), (1.0, 5, true));
        assert_eq!((vault.layout(), vault.config().context.budget), ("ztlctl", 900));
        let broken = vault_of([("ztlctl.toml", "[vault]\nname = orchard\n")]);
        insta::assert_snapshot!(findings("invalid-settings", &vault) + &findings("invalid-settings", &broken), @r#"
        ztlctl.toml:3:1 error: these settings cannot be used: `reweave.max_links_per_note` is "3"; expected a whole number, 0 or more
          help: the checks that they set up are off until this is mended
        ztlctl.toml:6:1 error: these settings cannot be used: `[plugins.reweave]` is not read; call the table `[reweave]`
          help: the checks that they set up are off until this is mended
        ztlctl.toml:2:8 error: these settings cannot be used: string values must be quoted, expected literal string
          help: the checks that they set up are off until this is mended
        "#);
    }
}
