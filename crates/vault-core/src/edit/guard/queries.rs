//! Each base and Dataview query names the files and folders that it named before.

use rustc_hash::FxHashMap;

use super::Strays;
use crate::base::text::fold::fold;
use crate::base::text::path;
use crate::bases::{Mention, Named, TextTest};
use crate::edit::Draft;
use crate::edit::queries::Verdict;
use crate::edit::trail::Trail;
use crate::note::LinkForm;
use crate::vault::{Note, Target, Via};
use crate::{Result, Vault};

struct Moves<'t> {
    trail: &'t Trail,
    after: &'t Vault,
    /// Each file's path before, and after if it has an heir.
    files: Vec<(&'t str, Option<String>)>,
    /// The folded names and paths that files and folders have given up, each with the path that had it.
    lost_names: FxHashMap<String, &'t str>,
}

fn lost_names<'t>(files: &[(&'t str, Option<String>)], after: &Vault) -> FxHashMap<String, &'t str> {
    let mut lost = FxHashMap::default();
    for (old, new) in files {
        let folders = path::ancestors(old).filter(|folder| !after.is_known(folder));
        let is_renamed = new.as_deref().is_none_or(|new| path::stem(new) != path::stem(old));
        for place in folders.chain([*old]) {
            let name = Some(path::stem(place)).filter(|_| is_renamed || place != *old);
            lost.extend(
                [place, path::without_md(place)]
                    .into_iter()
                    .chain(name)
                    .map(|name| (fold(name).into_owned(), place)),
            );
        }
    }
    lost
}

impl Draft {
    /// Rewrites the names that `trail` leads astray, and returns how many those are.
    pub(super) fn keep_queries(&mut self, trail: &Trail, strays: Strays) -> Result<usize> {
        let after = self.vault().clone();
        let paths = trail.before.visible_files().map(Note::path);
        let files = paths
            .filter_map(|old| Some((old, trail.heir(old))).filter(|(_, new)| new.as_deref() != Some(old)));
        let files: Vec<_> = files.map(|(old, new)| (old, new.map(Into::into))).collect();
        let moves = Moves { trail, after: &after, lost_names: lost_names(&files, &after), files };
        let judge = |holder: &str, mention: &Mention<'_>| match moves.judge(holder, mention) {
            Verdict::Write(new) if strays == Strays::Report && new != mention.name => {
                Verdict::Doubt(format!("`{}` is now `{new}`", mention.name))
            }
            verdict => verdict,
        };
        Ok(self.rewrite_queries(&judge)?.unwrap_or(0))
    }
}

