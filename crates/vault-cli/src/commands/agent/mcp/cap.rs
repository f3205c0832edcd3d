//! Keeps an answer small enough for a model to read, and says how to get the rest.
//!
//! A cursor is `POINTER@OFFSET`: a list, map or text within the whole answer, and where to go on in it. It
//! holds no state, so the call is simply answered again.

use serde_json::{Map, Value, json};
use vault_core::{ErrorKind, Result};

const MOST_BYTES: usize = 32_000;
/// What is tried first. Both shrink until the answer fits.
const MOST_ITEMS: usize = 200;
const CHARACTERS_PER_ITEM: usize = 140;
/// No text this short is cut, so paths and messages stay whole; and no map this small, so records do.
const FEWEST_CHARACTERS: usize = 1000;
const FEWEST_KEYS: usize = 40;

pub(super) fn capped(answer: Value, cursor: Option<&str>, can_repeat: bool) -> Result<Value> {
    let fits = |value: &Value| value.to_string().len() <= MOST_BYTES;
    let (pointer, offset) = match cursor {
        None if fits(&answer) => return Ok(answer),
        None => ("", 0),
        Some(cursor) => parse(cursor).ok_or_else(|| stale(cursor))?,
    };
    let part = answer.pointer(pointer).ok_or_else(|| stale(cursor.unwrap_or_default()))?;
    let mut items = MOST_ITEMS;
    loop {
        let mut cutter = Cutter { items, can_repeat, cuts: Vec::new() };
        let mut shown = match (cutter.cut(part, pointer, offset), pointer.rsplit_once('/')) {
            (shown, Some((_, key))) => json!({key: shown}),
            (shown @ Value::Object(_), None) => shown,
            (shown, None) => json!({"answer": shown}),
        };
        if !cutter.cuts.is_empty() {
            let how = if can_repeat {
                "Call again with the same arguments and one of these as `cursor`, or ask for less."
            } else {
                "The change was made in full. A dry run of `undo` describes all of it."
            };
            shown["truncated"] = json!({"how_to_get_more": how, "parts": cutter.cuts});
        }
        if items == 1 || fits(&shown) {
            return Ok(shown);
        }
        items = (items * 2 / 3).max(1);
    }
}

fn parse(cursor: &str) -> Option<(&str, usize)> {
    let (pointer, offset) = cursor.rsplit_once('@')?;
    Some((pointer, offset.parse().ok()?))
}

fn stale(cursor: &str) -> vault_core::Error {
    ErrorKind::InvalidArgument
        .because(format!("the cursor `{cursor}` names no part of this answer; call again without it"))
}

struct Cutter {
    items: usize,
    can_repeat: bool,
    cuts: Vec<Value>,
}

impl Cutter {
    /// `value`, which stands at `pointer`, from `offset` on. Answers are no deeper than YAML may be.
    fn cut(&mut self, value: &Value, pointer: &str, offset: usize) -> Value {
        let (shown, most, total) = match value {
            Value::String(text) => {
                let most = (self.items * CHARACTERS_PER_ITEM).max(FEWEST_CHARACTERS);
                (text.chars().skip(offset).take(most).collect::<String>().into(), most, text.chars().count())
            }
            Value::Array(items) => {
                let kept = items.iter().enumerate().skip(offset).take(self.items);
                let kept = kept.map(|(at, item)| self.cut(item, &format!("{pointer}/{at}"), 0));
                (kept.collect(), self.items, items.len())
            }
            Value::Object(map) => {
                let most = self.items.max(FEWEST_KEYS);
                let kept = map.iter().skip(offset).take(most).map(|(key, item)| {
                    let escaped = key.replace('~', "~0").replace('/', "~1");
                    (key.clone(), self.cut(item, &format!("{pointer}/{escaped}"), 0))
                });
                (kept.collect::<Map<_, _>>().into(), most, map.len())
            }
            scalar => return scalar.clone(),
        };
        let end = offset.saturating_add(most);
        if end < total {
            let cursor = self.can_repeat.then(|| format!("{pointer}@{end}"));
            self.cuts.push(json!({"at": pointer, "shown": most, "total": total, "cursor": cursor}));
        }
        shown
    }
}
