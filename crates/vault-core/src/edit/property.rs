//! Changes one property, and no other byte. Each edit is read back before it is handed out.

use serde_json::Value;

use super::property_text::{Slot, inserted};
use super::{Draft, Replacement, spliced};
use crate::base::yaml;
use crate::base::yaml::Map;
use crate::note::{Document, Place};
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
        self.proven(document, key).map_err(|cause| {
            ErrorKind::InvalidNote.because(format!("cannot change `{key}` in `{path}`: {cause}"))
        })
    }

    /// The same, on the text of a note that is yet to be made.
    pub(crate) fn made_in(&self, path: &str, text: String, key: &str) -> Result<String> {
        let document = Document::markdown(text);
        Ok(spliced(&document.text, &self.replacements(path, &document, key)?).unwrap_or(document.text))
    }

    fn proven(&self, document: &Document, key: &str) -> Result<Vec<Replacement>, String> {
        let frontmatter = document.frontmatter();
        if frontmatter.problem.is_some() {
            return Err("its frontmatter is invalid; `vaultmd check` says where".into());
        }
        let wanted = self.applied(&frontmatter.values, key)?;
        if wanted == frontmatter.values {
            return Ok(Vec::new());
        }
        let slot = Slot::find(document, key);
        let is_unquoted_link = |slot: &Slot<'_>| {
            frontmatter.links.iter().any(|link| link.place == Place::Unquoted && link.span == slot.value())
        };
        let mut replacements = match (self, slot, wanted.get(key)) {
            (Self::AddItems(_) | Self::RemoveItems(_), Some(slot), _) if is_unquoted_link(&slot) => {
                return Err("its link has no quotes; `vaultmd fix` adds them".into());
            }
            (Self::Rename(new), Some(slot), _) => slot.renamed(new),
            (_, Some(slot), None) => slot.removed(),
            (Self::AddItems(_), Some(slot), Some(list)) => slot.extended(&frontmatter.values[key], list),
            (Self::RemoveItems(items), Some(slot), Some(list)) => {
                slot.shortened(&frontmatter.values[key], items).unwrap_or_else(|| slot.replaced(list))
            }
            (_, Some(slot), Some(value)) => slot.replaced(value),
            (_, None, value) => value.map(|value| inserted(document, key, value)).into_iter().collect(),
        };
        replacements.sort_by_key(|replacement| (replacement.span.start, replacement.span.end));
        let reads_back = |after: Document| {
            let again = after.frontmatter();
            again.problem.is_none()
                && again.values.iter().eq(&wanted)
                && after.body_text() == document.body_text()
        };
        match spliced(&document.text, &replacements).map(Document::markdown).is_some_and(reads_back) {
            true => Ok(replacements),
            false => Err("the frontmatter would not read back with just that change, as when a YAML anchor \
                          shares the value; edit it by hand"
                .into()),
        }
    }

    /// The properties as they should read afterwards.
    fn applied(&self, values: &Map, key: &str) -> Result<Map, String> {
        let mut wanted = values.clone();
        let present: Vec<_> = match values.get(key) {
            Some(Value::Array(items)) => items.clone(),
            Some(Value::Object(_)) if matches!(self, Self::AddItems(_) | Self::RemoveItems(_)) => {
                return Err("it holds a map, not a list".into());
            }
            lone => lone.filter(|value| !yaml::is_blank(value)).cloned().into_iter().collect(),
        };
        let mut list = present.clone();
        match self {
            Self::Set(value) => drop(wanted.insert(key.into(), value.clone())),
            Self::Remove => drop(wanted.shift_remove(key)),
            Self::Rename(new) if new != key && values.contains_key(key) && values.contains_key(new) => {
                return Err(format!("it already has `{new}`; remove one of the two first"));
            }
            Self::Rename(new) => {
                let renamed = |(old, value): (String, _)| (if old == key { new.clone() } else { old }, value);
                wanted = wanted.into_iter().map(renamed).collect();
            }
            Self::AddItems(items) => {
                for item in items {
                    if !list.contains(item) {
                        list.push(item.clone());
                    }
                }
            }
            Self::RemoveItems(items) => list.retain(|item| !items.contains(item)),
        }
        if list != present {
            wanted.insert(key.into(), list.into());
        }
        Ok(wanted)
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
