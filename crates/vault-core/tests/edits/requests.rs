//! Random requests that make sense for a note.

use proptest::prelude::Rng;
use proptest::test_runner::TestRng;
use serde_json::json;

use crate::oracle::{Leaf, Page};
use crate::trial::{Edit, Files, MARK};

/// Markdown to put in, and where its marked block must then be.
const NEW_TEXTS: &[(&str, &[&str])] = &[
    ("Zqx is prose.", &["p"]),
    ("Zqx is prose\non two lines.", &["p"]),
    ("Zqx has an id. ^zq1", &["p"]),
    ("- Zqx", &["item>p"]),
    ("* [ ] Zqx\n    - within", &["item>p"]),
    ("3. Zqx", &["item>p"]),
    ("> Zqx", &["quote>p"]),
    ("> [!tip] Zqx\n> more", &["quote>p"]),
    ("```\nZqx\n```", &["code"]),
    ("$$\nZqx\n$$", &["math"]),
    ("<div>Zqx</div>", &["html"]),
    ("###### Zqx", &["h6"]),
    ("Zqx\n---", &["h2"]),
    ("---\nZqx", &["p"]),
    ("| Zqx | b |\n|-|-|\n| c | d |", &["row"]),
    ("| Zqx | b |", &["row", "p"]),
    ("[^zq]: Zqx", &["footnote>p"]),
];

pub(crate) fn pick<T>(rng: &mut TestRng, items: impl IntoIterator<Item = T>) -> Option<T> {
    let mut items: Vec<_> = items.into_iter().collect();
    (!items.is_empty()).then(|| items.swap_remove(rng.next_u32() as usize % items.len()))
}

/// Each way to edit a note. It gives nothing if the note lacks what it needs.
pub(crate) const KINDS: &[fn(&mut Subject<'_>) -> Option<Edit>] = &[
    |it| it.append(),
    |it| it.append_to_section(),
    |it| it.replace_word(),
    |it| it.replace_paragraph(),
    |it| it.replace_section(),
    |it| it.replace_block(),
    |it| it.tick(),
    |it| it.set(),
    |it| it.unset(),
    |it| it.rename_property(),
    |it| it.rename_heading(),
    |it| it.rename_tag(),
    |it| it.relocate(),
    |it| it.capture_name(),
    |it| it.extract(),
    |it| it.merge(),
    |it| it.remove(),
    |it| it.add_link(),
    |it| it.contradict(),
    |it| it.fix(),
    |it| it.archive(),
];

pub(crate) struct Subject<'s> {
    pub(crate) rng: &'s mut TestRng,
    pub(crate) files: &'s Files,
    pub(crate) path: &'s str,
    pub(crate) page: Page,
}

