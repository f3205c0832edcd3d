//! Writes the parts of a new note.

use std::borrow::Borrow;

use serde_json::Value;

use crate::base::yaml::Layout;

/// A frontmatter block with both its fences.
pub(crate) fn frontmatter(
    properties: impl IntoIterator<Item = (impl AsRef<str>, impl Borrow<Value>)>,
    layout: Layout,
) -> String {
    let mut text = String::from("---\n");
    for (key, value) in properties {
        if layout.writes_null || !value.borrow().is_null() {
            text += &layout.pair(key.as_ref(), value.borrow(), "");
            text.push('\n');
        }
    }
    text + "---\n"
}

/// A list item. Its further lines are indented, so that none can start a section or another item.
pub(crate) fn bullet(text: &str) -> String {
    let mut item = String::from("- ");
    for (number, line) in text.replace("\r\n", "\n").split(['\n', '\r']).enumerate() {
        let margin = if number == 0 || line.is_empty() { "" } else { "  " };
        item.extend([margin, line, "\n"]);
    }
    item
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn writes_frontmatter_in_each_layout() {
        let properties = json!({"on": "2031-03-19", "none": null, "l": ["a", {"b": 1}], "m": {"k": ["x"]}});
        for (layout, yaml) in [
            (Layout::FLOW, "\"on\": 2031-03-19\nl: [a, {b: 1}]\nm: {k: [x]}\n"),
            (Layout::DASHED, "\"on\": 2031-03-19\nnone: null\nl:\n  - a\n  - {b: 1}\nm: {k: [x]}\n"),
            (Layout::BLOCK, "\"on\": 2031-03-19\nnone: null\nl:\n  - a\n  - b: 1\nm:\n  k: [x]\n"),
            (Layout::RUAMEL, "\"on\": '2031-03-19'\nl:\n- a\n- {b: 1}\nm:\n  k:\n  - x\n"),
            (Layout::JSON_VALUES, "\"on\": \"2031-03-19\"\nl: [\"a\",{\"b\":1}]\nm: {\"k\":[\"x\"]}\n"),
        ] {
            assert_eq!(frontmatter(properties.as_object().unwrap(), layout), format!("---\n{yaml}---\n"));
        }
    }

    #[test]
    fn a_bullet_holds_all_its_lines() {
        assert_eq!(bullet("a\r\n\r\n## b\r- c"), "- a\n\n  ## b\n  - c\n");
    }
}
