//! Adds items to a draft: gives each its id and its file, and then its links.

use rustc_hash::{FxHashMap, FxHashSet};

use super::create::{ZtlctlBatchDetails, ZtlctlCreate, ZtlctlCreated, ZtlctlItem};
use super::item::{Item, ItemType, hashed_id, last_number, rendered};
use super::log::WorkLog;
use super::weave::weave;
use crate::base::text::path;
use crate::base::yaml::Map;
use crate::config::NameKind;
use crate::edit::Draft;
use crate::ops::change::review::{one_line, refuse_secrets_in};
use crate::systems::ztlctl::format::today;
use crate::{ErrorKind, Planned, Result, Vault};

pub(super) struct ItemBuilder<'v> {
    vault: &'v Vault,
    draft: Draft,
    /// The id of the open work log.
    session: Option<String>,
    last_task: Option<u64>,
    /// Each item, and whether it is to get links.
    made: Vec<(ZtlctlItem, bool)>,
    /// The ids of those, by id and by title. Asking the draft would index it again after every item.
    ids: FxHashMap<String, String>,
}

/// What an ingested item records of its source.
#[derive(Debug, Default)]
pub(super) struct Capture {
    pub(super) properties: Map,
    pub(super) provenance: Vec<String>,
}

impl<'v> ItemBuilder<'v> {
    pub(super) fn new(vault: &'v Vault) -> Result<Self> {
        super::check_writable(vault)?;
        let session = WorkLog::open(vault)?.map(|log| log.id);
        let (made, ids) = Default::default();
        Ok(Self { vault, draft: Draft::new(vault), session, last_task: None, made, ids })
    }

    /// Creates an item, and gives its id. A refusal changes nothing.
    pub(super) fn add(&mut self, request: &ZtlctlCreate, capture: Capture) -> Result<String> {
        let Item { kind, title, folder, mut properties } = request.checked()?;
        let vault = self.vault;
        let id = match kind {
            ItemType::Task => {
                format!("TASK-{:04}", *self.last_task.get_or_insert_with(|| last_number(vault, "TASK-")) + 1)
            }
            ItemType::Reference => hashed_id("ref_", &title),
            ItemType::Note | ItemType::Decision => hashed_id("ztl_", &title),
        };
        self.refuse_taken(&id)?;
        let mut set = |key: &str, value| drop(properties.insert(key.into(), value));
        set("id", id.as_str().into());
        set("session", self.session.as_deref().into());
        if !request.links.is_empty() {
            set("links", self.typed_links(request)?.into());
        }
        capture.properties.into_iter().for_each(|(key, value)| set(&key, value));
        ["created", "modified"].into_iter().for_each(|key| set(key, today(vault).into()));

        let path = path::join(&folder, &format!("{id}.md"));
        self.write(&path, rendered(&properties, &request.written_body(kind, &capture.provenance)))?;
        if kind == ItemType::Task {
            self.last_task = self.last_task.map(|last| last + 1);
        }
        self.ids.extend([(id.clone(), id.clone()), (title, id.clone())]);
        let gets_links = matches!(kind, ItemType::Note | ItemType::Reference) && !request.no_reweave;
        self.made.push((ZtlctlItem { id: id.clone(), path, links: Vec::new() }, gets_links));
        Ok(id)
    }

    /// Creates any file, unless it holds a secret.
    pub(super) fn write(&mut self, path: &str, text: String) -> Result<()> {
        refuse_secrets_in(self.vault, path, "", &text)?;
        let most = self.vault.config().limits.note_bytes;
        if text.len() as u64 > most {
            return Err(ErrorKind::LimitExceeded
                .because(format!("`{path}` would be larger than {most} bytes (`limits.note_bytes`)")));
        }
        self.draft.create(path, text)
    }

    fn refuse_taken(&self, id: &str) -> Result<()> {
        let holder = match self.vault.notes_calling_themselves(NameKind::Id, id).first() {
            Some(holder) => format!("`{}`", self.vault.file(*holder).path()),
            None if self.ids.contains_key(id) => "an earlier item".to_owned(),
            None => return Ok(()),
        };
        Err(ErrorKind::AlreadyExists.because(format!(
            "this title gives the id `{id}`, which {holder} has; add to that, or choose another title"
        )))
    }

    fn typed_links(&self, request: &ZtlctlCreate) -> Result<Map> {
        let id = |name: &String| match self.ids.get(name.trim()) {
            Some(id) => Ok(id.clone()),
            None => {
                let note = self.vault.note(name)?;
                let lacks = || format!("cannot link to `{}`: it has no `id`", note.path());
                note.stable_id().ok_or_else(|| ErrorKind::InvalidNote.because(lacks()))
            }
        };
        let relation = |(relation, names): (&String, &Vec<String>)| {
            let (mut ids, mut seen) =
                (names.iter().map(id).collect::<Result<Vec<_>>>()?, FxHashSet::default());
            ids.retain(|id| seen.insert(id.clone()));
            Ok((one_line(relation, "a relation")?.to_owned(), ids.into()))
        };
        request.links.iter().map(relation).collect()
    }

    pub(super) fn finish(mut self, title: String) -> Result<Planned<ZtlctlBatchDetails>> {
        let paths: Vec<_> = self.made.iter().map(|(item, _)| item.path.clone()).collect();
        if let Some(hidden) = paths.iter().find(|path| self.draft.vault().file_at(path).is_none()) {
            return Err(ErrorKind::UnsafePath.because(format!(
                "`{hidden}` would be in a folder that is never read; choose another topic"
            )));
        }
        let to_link =
            self.made.iter().filter(|(_, gets_links)| *gets_links).map(|(item, _)| item.path.clone());
        let least = self.vault.config().ztlctl.reweave.min_score_threshold;
        let mut links = FxHashMap::<_, Vec<_>>::default();
        for link in weave(&mut self.draft, &to_link.collect::<Vec<_>>(), least).links {
            links.entry(link.source.clone()).or_default().push(link);
        }
        let linked = |(item, _): (ZtlctlItem, bool)| ZtlctlItem {
            links: links.remove(&item.path).unwrap_or_default(),
            ..item
        };
        let items = self.made.into_iter().map(linked).collect();
        self.draft.review(self.vault, &paths)?;
        let plan = self.draft.finish(title)?;
        let problems = plan.problems.clone();
        Ok(Planned::new(plan, ZtlctlBatchDetails { items, failed: Vec::new(), problems }))
    }

    /// Like [`Maker::finish`], after just one item.
    pub(super) fn finish_one(self, title: String) -> Result<Planned<ZtlctlCreated>> {
        let Planned { plan, details: ZtlctlBatchDetails { mut items, problems, .. } } = self.finish(title)?;
        Ok(Planned::new(plan, ZtlctlCreated { item: items.pop().unwrap_or_default(), problems }))
    }
}
