//! Reads a JSON value as a type, and names the place at fault.
//!
//! `serde_path_to_error` would wrap every visitor of every request and setting. Here a struct is read only as a map,
//! and a key only as a string, so the rest of a derived visitor is never compiled.

use std::sync::LazyLock;

use serde::de::value::StrDeserializer;
use serde::de::{
    DeserializeOwned, DeserializeSeed, Deserializer, Error as _, Expected, MapAccess, SeqAccess, Unexpected,
    Visitor,
};
use serde_json::{Error, Value};

pub(crate) static NO_FIELDS: LazyLock<Value> = LazyLock::new(|| Value::Object(Default::default()));

/// Why a value is not of a type, and where.
pub(crate) struct Misfit {
    /// A step is taken off again once its value is read, so an error leaves its place.
    path: Vec<Step>,
    pub(crate) error: Error,
}

enum Step {
    Key(String),
    Index(usize),
}

pub(crate) fn read<T: DeserializeOwned>(value: &Value) -> Result<T, Misfit> {
    let mut path = Vec::new();
    T::deserialize(Reader { value, path: &mut path }).map_err(|error| Misfit { path, error })
}

impl Misfit {
    pub(crate) fn keys(&self) -> impl Iterator<Item = &str> {
        self.path.iter().filter_map(|step| match step {
            Step::Key(key) => Some(key.as_str()),
            Step::Index(_) => None,
        })
    }

    /// Such as `items[2].title`; empty for the whole value.
    pub(crate) fn place(&self) -> String {
        let mut place = String::new();
        for step in &self.path {
            match step {
                Step::Key(key) => place.extend([if place.is_empty() { "" } else { "." }, key]),
                Step::Index(index) => place += &format!("[{index}]"),
            }
        }
        place
    }
}

struct Reader<'v, 'p> {
    value: &'v Value,
    path: &'p mut Vec<Step>,
}

/// Leaves to `serde_json` what has no parts to name.
macro_rules! delegate {
    ($($method:ident($($argument:ident: $type:ty),*))*) => {$(
        fn $method<V: Visitor<'v>>(self, $($argument: $type,)* visitor: V) -> Result<V::Value, Error> {
            self.value.$method($($argument,)* visitor)
        }
    )*};
}

impl<'v> Deserializer<'v> for Reader<'v, '_> {
    type Error = Error;

    delegate! {
        deserialize_any() deserialize_ignored_any() deserialize_identifier() deserialize_unit() deserialize_bool()
        deserialize_i8() deserialize_i16() deserialize_i32() deserialize_i64() deserialize_f32() deserialize_f64()
        deserialize_u8() deserialize_u16() deserialize_u32() deserialize_u64()
        deserialize_char() deserialize_str() deserialize_string() deserialize_bytes() deserialize_byte_buf()
        deserialize_unit_struct(name: &'static str)
        deserialize_newtype_struct(name: &'static str)
        deserialize_tuple(length: usize)
        deserialize_tuple_struct(name: &'static str, length: usize)
        deserialize_enum(name: &'static str, variants: &'static [&'static str])
    }

    fn deserialize_option<V: Visitor<'v>>(self, visitor: V) -> Result<V::Value, Error> {
        if self.value.is_null() { visitor.visit_none() } else { visitor.visit_some(self) }
    }

    fn deserialize_seq<V: Visitor<'v>>(self, visitor: V) -> Result<V::Value, Error> {
        match self.value {
            Value::Array(items) => {
                visitor.visit_seq(Items { rest: items.iter().enumerate(), path: self.path })
            }
            other => Err(mismatch(other, &visitor)),
        }
    }

    fn deserialize_map<V: Visitor<'v>>(self, visitor: V) -> Result<V::Value, Error> {
        match self.value {
            Value::Object(fields) => visitor.visit_map(Fields {
                rest: fields.iter(),
                value: &Value::Null,
                start: self.path.len(),
                path: self.path,
            }),
            other => Err(mismatch(other, &visitor)),
        }
    }

    fn deserialize_struct<V: Visitor<'v>>(
        self,
        _: &'static str,
        _: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Error> {
        // Lua and PHP write an empty object as an empty list.
        let is_empty_list = self.value.as_array().is_some_and(Vec::is_empty);
        Reader { value: if is_empty_list { &NO_FIELDS } else { self.value }, path: self.path }
            .deserialize_map(visitor)
    }
}

fn mismatch(found: &Value, expected: &dyn Expected) -> Error {
    let found = match found {
        Value::Null => Unexpected::Unit,
        Value::Bool(truth) => Unexpected::Bool(*truth),
        Value::Number(number) => match number.as_i64() {
            Some(whole) => Unexpected::Signed(whole),
            None => Unexpected::Float(number.as_f64().unwrap_or_default()),
        },
        Value::String(text) => Unexpected::Str(text),
        Value::Array(_) => Unexpected::Seq,
        Value::Object(_) => Unexpected::Map,
    };
    Error::invalid_type(found, expected)
}

struct Items<'v, 'p> {
    rest: std::iter::Enumerate<std::slice::Iter<'v, Value>>,
    path: &'p mut Vec<Step>,
}

impl<'v> Items<'v, '_> {
    fn enter_next(&mut self) -> Option<Reader<'v, '_>> {
        let (index, value) = self.rest.next()?;
        self.path.push(Step::Index(index));
        Some(Reader { value, path: self.path })
    }
}

impl<'v> SeqAccess<'v> for Items<'v, '_> {
    type Error = Error;

    fn next_element_seed<S: DeserializeSeed<'v>>(&mut self, seed: S) -> Result<Option<S::Value>, Error> {
        let start = self.path.len();
        let Some(reader) = self.enter_next() else { return Ok(None) };
        let item = seed.deserialize(reader)?;
        self.path.truncate(start);
        Ok(Some(item))
    }
}

struct Fields<'v, 'p> {
    rest: serde_json::map::Iter<'v>,
    /// That of the latest key.
    value: &'v Value,
    /// The length of the object's own path.
    start: usize,
    path: &'p mut Vec<Step>,
}

impl<'v> Fields<'v, '_> {
    fn enter_next(&mut self) -> Option<&'v str> {
        self.path.truncate(self.start);
        let (key, value) = self.rest.next()?;
        self.path.push(Step::Key(key.clone()));
        self.value = value;
        Some(key)
    }
}

impl<'v> MapAccess<'v> for Fields<'v, '_> {
    type Error = Error;

    fn next_key_seed<S: DeserializeSeed<'v>>(&mut self, seed: S) -> Result<Option<S::Value>, Error> {
        let Some(key) = self.enter_next() else { return Ok(None) };
        seed.deserialize(StrDeserializer::new(key)).map(Some)
    }

    fn next_value_seed<S: DeserializeSeed<'v>>(&mut self, seed: S) -> Result<S::Value, Error> {
        seed.deserialize(Reader { value: self.value, path: self.path })
    }
}
