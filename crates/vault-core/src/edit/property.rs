//! Changes one property, and no other byte, by way of [`super::yaml`].

use std::cell::LazyCell;

use serde_json::Value;

use super::yaml::{Editor, Key};
use super::{Draft, Replacement, spliced};
use crate::base::yaml;
use crate::note::{Document, Link, Place};
use crate::{ErrorKind, Result};

/// What to do to a property.
#[derive(Debug, Clone, PartialEq)]
pub(crate) enum PropertyEdit {
    /// A new key goes last, in a new block if need be.
    Set(Value),
    /// The block goes with its last key, unless it holds comments.
    Remove,
    Rename(String),
    /// Appends the items that the list lacks. A lone value becomes a list.
    AddItems(Vec<Value>),
    RemoveItems(Vec<Value>),
    /// Removes the items at these places.
    RemoveAt(Vec<usize>),
}

impl Draft {
    pub(crate) fn edit_property(&mut self, path: &str, key: &str, edit: &PropertyEdit) -> Result<()> {
        let replacements = edit.replacements(path, self.vault().editable(path)?, key)?;
        self.edit(path, replacements)
    }
}

impl PropertyEdit {
    /// The sorted replacements that do this to exactly `key`; none if it is already so. `path` is for messages.
    pub(crate) fn replacements(
        &self,
        path: &str,
        document: &Document,
        key: &str,
    ) -> Result<Vec<Replacement>> {
        self.replacements_below(path, document, &[], key)
    }

