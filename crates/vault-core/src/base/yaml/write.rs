//! Writes values as YAML that reads back the same.

use serde_json::Value;

use super::outline::Style;
use super::{Budget, parse};

/// A value on one line: `[a, b]`, `{k: v}` or a scalar.
pub(crate) fn flow(value: &Value) -> String {
    match value {
        Value::String(text) => scalar_text(text, false),
        other => nested(other),
    }
}

fn nested(value: &Value) -> String {
    match value {
        Value::String(text) => scalar_text(text, true),
        Value::Array(items) => format!("[{}]", items.iter().map(nested).collect::<Vec<_>>().join(", ")),
        Value::Object(map) => {
            let pairs =
                map.iter().map(|(key, value)| format!("{}: {}", scalar_text(key, true), nested(value)));
            format!("{{{}}}", pairs.collect::<Vec<_>>().join(", "))
        }
        other => other.to_string(),
    }
}

/// `text` as a scalar, in double quotes unless every YAML reader would take it bare for the same text.
pub(crate) fn scalar_text(text: &str, in_brackets: bool) -> String {
    // YAML 1.1 readers, such as Python's, take these for booleans and numbers.
    let boolean =
        ["yes", "no", "on", "off", "y", "n", "=", "<<"].iter().any(|word| text.eq_ignore_ascii_case(word));
    let numeric = text.chars().all(|c| c.is_ascii_digit() || "_:.".contains(c));
    let special = text.chars().any(|c| needs_escape(c) || (in_brackets && ",[]{}:?".contains(c)));
    let reads_back = || parse(&format!("k: {text}"), Budget::default()).is_ok_and(|map| map["k"] == *text);
    if !boolean && !numeric && !special && !text.starts_with("---") && reads_back() {
        return text.to_owned();
    }
    let mut quoted = String::from('"');
    for c in text.chars() {
        match c {
            '"' | '\\' => quoted.extend(['\\', c]),
            '\n' => quoted.push_str("\\n"),
            '\t' => quoted.push_str("\\t"),
            _ if needs_escape(c) => quoted.push_str(&format!("\\u{:04X}", u32::from(c))),
            _ => quoted.push(c),
        }
    }
    quoted + "\""
}

/// `string` as a scalar, in the quotes of the one that it replaces if they can hold it.
pub(crate) fn restyled(string: &str, style: Style, in_brackets: bool) -> String {
    let spelled = scalar_text(string, in_brackets);
    match style {
        Style::SingleQuoted if !string.contains(yaml_escapes) => format!("'{}'", string.replace('\'', "''")),
        Style::DoubleQuoted if !spelled.starts_with('"') => Value::from(string).to_string(),
        _ => spelled,
    }
}

fn yaml_escapes(c: char) -> bool {
    !c.is_ascii_graphic() && scalar_text(c.encode_utf8(&mut [0; 4]), false).contains('\\')
}

fn needs_escape(c: char) -> bool {
    c.is_control() || matches!(c, '\u{2028}' | '\u{2029}' | '\u{FEFF}' | '\u{FFFE}' | '\u{FFFF}')
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use serde_json::json;

    use super::*;

    #[test]
    fn quotes_only_where_needed() {
        assert_eq!(
            flow(&json!(["a b", "x, y", "007", "no", "[[L]]", 2])),
            r#"[a b, "x, y", "007", "no", "[[L]]", 2]"#
        );
        assert_eq!(flow(&json!("2031-03-09")), "2031-03-09");
    }

    proptest! {
        #![proptest_config(crate::testing::seeded(256))]

        #[test]
        fn any_text_reads_back(text in r#"[ a1:#'"\[\]{},&*!|>%@`\\\n\r\t\u{85}\u{2028}é~?.-]{0,8}"#) {
            let written = format!("a: {}\nb: {}\n", flow(&json!(text)), flow(&json!([text])));
            prop_assert_eq!(parse(&written, Budget::default()), Ok(json!({"a": text, "b": [text]})));
        }
    }
}
