//! The kinds of note, as `schemas.yaml` and as templates.

struct Kind {
    name: &'static str,
    /// A second tag that it needs.
    family: Option<&'static str>,
    /// Besides `created`, and without `tars-`.
    required: &'static [&'static str],
    /// Those that a view shows or selects by.
    optional: &'static [&'static str],
    /// Required too, each with its values.
    choices: &'static [(&'static str, &'static str)],
    /// The first heading of its template, if it has one.
    heading: Option<&'static str>,
}

const fn kind(name: &'static str, required: &'static [&'static str]) -> Kind {
    Kind { name, family: None, required, optional: &[], choices: &[], heading: None }
}

const fn entity(name: &'static str) -> Kind {
    let choices = &[("staleness", "seasonal, durable, transient")];
    Kind { choices, heading: Some("Key facts"), ..kind(name, &["summary", "modified"]) }
}

#[rustfmt::skip]
const KINDS: [Kind; 17] = [
    Kind { optional: &["has-flagged-content"], ..entity("person") },
    entity("vendor"),
    entity("competitor"),
    entity("org-context"),
    Kind { choices: &[("status", "planning, active, paused, completed, cancelled")], heading: Some("Goal"),
        ..kind("initiative", &["summary", "modified", "owner"]) },
    Kind { choices: &[("status", "active, planned, deprecated")], heading: Some("Key facts"),
        ..kind("product", &["summary", "modified", "owner"]) },
    Kind { choices: &[("status", "proposed, decided, implemented, superseded, rejected")], heading: Some("Reasons"),
        ..kind("decision", &["summary", "date", "decided-by"]) },
    Kind { choices: &[("status", "open, in-progress, done, cancelled, archived"), ("priority", "medium, critical, high, low")],
        optional: &["due"], heading: Some("Done when"), ..kind("task", &["title", "owner", "source"]) },
    Kind { family: Some("journal"), choices: &[("source", "notes, calendar, transcript, manual")],
        heading: Some("Topics"), ..kind("meeting", &["date", "participants"]) },
    Kind { family: Some("journal"), choices: &[("briefing-type", "daily, weekly")], ..kind("briefing", &["date"]) },
    Kind { family: Some("journal"), choices: &[("source-type", "article, podcast, book, transcript, video, conversation")],
        heading: Some("Insights"), ..kind("wisdom", &["date"]) },
    Kind { heading: Some("Transcript"), ..kind("transcript", &["journal-entry", "date"]) },
    Kind { heading: Some("Summary"), ..kind("companion", &["original-file", "original-type"]) },
    kind("context", &["summary", "modified"]),
    kind("user-model", &["summary", "modified"]),
    Kind { family: Some("backlog"),
        choices: &[("status", "open, acknowledged, resolved"), ("severity", "critical, warning, info"),
            ("issue-type", "mcp-error, cli-error, skill-error, data-error, other")],
        heading: Some("What happened"), ..kind("issue", &["occurrence-count", "first-seen"]) },
    Kind { family: Some("backlog"), choices: &[("status", "proposed, accepted, implemented, rejected")], ..kind("idea", &[]) },
];

pub(super) fn files() -> Vec<(String, String)> {
    let schemas = ("_system/schemas.yaml".to_owned(), KINDS.each_ref().map(Kind::schema).join("\n"));
    let templates =
        KINDS.iter().filter_map(|kind| Some((format!("templates/{}.md", kind.name), kind.template()?)));
    [schemas].into_iter().chain(templates).collect()
}

fn key(name: &str) -> String {
    if name == "title" { name.to_owned() } else { format!("tars-{name}") }
}

impl Kind {
    fn tags(&self) -> String {
        let tags: Vec<_> = self.family.iter().chain([&self.name]).map(|tag| format!("tars/{tag}")).collect();
        format!("[{}]", tags.join(", "))
    }

    /// In the one layout that TARS's own server reads.
    fn schema(&self) -> String {
        let mut text = format!("{}:\n  required_tags: {}\n  required_properties:\n", self.name, self.tags());
        for name in self.required.iter().chain(self.choices.iter().map(|(name, _)| name)).chain(&["created"])
        {
            text += &format!("    - {}\n", key(name));
        }
        text += if self.choices.is_empty() { "" } else { "  property_rules:\n" };
        for (name, values) in self.choices {
            text += &format!("    {}:\n      enum: [{values}]\n", key(name));
        }
        text
    }

    fn template(&self) -> Option<String> {
        let mut text = format!("---\ntags: {}\n", self.tags());
        for name in self.required.iter().chain(self.optional).chain(&["created"]) {
            let value = match *name {
                "created" | "modified" | "date" | "first-seen" => " \"{{date}}\"",
                "occurrence-count" => " 1",
                "title" => " \"{{title}}\"",
                _ => "",
            };
            text += &format!("{}:{value}\n", key(name));
        }
        for (name, values) in self.choices {
            text += &format!("{}: {}\n", key(name), values.split(',').next()?);
        }
        Some(format!("{text}---\n# {{{{title}}}}\n\n## {}\n", self.heading?))
    }
}
