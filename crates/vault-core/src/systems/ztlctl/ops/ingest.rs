//! The `ingest` change.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::json;

use super::builder::{Capture, ItemBuilder};
use super::captions::{as_prose, looks_like_captions, spoken};
use super::create::{ZtlctlCreate, ZtlctlCreated};
use super::item::{ItemType, hashed_id};
use crate::base::text::encoding::Encoding;
use crate::base::text::phrase::as_code;
use crate::base::text::{collapse_whitespace, one_or_many, path, sha256};
use crate::base::yaml;
use crate::note::Document;
use crate::ops::change::destination::inside;
use crate::{Change, ErrorKind, Planned, Result, Vault};

/// Capture a text, a Markdown file or captions (`.vtt`, `.srt`) as a reference or note. A reference keeps its
/// source under `sources/`. Nothing is fetched or transcribed.
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[cfg_attr(feature = "clap", derive(clap::Args))]
#[non_exhaustive]
pub struct Ingest {
    /// The file to read. With `text`, only its name is used.
    pub file: Option<String>,
    /// The text itself.
    #[cfg_attr(feature = "clap", arg(long, allow_hyphen_values = true, conflicts_with = "file"))]
    pub text: Option<String>,
    /// The title. Left out, it is the text's own title or first heading, or else the file's name.
    #[cfg_attr(feature = "clap", arg(long))]
    pub title: Option<String>,
    /// `reference` (if left out) or `note`.
    #[serde(rename = "type")]
    #[cfg_attr(feature = "clap", arg(long = "type", alias = "target-type", value_name = "TYPE"))]
    pub kind: Option<String>,
    /// For a reference, `article`, `tool` or `spec`; for a note, `knowledge` or `decision`.
    #[cfg_attr(feature = "clap", arg(long, value_name = "NAME"))]
    pub subtype: Option<String>,
    /// Tags, each best of the form `domain/scope`.
    #[serde(deserialize_with = "one_or_many")]
    #[cfg_attr(
        feature = "clap",
        arg(long = "tag", alias = "tags", value_name = "TAG", value_delimiter = ',')
    )]
    pub tags: Vec<String>,
    /// The topic, which is also the folder below `notes/`.
    #[cfg_attr(feature = "clap", arg(long))]
    pub topic: Option<String>,
    /// For a reference: where the text came from.
    #[cfg_attr(feature = "clap", arg(long))]
    pub url: Option<String>,
    /// For a reference: what it says.
    #[cfg_attr(feature = "clap", arg(long, value_name = "TEXT"))]
    pub summary: Option<String>,
    /// Add no links automatically.
    #[cfg_attr(feature = "clap", arg(long))]
    pub no_reweave: bool,
}

/// What was captured.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Ingested {
    /// The new item.
    #[serde(flatten)]
    pub created: ZtlctlCreated,
    /// The path of a reference that was already made from the same text.
    pub same_text_as: Option<String>,
    /// The encoding that the file was taken to have, if it was read from the vault and is not UTF-8.
    pub read_as: Option<String>,
}

/// A source, read.
struct Source {
    /// `text`, `markdown` or `transcript`.
    kind: &'static str,
    /// All of its text.
    normalized: String,
    /// What the item shows of it.
    body: String,
    title: Option<String>,
}

impl Source {
    fn markdown(kind: &'static str, text: &str) -> Self {
        let document = Document::markdown(text);
        let frontmatter = document.frontmatter();
        let stated = yaml::entry(&frontmatter.values, "title").and_then(|(_, title)| yaml::text_of(title));
        let heading = || {
            let first = document.body().headings.first().filter(|heading| heading.level == 1)?;
            Some(document.slice(&first.span).into())
        };
        let title = stated.or_else(heading).map(|title| collapse_whitespace(&title));
        // What only looks like frontmatter may be text between two rules.
        let has_properties = frontmatter.problem.is_none() && !frontmatter.values.is_empty();
        let body = if has_properties { document.body_text() } else { text };
        Self {
            kind,
            normalized: text.into(),
            body: body.trim_matches('\n').into(),
            title: title.filter(|title| !title.is_empty()),
        }
    }
}

impl Ingest {
    fn read(&self, vault: &Vault) -> Result<Source> {
        let refuse = |cause: String| Err(ErrorKind::InvalidArgument.because(cause));
        let name = self.file.as_ref().map_or("the text".into(), |file| format!("`{file}`"));
        let extension = path::extension(self.file.as_deref().unwrap_or_default()).to_lowercase();
        if !["", "txt", "text", "md", "markdown", "vtt", "srt"].contains(&extension.as_str()) {
            return refuse(format!(
                "{name} is not .txt, .md, .vtt or .srt; extract or transcribe its text first, and ingest that"
            ));
        }
        let text = match (&self.text, &self.file) {
            (Some(text), _) => text,
            (None, Some(file)) => &vault.editable(&inside(file)?)?.text,
            (None, None) => return refuse("give a file or a text to ingest".into()),
        };
        let text = text.trim_start_matches('\u{FEFF}').replace("\r\n", "\n").replace('\r', "\n");
        let source = match extension.as_str() {
            "md" | "markdown" => Source::markdown("markdown", &text),
            other if matches!(other, "vtt" | "srt") || looks_like_captions(&text) => match spoken(&text) {
                Some(said) => {
                    Source { kind: "transcript", body: as_prose(&said), normalized: said, title: None }
                }
                None => {
                    return refuse(format!("{name} has no cue: no line such as `00:01.000 --> 00:04.000`"));
                }
            },
            _ => Source::markdown("text", &text),
        };
        if source.normalized.trim().is_empty() { refuse(format!("{name} holds no text")) } else { Ok(source) }
    }