impl Moves<'_> {
    fn judge(&self, holder: &str, mention: &Mention<'_>) -> Verdict {
        let name = mention.name.as_str();
        match mention.named {
            Named::File => self.link(holder, name),
            Named::Folder => self.trail.heir(name).map_or(Verdict::Keep, |new| Verdict::Write(new.into())),
            Named::Place => self.place(name),
            Named::Text(field, test) => self.text(field, test, name),
            Named::Unread | Named::Literal => {
                match self.lost_names.get(fold(name.trim_matches('/')).as_ref()) {
                    Some(old) => Verdict::Doubt(format!("`{name}` may stand for `{old}`")),
                    None => Verdict::Keep,
                }
            }
            _ => Verdict::Keep,
        }
    }

    fn link(&self, holder: &str, name: &str) -> Verdict {
        let (before, origin) = (&self.trail.before, self.trail.origin_of(holder));
        let Some(old) = before.resolve_path(&origin, name, LinkForm::Wiki).id().map(|id| before.file(id))
        else {
            return Verdict::Keep;
        };
        let Some(new) = self.trail.heir(old.path()).and_then(|new| self.after.file_at(&new)) else {
            return Verdict::Doubt(format!("`{name}` names `{}`, which is gone", old.path()));
        };
        // A base looks a name up from each row, so only a name that one file has is sure.
        let reaches = |name: &str| {
            matches!(self.after.resolve_path(holder, name, LinkForm::Wiki), Target::File(id, via) if id == new.id() && via != Via::Guess)
                && (name.contains('/') || self.after.namesakes(name).len() <= 1)
        };
        if !name.contains('/') && before.namesakes(name).len() > 1 {
            let is_touched = before
                .namesakes(name)
                .iter()
                .any(|file| self.files.iter().any(|(old, _)| *old == file.path()));
            return if is_touched {
                Verdict::Doubt(format!("`{name}` is the name of several files"))
            } else {
                Verdict::Keep
            };
        }
        if reaches(name) {
            return Verdict::Keep;
        }
        let full = if path::is_markdown(name) { new.path() } else { path::without_md(new.path()) };
        let bare = Some(path::file_name(full)).filter(|_| !name.contains('/'));
        let spellings = bare.into_iter().chain([full]).map(str::to_owned).chain([format!("/{full}")]);
        match spellings.into_iter().find(|spelled| reaches(spelled) && !spelled.contains(['#', '|'])) {
            Some(spelled) => Verdict::Write(spelled),
            None => Verdict::Doubt(format!("`{name}` is now `{}`, which a link cannot name", new.path())),
        }
    }

    /// A folder's path, or a note's with or without `.md`.
    fn place(&self, name: &str) -> Verdict {
        let with_md = format!("{name}.md");
        let is_short = !self.trail.before.is_known(name) && self.trail.before.is_file(&with_md);
        match self.trail.heir(if is_short { &with_md } else { name }) {
            Some(new) if is_short => Verdict::Write(path::without_md(&new).into()),
            Some(new) => Verdict::Write(new.into()),
            None => Verdict::Doubt(format!("`{name}` is gone")),
        }
    }

    /// Text that a file's name, path or folder is tested for.
    fn text(&self, field: &str, test: TextTest, text: &str) -> Verdict {
        let holds = |file: &str, text: &str| test.holds(field_of(field, file), text);
        let differs = |wanted: &str| {
            self.files
                .iter()
                .find(|(old, new)| new.as_ref().is_some_and(|new| holds(old, text) != holds(new, wanted)))
        };
        let Some((old, new)) = differs(text) else { return Verdict::Keep };
        let (folder, ending) = text.strip_suffix('/').map_or((text, ""), |folder| (folder, "/"));
        let follows = match (field, test) {
            ("path" | "folder", _) if self.trail.before.is_known(folder) => {
                self.trail.heir(folder).map(|new| format!("{new}{ending}"))
            }
            (_, TextTest::Equals) => new.as_deref().map(|new| field_of(field, new).to_owned()),
            _ => None,
        };
        let keeps_all = |wanted: &String| {
            let mut unmoved = self
                .trail
                .before
                .visible_files()
                .map(Note::path)
                .filter(|file| self.trail.heir(file).as_deref() == Some(file));
            differs(wanted).is_none() && unmoved.all(|file| holds(file, text) == holds(file, wanted))
        };
        match follows {
            // A note that leaves a folder, or enters one, is meant to leave or enter its views.
            Some(same) if same == text && field != "name" && field != "basename" => Verdict::Keep,
            Some(wanted) if keeps_all(&wanted) => Verdict::Write(wanted),
            _ => Verdict::Doubt(format!(
                "the test of `file.{field}` for `{text}` comes out differently for `{old}`"
            )),
        }
    }
}

fn field_of<'p>(field: &str, file: &'p str) -> &'p str {
    match field {
        "path" => file,
        "folder" => Some(path::parent(file)).filter(|folder| !folder.is_empty()).unwrap_or("/"),
        "basename" => path::file_name(file).rsplit_once('.').map_or(path::file_name(file), |(name, _)| name),
        _ => path::stem(file),
    }
}

impl TextTest {
    fn holds(self, value: &str, text: &str) -> bool {
        match self {
            Self::Equals => value == text,
            Self::StartsWith => value.starts_with(text),
            Self::EndsWith => value.ends_with(text),
            Self::Contains => fold(value).contains(&*fold(text)),
        }
    }
}