    /// The same, for a key of the map at `above`.
    pub(crate) fn replacements_below(
        &self,
        path: &str,
        document: &Document,
        above: &[Key<'_>],
        key: &str,
    ) -> Result<Vec<Replacement>> {
        self.made(document, &[above, &[Key::Name(key)]].concat()).map_err(|cause| {
            ErrorKind::InvalidNote.because(format!("cannot change `{key}` in `{path}`: {cause}"))
        })
    }

    /// The same, on the text of a note that is yet to be made.
    pub(crate) fn made_in(&self, path: &str, text: String, key: &str) -> Result<String> {
        let document = Document::markdown(text);
        Ok(spliced(&document.text, &self.replacements(path, &document, key)?).unwrap_or(document.text))
    }

    fn made(&self, document: &Document, at: &[Key<'_>]) -> Result<Vec<Replacement>, String> {
        if document.has_page_properties() && document.body_start() == 0 {
            return Err(
                "frontmatter would displace its `key:: value` properties; use `vaultmd replace`".into()
            );
        }
        let mut editor = Editor::frontmatter(document)?;
        let old = editor.get(at).cloned();
        match self {
            Self::Set(value) => editor.set(at, value.clone())?,
            Self::Remove => editor.remove(at)?,
            Self::Rename(new) => editor.rename(at, new)?,
            Self::AddItems(items) => {
                let mut list = listed(old.as_ref())?.to_vec();
                let present = list.len();
                for item in items {
                    if !list.contains(item) {
                        list.push(item.clone());
                    }
                }
                editor.append(at, list.split_off(present))?;
            }
            Self::RemoveItems(_) | Self::RemoveAt(_) => {
                for (index, item) in listed(old.as_ref())?.iter().enumerate().rev() {
                    let goes = matches!(self, Self::RemoveItems(items) if items.contains(item))
                        || matches!(self, Self::RemoveAt(places) if places.contains(&index));
                    if !goes {
                        continue;
                    }
                    if old.as_ref().is_some_and(Value::is_array) {
                        editor.remove(&[at, &[Key::Index(index)]].concat())?;
                    } else {
                        editor.set(at, Value::Array(Vec::new()))?;
                    }
                }
            }
        }
        if editor.get(at) == old.as_ref() {
            return Ok(Vec::new());
        }
        // YAML reads `[[A]]` as a list within a list, so that changing its items would undo the link.
        let span = LazyCell::new(|| editor.span_of(at));
        let is_unquoted = |link: &Link| link.place == Place::Unquoted && span.as_ref() == Some(&link.span);
        if matches!(self, Self::AddItems(_) | Self::RemoveItems(_) | Self::RemoveAt(_))
            && document.frontmatter().links.iter().any(is_unquoted)
        {
            return Err("its link has no quotes; `vaultmd fix` adds them".into());
        }
        Ok(editor.finish()?.replacements)
    }
}

/// The items of a property. A lone value is a list of one.
fn listed(value: Option<&Value>) -> Result<&[Value], String> {
    match value {
        Some(Value::Array(items)) => Ok(items),
        Some(Value::Object(_)) => Err("it holds a map, not a list".into()),
        Some(lone) if !yaml::is_blank(lone) => Ok(std::slice::from_ref(lone)),
        _ => Ok(&[]),
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use serde_json::json;

    use super::PropertyEdit::*;
    use super::*;

    fn edited(text: &str, key: &str, edit: &PropertyEdit) -> Result<String> {
        Ok(spliced(text, &edit.replacements("a.md", &Document::markdown(text), key)?).unwrap())
    }

    #[test]
    fn keeps_the_style_and_the_comments() {
        let x = || vec![json!("x")];
        for (before, edit, after) in [
            ("k: 'a'  # why\n", Set(json!("it's")), "k: 'it''s'  # why\n"),
            ("k: \"a\"\n", Set(json!("b")), "k: \"b\"\n"),
            ("k: \nz: 1\n", Set(json!("no")), "k: \"no\"\nz: 1\n"),
            ("k: # why\n- a\n- b\nz: 1\n", Set(json!(2)), "k: 2 # why\nz: 1\n"),
            ("k: |\n  a\n\n  b\nz: 1\n", Set(json!("c")), "k: c\nz: 1\n"),
            ("k:\n    - a\n", Set(json!(["b", "c"])), "k:\n    - b\n    - c\n"),
            ("  z: 1\n", Set(json!(["a"])), "  z: 1\n  k:\n    - a\n"),
            ("{\"z\": 1}\n", Set(json!("a")), "{\"z\": 1, \"k\": \"a\"}\n"),
            ("{\"k\": 1, \"z\": 1}\n", Remove, "{\"z\": 1}\n"),
            ("# top\nk:\n- a\n# next\nz: 1\n", Remove, "# top\n# next\nz: 1\n"),
            ("k: 007\n", Rename("a: b".into()), "\"a: b\": 007\n"),
            ("k: [a,  b]\n", AddItems(x()), "k: [a,  b, x]\n"),
            ("k: [ ]\n", AddItems(x()), "k: [x ]\n"),
            ("k:\n- a # why\n", AddItems(x()), "k:\n- a # why\n- x\n"),
            ("k: 'a' # why\n", AddItems(x()), "k: # why\n  - 'a'\n  - x\n"),
            ("k: [x, a,  'x', b, x]\n", RemoveItems(x()), "k: [a,  b]\n"),
            (
                "k:\n  - x\n  # why\n  - a: b\n    c: d\n",
                RemoveItems(x()),
                "k:\n  # why\n  - a: b\n    c: d\n",
            ),
            ("k:\n  - x\n", RemoveItems(x()), "k: []\n"),
        ] {
            let note = |yaml: &str| format!("---\n{yaml}---\nBody\n");
            assert_eq!(edited(&note(before), "k", &edit), Ok(note(after)));
        }
    }

    #[test]
    fn the_block_comes_and_goes_with_its_only_key() {
        assert_eq!(edited("a\r\n", "k", &Set(json!(1))).unwrap(), "---\r\nk: 1\r\n---\r\na\r\n");
        assert_eq!(edited("---\nk: 1\n---\na", "k", &Remove).unwrap(), "a");
        assert_eq!(edited("---\nk: 1\n---\n---\na\n---", "k", &Remove).unwrap(), "---\n---\n---\na\n---");
    }

    #[test]
    fn refuses_what_it_cannot_prove() {
        for (yaml, edit, cause) in [
            ("k: a: b", Remove, "invalid"),
            ("k: &x 1\nz: *x", Set(json!(2)), "anchor"),
            ("k: 1\nz: 2", Rename("z".into()), "already has"),
            ("k: [[A]]", AddItems(vec![json!("b")]), "no quotes"),
        ] {
            let error = edited(&format!("---\n{yaml}\n---\n"), "k", &edit).unwrap_err();
            assert!(error.to_string().contains(cause), "{error}");
        }
    }

    const SHAPES: [&str; 10] = [
        " a",
        "",
        " 'a' # c",
        " [a,  \"b\"]",
        " [\n  a,\n  b,\n  ]",
        "\n- a\n- b",
        "\n  - a # c\n  - b",
        " |\n  k0: a\n\n  b",
        " one\n  two",
        " 1.50",
    ];

    proptest! {
        #![proptest_config(crate::testing::seeded(600))]

        #[test]
        fn changes_one_key_and_no_other(
            shapes in prop::collection::vec(prop::sample::select(&SHAPES[..]), 1..4),
            chosen in 0..4usize,
            text in r#"[ ab1:#'"\[\],&*!|>\\\né-]{0,6}"#,
            kind in 0..5,
            line_break in "\r?\n",
        ) {
            let entries: Vec<_> = shapes.iter().enumerate()
                .map(|(n, shape)| format!("# on {n}\nk{n}:{shape}\n").replace('\n', &line_break)).collect();
            let before = format!("---{line_break}{}---{line_break}k0: body", entries.concat());
            let edit = match kind {
                0 => Set(json!(text)),
                1 => Set(json!([text, 1])),
                2 => Remove,
                3 => AddItems(vec![json!(text)]),
                _ => RemoveItems(vec![json!("a")]),
            };
            let key = format!("k{chosen}");
            let after = edited(&before, &key, &edit).unwrap();
            for (_, entry) in entries.iter().enumerate().filter(|(n, _)| *n != chosen) {
                prop_assert!(after.contains(entry), "{after}");
            }
            prop_assert!(after.ends_with("k0: body"));
            prop_assert!(line_break == "\n" || !after.replace("\r\n", "").contains('\n'));
            if let Set(value) = edit {
                let after = Document::markdown(after);
                prop_assert_eq!(&after.frontmatter().values[&key], &value);
            }
        }
    }
}
