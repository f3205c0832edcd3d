//! Reads a request from JSON.

use serde::de::DeserializeOwned;
use serde_json::Value;

use crate::base::typed::{self, Misfit, NO_FIELDS};
use crate::{Error, ErrorKind, Result};

/// Reads a request, naming the argument at fault. Null stands for no arguments.
pub fn from_json<R: DeserializeOwned>(operation: &str, request: Value) -> Result<R> {
    typed::read(if request.is_null() { &NO_FIELDS } else { &request })
        .map_err(|misfit| refusal(operation, misfit))
}

fn refusal(operation: &str, misfit: Misfit) -> Error {
    let (_, cause) = crate::config::reword(&misfit.error.to_string());
    let place = misfit.place();
    let place = if place.is_empty() { place } else { format!(", argument `{place}`") };
    ErrorKind::InvalidArgument.because(format!("{operation}{place}: {cause}"))
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;
    use crate::ops::{Search, ZtlctlBatch};

    #[test]
    fn reads_what_serde_json_reads() {
        for filter in [json!({"tags": "clay", "folders": ["a", "b"]}), json!([])] {
            let request = json!({"query": "kiln", "limit": 3, "filter": filter});
            let ours: Search = from_json("search", request.clone()).unwrap();
            let theirs: Search = serde_json::from_value(request).unwrap();
            assert_eq!(json!(ours), json!(theirs));
        }
    }

    #[test]
    fn names_the_argument_at_fault() {
        let search = |request| from_json::<Search>("search", request).unwrap_err().to_string();
        let batch = |request| from_json::<ZtlctlBatch>("batch", request).unwrap_err().to_string();
        let note = json!({"type": "note", "title": "A"});
        let refusals = [
            search(json!({"query": "a", "limit": -1})),
            search(json!({"filter": {"tags": []}, "qeury": "a"})),
            search(json!({"query": "a", "filter": {"tags": [1]}})),
            search(json!({"query": "a", "filter": "b"})),
            search(json!(["a"])),
            batch(json!({"items": {}})),
            batch(json!({"items": [note, {"type": "note", "title": 1}]})),
            batch(json!({"items": [note, {"type": "note"}]})),
        ];
        insta::assert_snapshot!(refusals.join("\n"), @r#"
        search, argument `limit`: invalid value: integer `-1`, expected a whole number
        search, argument `qeury`: unknown key `qeury`; did you mean `query`?
        search, argument `filter.tags`: invalid type: integer `1`, expected a string
        search, argument `filter`: invalid type: string "b", expected struct NoteFilter
        search: invalid type: sequence, expected struct Search
        batch, argument `items`: invalid type: map, expected a list
        batch, argument `items[1].title`: invalid type: integer `1`, expected a string
        batch, argument `items[1]`: missing field `title`
        "#);
    }
}
