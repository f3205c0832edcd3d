//! Makes one edit, and holds the result to what it was meant to change.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use serde_json::Value;
use vault_core::ops::catalogue::{Call, entries, find_in};
use vault_core::{Operation, Options, Plan, Step, Vault, ops};

use crate::oracle::{Leaf, Page, first_lost, without_targets};

pub(crate) type Files = BTreeMap<String, Vec<u8>>;

/// The word that marks new text.
pub(crate) const MARK: &str = "Zqx";

/// A request, and what it means to change in `note`.
#[derive(Debug, Clone, Default)]
pub(crate) struct Edit {
    pub(crate) operation: &'static str,
    pub(crate) request: Value,
    pub(crate) layout: Option<&'static str>,
    pub(crate) note: String,
    /// The blocks on these lines may go or change.
    pub(crate) lines: Option<RangeInclusive<usize>>,
    /// A pattern for the words that may differ in any block.
    pub(crate) words: Option<String>,
    /// Whether links may be spelled anew.
    pub(crate) moves_links: bool,
    /// The properties that may change; `*` is all.
    pub(crate) keys: Vec<String>,
    /// Where the block with [`MARK`] may be, if one is added.
    pub(crate) places: &'static [&'static str],
    /// Whether there may be more blocks afterwards.
    pub(crate) adds: bool,
    /// The note that takes in the blocks on `lines`.
    pub(crate) heir: Option<String>,
}

pub(crate) enum Verdict {
    Sound,
    Refused(String),
    Fault(String),
}

fn open(files: &Files, layout: Option<&str>) -> Vault {
    let options = Options::default().now("2031-06-15T12:00:00Z").layout(layout.unwrap_or("plain"));
    Vault::from_files(files.clone(), &options).unwrap()
}

/// The files after `plan`, and where each that it moved has gone.
fn applied(mut files: Files, plan: &Plan) -> (Files, BTreeMap<String, String>) {
    let mut moves = BTreeMap::new();
    for step in &plan.steps {
        match step {
            Step::Create { path, text, .. } => {
                assert!(files.insert(path.clone(), text.clone().into()).is_none())
            }
            Step::Edit { path, .. } => {
                _ = files.insert(path.clone(), step.apply_to(files[path].clone()).unwrap())
            }
            Step::Move { from, to, .. } => {
                let bytes = files.remove(from).unwrap();
                assert!(files.insert(to.clone(), bytes).is_none());
                moves.insert(from.clone(), to.clone());
            }
            _ => panic!("no edit deletes a file: {step:?}"),
        }
    }
    (files, moves)
}

impl Edit {
    pub(crate) fn try_on(&self, before: &Files) -> Verdict {
        let entry = find_in(&[entries(), ops::TarsTools::entries()].concat(), self.operation).unwrap();
        let Call::Change(planner) = entry.call() else { panic!("{self:?} only reads") };
        let vault = open(before, self.layout);
        let plan = match planner(&vault, self.request.clone()) {
            Ok(planned) => planned.plan,
            Err(error) => return Verdict::Refused(error.to_string()),
        };
        let (after, moves) = applied(before.clone(), &plan);
        let now_at = |path: &str| moves.get(path).map_or(path, String::as_str).to_owned();
        for (path, old) in before.iter().filter(|(path, _)| path.ends_with(".md")) {
            let new = &after[&now_at(path)];
            let is_subject = *path == self.note;
            let judged = match (is_subject, old == new) {
                (true, _) => self.judge_subject(&Page::of(old), &Page::of(new), &after),
                (false, true) => Ok(()),
                (false, false) => self.judge_bystander(path, &Page::of(old), &Page::of(new)),
            };
            if let Err(fault) = judged.and_then(|()| same_line_breaks(old, new)) {
                let show = |bytes| String::from_utf8_lossy(bytes);
                return Verdict::Fault(format!(
                    "{fault}\n--> {path}\n{}\n--> after\n{}",
                    show(old),
                    show(new)
                ));
            }
        }
        let heir_at = |path: &str| match now_at(path) {
            trashed if trashed.starts_with(".trash/") => self.heir.clone().unwrap_or(trashed),
            path => path,
        };
        match self.stray_link(&vault, &open(&after, self.layout), &plan, &heir_at) {
            Some(fault) => Verdict::Fault(format!("{fault}\n{}", plan.diff(&vault).unwrap())),
            None => Verdict::Sound,
        }
    }

    fn blur(&self) -> impl Fn(&str) -> String {
        let words = self.words.as_ref().map(|words| regex::Regex::new(words).unwrap());
        move |html| {
            let html = if self.moves_links { without_targets(html) } else { html.to_owned() };
            words.as_ref().map_or(html.clone(), |words| words.replace_all(&html, "").into_owned())
        }
    }