    fn request(&self, source: &Source) -> Result<ZtlctlCreate> {
        let stem = self
            .file
            .as_deref()
            .map(path::file_name)
            .map(|name| name.rsplit_once('.').map_or(name, |(stem, _)| stem));
        let title = self.title.as_deref().or(source.title.as_deref()).or(stem);
        Ok(ZtlctlCreate {
            kind: self.kind.clone().unwrap_or_else(|| "reference".into()),
            title: title
                .ok_or_else(|| ErrorKind::InvalidArgument.because("the text has no heading; give a title"))?
                .into(),
            subtype: self.subtype.clone(),
            tags: self.tags.clone(),
            topic: self.topic.clone(),
            body: Some(source.body.clone()),
            url: self.url.clone(),
            summary: self.summary.clone(),
            no_reweave: self.no_reweave,
            ..ZtlctlCreate::default()
        })
    }

    /// Adds a reference, and its source as ztlctl's bundle of version 1.
    fn add_reference(
        &self,
        builder: &mut ItemBuilder<'_>,
        request: &ZtlctlCreate,
        source: &Source,
        hash: &str,
        now: &str,
    ) -> Result<String> {
        let folder = path::join("sources", &hashed_id("ref_", &request.title));
        let (bundle_path, text_path) =
            (path::join(&folder, "bundle.json"), path::join(&folder, "normalized.md"));
        let properties = json!({
            "source_type": source.kind,
            "modalities": ["text"],
            "citations": [],
            "artifacts": [],
            "source_bundle_path": bundle_path,
            "retrieved_at": now,
            "content_hash": hash,
        });
        // The folders above a file say more of a machine than of a source.
        let file =
            self.file.as_deref().map(|file| format!("Source File: {}", as_code(path::file_name(file))));
        let facts = [
            ("Source Type", source.kind),
            ("Retrieved At", now),
            ("Content Hash", hash),
            ("Normalized Text", &text_path),
        ];
        let provenance: Vec<_> =
            file.into_iter().chain(facts.map(|(name, fact)| format!("{name}: {fact}"))).collect();
        let text = source.normalized.trim_end();
        let bundle = json!({
            "version": 1,
            "input_kind": if self.file.is_some() { "file" } else { "text" },
            "title": request.title.trim(),
            "modalities": ["text"],
            "captured_at": now,
            "summary_hint": self.summary,
            "provenance": provenance,
            "canonical_source": {"title": request.title.trim(), "url": self.url, "source_type": source.kind},
            "normalized_text": {"path": text_path, "content_hash": hash, "line_count": text.lines().count()},
        });
        let id = builder.add(
            request,
            Capture { properties: properties.as_object().cloned().unwrap_or_default(), provenance },
        )?;
        builder.write(&text_path, format!("{text}\n"))?;
        builder.write(&bundle_path, format!("{bundle:#}\n"))?;
        Ok(id)
    }
}

impl Change for Ingest {
    const NAME: &'static str = "ingest";
    const LAYOUTS: &'static [&'static str] = super::LAYOUTS;
    type Details = Ingested;

    fn plan(&self, vault: &Vault) -> Result<Planned<Ingested>> {
        let mut builder = ItemBuilder::new(vault)?;
        let source = self.read(vault)?;
        let mut request = self.request(&source)?;
        let hash: String = sha256(source.normalized.trim().as_bytes()).chars().take(16).collect();
        let id = match request.checked()?.kind {
            ItemType::Reference => {
                self.add_reference(&mut builder, &request, &source, &hash, &super::log::now(vault))?
            }
            ItemType::Task => {
                return Err(ErrorKind::InvalidArgument.because("a source becomes a `reference` or a `note`"));
            }
            ItemType::Note | ItemType::Decision => {
                // A note keeps no copy of its source, so the source's own properties stay in sight.
                let block = Document::markdown(&source.normalized);
                let own =
                    block.frontmatter().block.as_ref().filter(|_| !block.frontmatter().values.is_empty());
                if let Some(own) =
                    own.filter(|_| source.kind != "transcript" && block.frontmatter().problem.is_none())
                {
                    let quoted = block.slice(&own.yaml).lines().map(|line| format!("    {line}\n"));
                    request.body = Some(format!(
                        "{}\n\nThe source's properties:\n\n{}",
                        source.body,
                        quoted.collect::<String>()
                    ));
                }
                builder.add(&request, Capture::default())?
            }
        };
        let Planned { plan, details: created } =
            builder.finish_one(format!("ingest {id}: {}", request.title.trim()))?;
        let same = vault.notes().find(|note| note.text_field(&["content_hash"]).as_ref() == Some(&hash));
        let same_text_as = same.map(|note| note.path().to_owned());
        let file = self
            .file
            .as_deref()
            .filter(|_| self.text.is_none())
            .and_then(|file| vault.editable(&inside(file).ok()?).ok());
        let read_as =
            file.map(|file| file.encoding).filter(|encoding| !matches!(encoding, Encoding::Utf8 { .. }));
        Ok(Planned::new(
            plan,
            Ingested { created, same_text_as, read_as: read_as.map(|encoding| encoding.name()) },
        ))
    }
}
