//! The `health_html` operation. See docs/report.md for how the page's files are checked and refreshed.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::data::page_data;
use crate::ops::health::{Health, HealthMode, HealthSummary};
use crate::{Operation, Result, Vault};

const TEMPLATE: &str = include_str!("page/page.html");
const STYLE: &str = include_str!("page/page.css");
const LIBRARY: &str = include_str!("vendor/force-graph.min.js");
const LICENCES: &str = include_str!("vendor/LICENSES.txt");
const SCRIPT: &str = concat!(
    include_str!("page/dom.js"),
    include_str!("page/findings.js"),
    include_str!("page/layout.js"),
    include_str!("page/paint.js"),
    include_str!("page/graph.js"),
    include_str!("page/sidebar.js"),
    include_str!("page/main.js"),
);

/// Write the health report and the link graph as one web page that works offline.
#[derive(Debug, Clone, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct HealthHtml {
    /// A folder to report on, instead of the whole vault.
    pub folder: Option<String>,
    /// Which categories to run; all eight unless given.
    pub mode: HealthMode,
}

impl Default for HealthHtml {
    fn default() -> Self {
        Self { folder: None, mode: HealthMode::Full }
    }
}

impl From<Health> for HealthHtml {
    fn from(Health { folder, mode }: Health) -> Self {
        Self { folder, mode }
    }
}

/// A vault's health as a web page.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct HealthPage {
    /// The whole page.
    pub html: String,
    /// The totals of the report in it.
    pub summary: HealthSummary,
}

impl Operation for HealthHtml {
    const NAME: &'static str = "health_html";
    type Output = HealthPage;

    fn run(&self, vault: &Vault) -> Result<HealthPage> {
        let report = Health { folder: self.folder.clone(), mode: self.mode }.run(vault)?;
        // JSON has `<` only in strings, and without it nothing can end the element that holds the data.
        let data = page_data(vault, self.folder.as_ref(), &report)?.replace('<', "\\u003c");
        let parts = [
            ("style", STYLE),
            ("version", env!("CARGO_PKG_VERSION")),
            ("data", &data),
            ("licences", LICENCES),
            ("library", LIBRARY),
            ("script", SCRIPT),
        ];
        Ok(HealthPage { html: filled(TEMPLATE, &parts), summary: report.summary })
    }
}

/// `template` with each `{{name}}` replaced, in one pass, so that no part is searched for names in its turn.
fn filled(template: &str, parts: &[(&str, &str)]) -> String {
    let pieces = template.split("{{").flat_map(|piece| {
        let (name, rest) = piece.split_once("}}").unwrap_or(("", piece));
        [parts.iter().find(|(known, _)| *known == name).map_or("", |(_, part)| part), rest]
    });
    pieces.collect()
}

#[cfg(test)]
mod tests {
    use serde_json::{Value, json};

    use super::*;
    use crate::testing::vault_of;

    fn data_of(html: &str) -> Value {
        let (_, rest) = html.split_once(r#"type="application/json">"#).unwrap();
        serde_json::from_str(rest.split_once("</script>").unwrap().0).unwrap()
    }

    #[test]
    fn no_asset_can_end_the_element_or_comment_that_holds_it() {
        for asset in [STYLE, LIBRARY, LICENCES, SCRIPT].map(str::to_lowercase) {
            assert!(["</script", "</style", "<!--"].iter().all(|end| !asset.contains(end)));
        }
        assert!(!LICENCES.contains("*/"));
    }

    #[test]
    fn a_title_comes_through_as_data() {
        let title = "</script><!--";
        let vault = vault_of([("{{script}}.md", format!("---\ntitle: '{title}'\n---\n"))]);
        let html = HealthHtml::default().run(&vault).unwrap().html;
        assert_eq!(data_of(&html)["graph"]["notes"][0]["title"], title);
        assert_eq!(data_of(&html)["graph"]["notes"][0]["path"], "{{script}}.md");
        assert_eq!(data_of(&html)["categories"].as_array().unwrap().len(), 8);
        assert_eq!(html.matches("</script>").count(), 3);
    }

    #[test]
    fn a_folder_narrows_the_graph_but_not_what_is_known_of_its_notes() {
        let vault = vault_of([("in/a.md", "[[b]]"), ("in/b.md", "[[a]] [[out]]"), ("out.md", "")]);
        let request = HealthHtml { folder: Some("in".into()), ..HealthHtml::default() };
        let graph = &data_of(&request.run(&vault).unwrap().html)["graph"];
        assert_eq!([&graph["total_notes"], &graph["total_links"], &graph["notes"][0]["cut_off"]], [2, 2, 1]);
        assert_eq!((&graph["notes"][0]["path"], &graph["links"]), (&json!("in/b.md"), &json!([[1, 0]])));
    }
}