    fn judge_subject(&self, old: &Page, new: &Page, after: &Files) -> Result<(), String> {
        let is_meant = |lines: &RangeInclusive<usize>| {
            self.lines
                .as_ref()
                .is_some_and(|meant| meant.start() <= lines.end() && lines.start() <= meant.end())
        };
        let (meant, mut others): (Vec<_>, Vec<_>) = old.leaves.iter().partition(|leaf| is_meant(&leaf.lines));
        if let Some(heir) = &self.heir {
            let heir = Page::of(&after[heir]);
            // A footnote goes with the text that uses it, and a closing rule stays.
            let is_in = |page: &Page, leaf| first_lost([leaf], &page.leaves, &self.blur()).is_none();
            others.retain(|leaf| !(leaf.place.starts_with("footnote") && is_in(&heir, *leaf)));
            let is_closing = |leaf: &Leaf| {
                leaf.place == "rule"
                    || leaf.place.starts_with("footnote")
                    || !leaf.is_shown
                    || leaf.html.starts_with("<!--")
            };
            let carried = meant
                .into_iter()
                .filter(|leaf| !(is_closing(leaf) && (is_in(new, *leaf) || is_in(&heir, *leaf))));
            if let Some(lost) = first_lost(carried, &heir.leaves, &self.blur()) {
                return Err(format!("{lost:?} did not arrive in\n{}", heir.text));
            }
        }
        if let Some(lost) = first_lost(others, &new.leaves, &self.blur()) {
            return Err(format!("{lost:?} has changed"));
        }
        if !self.adds && new.leaves.len() != old.leaves.len() {
            return Err("the number of blocks has changed".into());
        }
        let marked = new.leaves.iter().find(|leaf| leaf.html.contains(MARK));
        if !self.places.is_empty() && !marked.is_some_and(|leaf| self.places.contains(&leaf.place.as_str())) {
            return Err(format!("the new text is read as {marked:?}"));
        }
        self.judge_properties(old, new)
    }

    fn judge_bystander(&self, path: &str, old: &Page, new: &Page) -> Result<(), String> {
        if let Some(lost) = first_lost(&old.leaves, &new.leaves, &self.blur()) {
            return Err(format!("{lost:?} has changed"));
        }
        if self.heir.as_deref() == Some(path) || self.layout.is_some() {
            return Ok(());
        }
        if new.leaves.len() != old.leaves.len() {
            return Err("the number of blocks has changed".into());
        }
        self.judge_properties(old, new)
    }

    fn judge_properties(&self, old: &Page, new: &Page) -> Result<(), String> {
        if old.yaml == new.yaml || self.keys == ["*"] {
            return Ok(());
        }
        let blur = self.blur();
        let (Some(was), Some(is)) = (old.properties(), new.properties()) else {
            let is_same = blur(&old.yaml) == blur(&new.yaml);
            return if is_same { Ok(()) } else { Err("invalid frontmatter was changed, or written".into()) };
        };
        let is_meant = |key: &serde_yaml::Value| {
            key.as_str().is_some_and(|key| self.keys.iter().any(|meant| meant.eq_ignore_ascii_case(key)))
        };
        let others = |all: &serde_yaml::Mapping| {
            blur(&format!("{:?}", all.iter().filter(|(key, _)| !is_meant(key)).collect::<Vec<_>>()))
        };
        if others(&was) != others(&is) {
            return Err("another property has changed".into());
        }
        // And so do their spelling and comments.
        let (mut left, mut is_within_meant) = (new.yaml.lines(), false);
        for line in old.yaml.lines().filter(|line| !line.trim().is_empty()) {
            if !line.starts_with([' ', '\t', '-', '#']) {
                is_within_meant = is_meant(
                    &line.split(':').next().unwrap_or_default().trim_matches(['"', '\'', ' ']).into(),
                );
            }
            if !is_within_meant && !left.any(|now| blur(now) == blur(line)) {
                return Err(format!("the line `{line}` has changed"));
            }
        }
        Ok(())
    }

    /// A link that held, and that now leads elsewhere or nowhere without the plan saying so.
    fn stray_link(
        &self,
        before: &Vault,
        after: &Vault,
        plan: &Plan,
        heir_at: &dyn Fn(&str) -> String,
    ) -> Option<String> {
        let holding = |vault: &Vault| {
            let links = serde_json::to_value(ops::Links::default().run(vault).unwrap()).unwrap();
            let links = links["links"].as_array().unwrap().iter().filter(|link| link["status"] == "ok");
            let text = |value: &Value| value.as_str().unwrap_or_default().to_owned();
            let line = |link: &Value| usize::try_from(link["line"].as_u64().unwrap()).unwrap();
            links.map(|link| (text(&link["source"]), line(link), text(&link["resolved"]))).collect::<Vec<_>>()
        };
        let mut left = holding(after);
        holding(before).into_iter().find_map(|(source, line, target)| {
            let is_meant = source == self.note
                && (!self.keys.is_empty() || self.lines.as_ref().is_some_and(|lines| lines.contains(&line)));
            let is_told = plan.problems.iter().any(|problem| problem.path == heir_at(&source));
            // Part of a note may have gone to its heir.
            let fits = |old: &str, now: &str| {
                now == heir_at(old) || (old == self.note && self.heir.as_deref() == Some(now))
            };
            match left.iter().position(|(from, _, to)| fits(&source, from) && fits(&target, to)) {
                _ if is_meant && (self.heir.is_none() || !self.keys.is_empty()) => None,
                Some(found) => {
                    left.remove(found);
                    None
                }
                None if is_told || heir_at(&source).starts_with(".trash/") => None,
                None => Some(format!("the link at {source}:{line} no longer reaches `{target}`")),
            }
        })
    }
}

fn same_line_breaks(old: &[u8], new: &[u8]) -> Result<(), String> {
    let kinds = |bytes: &[u8]| {
        let text = String::from_utf8_lossy(bytes);
        (text.contains("\r\n"), text.replace("\r\n", "").contains('\n'))
    };
    if kinds(new) == (true, true) && kinds(old) != (true, true) {
        Err("line breaks are mixed".into())
    } else {
        Ok(())
    }
}
