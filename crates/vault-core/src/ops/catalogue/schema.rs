//! The JSON Schema of a type. `schemars::schema_for!` gives the same, but is compiled anew for each type.

use std::borrow::Cow;

use schemars::generate::SchemaSettings;
use schemars::{JsonSchema, Schema, SchemaGenerator};
use serde_json::Value;

#[derive(Debug, Clone, Copy)]
pub(super) struct Shape {
    name: fn() -> Cow<'static, str>,
    schema: fn(&mut SchemaGenerator) -> Schema,
}

impl Shape {
    pub(super) fn of<T: JsonSchema>() -> Self {
        Self { name: T::schema_name, schema: T::json_schema }
    }

    /// What deserializing accepts.
    pub(super) fn for_reading(&self) -> Value {
        self.root(SchemaSettings::default())
    }

    /// What serializing gives.
    #[cfg(any(test, feature = "answer-schemas"))]
    pub(super) fn for_writing(&self) -> Value {
        self.root(SchemaSettings::default().for_serialize())
    }

    fn root(&self, settings: SchemaSettings) -> Value {
        let dialect = settings.meta_schema.clone();
        let mut generator = settings.into_generator();
        let mut schema = (self.schema)(&mut generator);
        let root = schema.ensure_object();
        root.entry("title").or_insert_with(|| (self.name)().into());
        if let Some(dialect) = dialect {
            root.insert("$schema".into(), dialect.into());
        }
        let definitions = generator.take_definitions(false);
        if !definitions.is_empty() {
            root.insert("$defs".into(), definitions.into());
        }
        schema.to_value()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ops::{HealthReport, Search};

    #[test]
    fn agrees_with_schemars_to_the_order_of_keys() {
        let request = schemars::schema_for!(Search).to_value();
        assert_eq!(Shape::of::<Search>().for_reading().to_string(), request.to_string());
        let generator = SchemaSettings::default().for_serialize().into_generator();
        let answer = generator.into_root_schema_for::<HealthReport>().to_value();
        assert_eq!(Shape::of::<HealthReport>().for_writing().to_string(), answer.to_string());
    }
}
