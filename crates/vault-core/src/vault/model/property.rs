//! A note's properties, read as the types that Obsidian has.

use jiff::Timestamp;
use jiff::civil::Date;
use rustc_hash::FxHashMap;
use schemars::JsonSchema;
use serde::{Serialize, Serializer};
use serde_json::Value;

use crate::TextRange;
use crate::base::text::date::{parse_date, parse_moment};
use crate::base::text::lines::Locator;
use crate::base::yaml;
use crate::vault::Note;

/// A property, and its value as each type that it can be read as.
#[derive(Debug, Clone, PartialEq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct NoteProperty {
    /// Its name, as the note spells it.
    pub key: String,
    /// Its value, as YAML reads it.
    pub value: Value,
    /// A single value as text, so that the title `2024` is one too.
    pub text: Option<String>,
    /// A number, quoted or not.
    pub number: Option<f64>,
    /// `true` or `false`, quoted or not.
    pub boolean: Option<bool>,
    /// The day that it names, in any usual form. One that could mean two days names none.
    #[serde(serialize_with = "as_text")]
    #[schemars(with = "Option<String>", extend("format" = "date"))]
    pub date: Option<Date>,
    /// The same as a moment. A time without a zone is local, and a bare day starts at midnight.
    #[serde(serialize_with = "as_text")]
    #[schemars(with = "Option<String>", extend("format" = "date-time"))]
    pub moment: Option<Timestamp>,
    /// The items of a list as text, without blank ones. A single value is a list of one.
    pub items: Vec<String>,
    /// The line of its key, from 1.
    pub line: usize,
    /// Its value as written, with any quotes.
    pub range: TextRange,
}

fn as_text<S: Serializer>(value: &Option<impl ToString>, serializer: S) -> Result<S::Ok, S::Error> {
    value.as_ref().map(ToString::to_string).serialize(serializer)
}

impl Note<'_> {
    /// The property called `key`, in any letter case.
    pub fn property(self, key: &str) -> Option<NoteProperty> {
        let (key, _) = yaml::entry(self.properties(), key)?;
        self.typed(Some(key)).pop()
    }

    /// Every property, in the order written.
    pub fn typed_properties(self) -> Vec<NoteProperty> {
        self.typed(None)
    }

    fn typed(self, only: Option<&str>) -> Vec<NoteProperty> {
        let document = self.document();
        let locator = Locator::new(document.slice(&(0..document.body_start())));
        let entries = document.frontmatter().entries(self.text());
        let places: FxHashMap<_, _> =
            entries.iter().map(|entry| (entry.key.text(self.text()), entry)).collect();
        let zone = self.vault().now().time_zone();
        let describe = |(key, value): (&String, &Value)| {
            let text = yaml::text_of(value);
            let trimmed = text.as_deref().map(str::trim);
            // A bare number such as 20310615 is more often an id or a count than a day.
            let written = value.as_str();
            let place = places.get(key.as_str());
            NoteProperty {
                key: key.clone(),
                value: value.clone(),
                number: trimmed.and_then(|text| text.parse().ok()).filter(|number: &f64| number.is_finite()),
                boolean: trimmed.and_then(|text| text.to_ascii_lowercase().parse().ok()),
                date: written.and_then(|text| parse_date(text).ok()),
                moment: written.and_then(|text| Some(parse_moment(text, zone).ok()?.timestamp())),
                items: yaml::texts(value),
                // As a number, `1.10` would lose its last digit.
                text: place
                    .filter(|_| value.is_number())
                    .and_then(|entry| entry.values().next())
                    .map(|scalar| scalar.text(self.text()))
                    .filter(|written| written.parse::<f64>().is_ok())
                    .or(text.map(Into::into)),
                line: place.map_or(1, |entry| locator.line(entry.key.span.start)),
                range: place.map(|entry| TextRange::new(&locator, &entry.value)).unwrap_or_default(),
            }
        };
        self.properties()
            .iter()
            .filter(|(key, _)| only.is_none_or(|only| only == *key))
            .map(describe)
            .collect()
    }
}
