//! Generates the reference pages of docs/ from the code, and fails if they are stale.
//!
//! `UPDATE_DOCS=1 cargo test -p vault-core reference` rewrites them.

use serde_json::Value;

use crate::Operation;
use crate::base::yaml;
use crate::config::{Config, layout};
use crate::ops::check::Rules;
use crate::testing::vault_of;

const MARK: &str = "<!-- Generated from the code below this line. -->\n";

fn keep_current(page: &str, generated: &str) {
    let path = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("../../docs").join(page);
    let present = std::fs::read_to_string(&path).unwrap().replace("\r\n", "\n");
    let wanted = format!("{}{MARK}{generated}", present.split(MARK).next().unwrap());
    if std::env::var_os("UPDATE_DOCS").is_some() {
        std::fs::write(path, wanted).unwrap();
    } else {
        assert!(
            present == wanted,
            "docs/{page} is stale; run `UPDATE_DOCS=1 cargo test -p vault-core reference`"
        );
    }
}

#[test]
fn rules_page_is_current() {
    let rules_in = |layout| {
        Rules::default().run(&vault_of([("vaultmd.yaml", format!("layout: {layout}"))])).unwrap().rules
    };
    let by_layout: Vec<_> = layout::names().map(|layout| (layout, rules_in(layout))).collect();
    let mut table =
        "\n| Rule | Severity | Scope | On in | Reports |\n| --- | --- | --- | --- | --- |\n".to_owned();
    let mut pages = String::new();
    for (number, rule) in rules_in(layout::PLAIN).into_iter().enumerate() {
        let on: Vec<_> =
            by_layout.iter().filter(|(_, rules)| rules[number].enabled).map(|(layout, _)| *layout).collect();
        let on = if on.len() == by_layout.len() {
            "all".into()
        } else if on.is_empty() {
            "none".into()
        } else {
            on.join(", ")
        };
        table += &format!(
            "| [`{0}`](#{0}) | {1} | {2} | {on} | {3} |\n",
            rule.name,
            rule.severity.name(),
            rule.scope,
            rule.summary
        );
        pages += &format!("\n### {}\n\n{}\n\n{}\n", rule.name, rule.summary, rule.manual);
    }
    keep_current("rules.md", &(table + &pages));
}

#[test]
fn configuration_page_is_current() {
    let mut settings = schemars::generate::SchemaSettings::default();
    settings.inline_subschemas = true;
    let schema = settings.into_generator().into_root_schema_for::<Config>().to_value();
    let mut table = "\n| Key | In `plain` | Meaning |\n| --- | --- | --- |\n".to_owned();
    add_rows(&mut table, "", &schema, Some(&layout::preset(layout::PLAIN).unwrap()));
    keep_current("configuration.md", &table);
}

fn add_rows(table: &mut String, prefix: &str, schema: &Value, defaults: Option<&Value>) {
    for (key, property) in schema["properties"].as_object().into_iter().flatten() {
        let default = defaults.and_then(|defaults| defaults.get(key));
        let shown = default
            .filter(|_| property.get("properties").is_none())
            .map(|value| format!("`{}`", yaml::flow(value)));
        let meaning = property["description"].as_str().unwrap_or_default().replace('\n', " ");
        *table += &format!("| `{prefix}{key}` | {} | {meaning} |\n", shown.unwrap_or_default());
        add_rows(table, &format!("{prefix}{key}."), property, default);
        add_rows(table, &format!("{prefix}{key}.NAME."), &property["additionalProperties"], None);
        add_rows(table, &format!("{prefix}{key}[]."), &property["items"], None);
    }
}