impl Subject<'_> {
    pub(crate) fn edit(&self, operation: &'static str, request: serde_json::Value) -> Edit {
        Edit { operation, request, note: self.path.into(), ..Edit::default() }
    }

    pub(crate) fn new_text(&mut self) -> (&'static str, &'static [&'static str]) {
        *pick(self.rng, NEW_TEXTS).unwrap()
    }

    fn leaf(&mut self, fits: impl Fn(&Self, &Leaf) -> bool) -> Option<Leaf> {
        let fitting: Vec<_> =
            self.page.leaves.iter().filter(|leaf| fits(self, leaf) && leaf.is_shown).collect();
        pick(self.rng, fitting).cloned()
    }

    /// A heading of plain words that no other has: its text, its block and the last line of its section.
    fn section(&mut self) -> Option<(String, Leaf, usize)> {
        let title =
            |leaf: &Leaf| leaf.html.get(4..leaf.html.len().saturating_sub(5)).unwrap_or_default().to_owned();
        let heading = self.leaf(|it, leaf| {
            let namesakes = it.page.leaves.iter().filter(|other| other.html.starts_with("<h"));
            leaf.level().is_some()
                && title(leaf).starts_with(char::is_alphabetic)
                && title(leaf).chars().all(|c| c.is_alphanumeric() || c == ' ')
                && namesakes.filter(|other| title(other).eq_ignore_ascii_case(&title(leaf))).count() == 1
        })?;
        let ends_it = |next: &&Leaf| {
            next.lines.start() > heading.lines.end()
                && next.level().is_some()
                && next.level() <= heading.level()
                && next.is_shown
        };
        let end = self.page.leaves.iter().find(ends_it).map_or(usize::MAX, |next| next.lines.start() - 1);
        Some((title(&heading), heading, end))
    }

    fn other_note(&mut self) -> Option<&String> {
        let is_sound = |bytes: &[u8]| Page::of(bytes).properties().is_some();
        let others = self
            .files
            .iter()
            .filter(|(path, bytes)| *path != self.path && path.ends_with(".md") && is_sound(bytes));
        pick(self.rng, others.map(|(path, _)| path))
    }

    fn key(&mut self) -> Option<String> {
        pick(self.rng, self.page.properties()?.keys().filter_map(|key| Some(key.as_str()?.to_owned())))
    }

    fn append(&mut self) -> Option<Edit> {
        let (text, places) = self.new_text();
        Some(Edit { places, adds: true, ..self.edit("append", json!({"note": self.path, "text": text})) })
    }

    fn append_to_section(&mut self) -> Option<Edit> {
        let mut edit = self.append()?;
        edit.request["heading"] = self.section()?.0.into();
        Some(edit)
    }

    fn replace_word(&mut self) -> Option<Edit> {
        let leaf = self.leaf(|_, leaf| leaf.place != "rule")?;
        let line = self.page.line(*leaf.lines.start());
        let is_apt = |word: &&str| {
            word.len() > 3
                && word.chars().all(char::is_alphabetic)
                && self.page.text.matches(word).count() == 1
        };
        let old = pick(self.rng, line.split(' ').filter(is_apt))?;
        let edit = self.edit("replace", json!({"note": self.path, "old": old, "new": MARK}));
        Some(Edit { lines: Some(leaf.lines), moves_links: true, ..edit })
    }

    fn replace_paragraph(&mut self) -> Option<Edit> {
        let lines = self.leaf(|_, leaf| leaf.place == "p")?.lines;
        let old = lines.clone().map(|number| self.page.line(number)).collect::<Vec<_>>().join("\n");
        let is_unique = self.page.text.find(&old) == self.page.text.rfind(&old);
        let (new, places) =
            if self.rng.next_u32().is_multiple_of(4) { ("", &[][..]) } else { self.new_text() };
        let edit = self.edit("replace", json!({"note": self.path, "old": old, "new": new}));
        // Where it stands is the caller's choice: a `---` in the first line starts frontmatter.
        let is_apart = *lines.start() > 1 && self.page.line(lines.start() - 1).trim().is_empty();
        let places = if is_apart { places } else { &[] };
        (is_unique && !(new.starts_with("---") && *lines.start() == 1)).then_some(Edit {
            lines: Some(lines),
            places,
            adds: true,
            ..edit
        })
    }

    fn replace_section(&mut self) -> Option<Edit> {
        let ((title, heading, end), (new, places)) = (self.section()?, self.new_text());
        let edit = self.edit("replace", json!({"note": self.path, "heading": title, "new": new}));
        Some(Edit {
            lines: Some(heading.lines.end() + 1..=end),
            places,
            adds: true,
            moves_links: true,
            ..edit
        })
    }

    fn replace_block(&mut self) -> Option<Edit> {
        let leaf = self.leaf(|it, leaf| {
            let is_named = |id: &str| {
                leaf.html.len() > id.len() + 1 && it.page.text.matches(&format!("^{id}")).count() == 1
            };
            ["p", "item>p"].contains(&leaf.place.as_str()) && leaf.id().is_some_and(is_named)
        })?;
        let (new, places) = if leaf.place == "p" { self.new_text() } else { ("Zqx", &["item>p"][..]) };
        let edit = self.edit("replace", json!({"note": self.path, "block": leaf.id(), "new": new}));
        (!new.starts_with("---")).then_some(Edit { lines: Some(leaf.lines), places, adds: true, ..edit })
    }

    fn tick(&mut self) -> Option<Edit> {
        let leaf = self.leaf(|it, leaf| {
            leaf.place.ends_with("item>p")
                && leaf.html.starts_with("[ ] ")
                && it.page.line(*leaf.lines.start()).contains("- [ ] ")
        })?;
        let edit = self.edit("tasks_tick", json!({"note": self.path, "line": leaf.lines.start()}));
        Some(Edit { words: Some(r"^\[[ x]\]".into()), ..edit })
    }

    fn set(&mut self) -> Option<Edit> {
        self.page.properties()?;
        let key = self.key().filter(|_| self.rng.next_u32().is_multiple_of(2)).unwrap_or("zq".into());
        let value =
            pick(self.rng, [json!("a: b # c"), json!(["x", "[[y]]"]), json!("two\nlines"), json!(7)])?;
        let edit = self.edit("set", json!({"note": self.path, "key": key, "value": value, "force": true}));
        Some(Edit { keys: vec![key], ..edit })
    }

    fn unset(&mut self) -> Option<Edit> {
        let key = self.key()?;
        Some(Edit { keys: vec![key.clone()], ..self.edit("unset", json!({"note": self.path, "key": key})) })
    }

    fn rename_property(&mut self) -> Option<Edit> {
        let key = self.key()?;
        let edit = self.edit("rename_property", json!({"from": key, "to": "zq"}));
        Some(Edit { keys: vec![key, "zq".into()], ..edit })
    }

    fn rename_heading(&mut self) -> Option<Edit> {
        let (title, heading, _) = self.section()?;
        let to = pick(self.rng, ["Zqx", "Zqx: (more) & so on"])?;
        let edit = self.edit("rename_heading", json!({"note": self.path, "from": title, "to": to}));
        Some(Edit { lines: Some(heading.lines), moves_links: true, ..edit })
    }

    fn rename_tag(&mut self) -> Option<Edit> {
        let leaf = self.leaf(|_, leaf| {
            leaf.place.ends_with('p') && leaf.html.contains(" #") && !leaf.html.contains('<')
        })?;
        let tags = leaf.html.split_whitespace().filter_map(|word| word.strip_prefix('#'));
        let tag = pick(self.rng, tags.filter(|tag| tag.len() > 1 && tag.chars().all(char::is_alphabetic)))?;
        let edit = self.edit("rename_tag", json!({"from": tag, "to": "zq"}));
        Some(Edit { words: Some(format!("(?i)#({tag}|zq)")), keys: vec!["tags".into()], ..edit })
    }

    fn relocate(&mut self) -> Option<Edit> {
        let to = pick(self.rng, ["zq/", "zq/deep/Zqx (1).md", "./Zqx é.md"])?;
        Some(Edit { moves_links: true, ..self.edit("move", json!({"from": self.path, "to": to})) })
    }

    /// A new note with this one's name, where the links to it would look first.
    fn capture_name(&mut self) -> Option<Edit> {
        let name = self.path.rsplit_once('/')?.1;
        let edit = self.edit("new", json!({"path": format!("./{name}"), "body": "New."}));
        (!self.files.keys().any(|path| path.eq_ignore_ascii_case(name)))
            .then_some(Edit { moves_links: true, ..edit })
    }

    fn extract(&mut self) -> Option<Edit> {
        let (title, heading, end) = self.section()?;
        let lines = heading.lines.end() + 1..=end;
        let has_text = |leaf: &Leaf| {
            lines.contains(leaf.lines.start())
                && leaf.place != "rule"
                && !leaf.place.starts_with("footnote")
                && leaf.is_shown
        };
        self.page.leaves.iter().find(|leaf| has_text(leaf))?;
        let edit = self.edit("extract", json!({"note": self.path, "heading": title, "to": "zq/Zqx.md"}));
        Some(Edit {
            lines: Some(lines),
            heir: Some("zq/Zqx.md".into()),
            moves_links: true,
            adds: true,
            ..edit
        })
    }

    fn merge(&mut self) -> Option<Edit> {
        self.page.properties()?;
        let into = self.other_note()?.clone();
        let edit = self.edit("merge", json!({"from": self.path, "into": into}));
        // Headings, ids and labels that both have are told apart.
        let words = Some(r" \([^<]*\)</h\d>$|</h\d>$|\^[\w-]+".into());
        let keys = vec!["*".into()];
        Some(Edit { lines: Some(1..=usize::MAX), heir: Some(into), words, keys, moves_links: true, ..edit })
    }

    fn remove(&mut self) -> Option<Edit> {
        Some(Edit { moves_links: true, ..self.edit("remove", json!({"note": self.path, "force": true})) })
    }

    fn add_link(&mut self) -> Option<Edit> {
        self.page.properties()?;
        let to = self.other_note()?.clone();
        Some(Edit {
            adds: true,
            ..self.edit("add_links", json!({"note": self.path, "to": to, "reason": MARK}))
        })
    }

    fn contradict(&mut self) -> Option<Edit> {
        self.page.properties()?;
        let other = self.other_note()?.clone();
        let edit = self.edit("contradictions_confirm", json!({"note": self.path, "other": other}));
        Some(Edit { adds: true, keys: vec!["*".into()], heir: Some(other), ..edit })
    }

    fn fix(&mut self) -> Option<Edit> {
        let edit = self.edit("fix", json!({"paths": [self.path]}));
        Some(Edit { moves_links: true, words: Some(r"[\[\]]".into()), keys: vec!["*".into()], ..edit })
    }

    fn archive(&mut self) -> Option<Edit> {
        let edit = self.edit("archive", json!({"note": self.path, "force": true}));
        (!self.path.to_lowercase().starts_with("archive/")).then_some(Edit { moves_links: true, ..edit })
    }
}
