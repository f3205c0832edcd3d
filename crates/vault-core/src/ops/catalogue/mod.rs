//! Every operation by name, taking and giving JSON. Bindings and servers are built on this.
//!
//! Whatever is generic here is compiled once for each operation, so it hands over to plain functions at once.

mod arguments;
mod input;
#[cfg(feature = "json-schema")]
mod schema;

use std::any::Any;

use schemars::JsonSchema;
use serde::Serialize;
use serde_json::Value;

pub use self::arguments::from_json;
pub use self::input::InputText;
use crate::{Act, Change, ErrorKind, Operation, Outcome, Planned, Result, Vault};

/// One operation.
#[derive(Debug, Clone, Copy)]
pub struct Entry {
    name: &'static str,
    layouts: &'static [&'static str],
    call: Call,
    /// Gives `None` for anything but this operation's answer.
    encode: fn(&dyn Any) -> Option<serde_json::Result<Value>>,
    default_tool: Option<DefaultTool>,
    is_additive: bool,
    #[cfg(feature = "json-schema")]
    request: schema::Shape,
    #[cfg(feature = "answer-schemas")]
    answer: schema::Shape,
}

/// How to call an operation with a request in JSON.
#[derive(Debug, Clone, Copy)]
pub enum Call {
    /// It reads the vault and answers.
    Read(fn(&Vault, Value) -> Result<Value>),
    /// It plans a change.
    Change(fn(&Vault, Value) -> Result<Planned<Value>>),
    /// It acts on the host at once, unless its request says `dry_run`.
    Act(fn(&mut Vault, Value) -> Result<Outcome<Value>>),
}

/// How an MCP server offers an operation without being asked to.
#[derive(Debug, Clone, Copy)]
pub struct DefaultTool {
    /// Its place in the list of tools, lowest first.
    pub rank: u16,
    /// The tool's name, which may add a noun to the operation's.
    pub name: &'static str,
}

/// All operations.
pub fn entries() -> Vec<Entry> {
    // `init` has the files of every system, so it counts as theirs.
    [general(), vec![Entry::change::<super::setup::Init>()], crate::systems::entries()].concat()
}

/// The operations that belong to no system.
pub fn general() -> Vec<Entry> {
    [
        super::check::entries(),
        super::health::entries(),
        super::inspect::entries(),
        super::setup::entries(),
        super::graph::entries(),
        super::search::entries(),
        super::change::entries(),
        super::connect::entries(),
        #[cfg(feature = "host")]
        crate::host::entries(),
    ]
    .concat()
}

/// The operation called `name`.
pub fn find(name: &str) -> Result<Entry> {
    find_in(&entries(), name)
}

/// The one of `entries` that is called `name`.
pub fn find_in(entries: &[Entry], name: &str) -> Result<Entry> {
    entries.iter().copied().find(|entry| entry.name == name).ok_or_else(|| {
        let hint = crate::base::text::fuzzy::hint(name, entries.iter().map(|entry| entry.name));
        ErrorKind::InvalidArgument.because(format!("no operation is named `{name}`{hint}"))
    })
}

/// An operation's answer, or its details, as JSON.
///
/// A front end that serialized the type itself would compile a second serializer for it.
pub fn answer_to_json(answer: &dyn Any) -> Result<Value> {
    encoded(entries().iter().find_map(|entry| (entry.encode)(answer)))
}

impl Entry {
    pub(crate) fn read<O: Operation + 'static>() -> Self {
        let call = Call::Read(|vault, request| {
            encoded(encode::<O::Output>(&from_json::<O>(O::NAME, request)?.run(vault)?))
        });
        Self::new::<O, O::Output>(O::NAME, O::LAYOUTS, call)
    }

    pub(crate) fn change<C: Change + 'static>() -> Self {
        let call = Call::Change(|vault, request| {
            let Planned { plan, details } = from_json::<C>(C::NAME, request)?.plan(vault)?;
            Ok(Planned::new(plan, encoded(encode::<C::Details>(&details))?))
        });
        Self::new::<C, C::Details>(C::NAME, C::LAYOUTS, call)
    }

    pub(crate) fn act<A: Act + 'static>() -> Self {
        let call = Call::Act(|vault, request| {
            let outcome = from_json::<A>(A::NAME, request)?.perform(vault)?;
            Ok(outcome.with_details(encoded(encode::<A::Details>(&outcome.details))?))
        });
        Self::new::<A, A::Details>(A::NAME, &[], call)
    }

    #[cfg_attr(not(feature = "json-schema"), expect(clippy::extra_unused_type_parameters))]
    fn new<Request: JsonSchema, Answer: JsonSchema + Serialize + 'static>(
        name: &'static str,
        layouts: &'static [&'static str],
        call: Call,
    ) -> Self {
        Self {
            name,
            layouts,
            call,
            encode: encode::<Answer>,
            default_tool: None,
            is_additive: false,
            #[cfg(feature = "json-schema")]
            request: schema::Shape::of::<Request>(),
            #[cfg(feature = "answer-schemas")]
            answer: schema::Shape::of::<Answer>(),
        }
    }

    /// Makes it an MCP tool of every vault. Ranks go in tens, to leave room between them.
    pub(crate) fn tool(self, name: &'static str, rank: u16) -> Self {
        Self { default_tool: Some(DefaultTool { rank, name }), ..self }
    }

    /// Says that it only ever adds to a vault.
    pub(crate) fn additive(self) -> Self {
        Self { is_additive: true, ..self }
    }

    /// The name, in `snake_case`.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// Whether the operation is of use in a vault of this layout.
    pub fn suits(&self, layout: &str) -> bool {
        self.suits_all() || self.layouts.contains(&layout)
    }

    /// Whether it is of use in every layout.
    pub fn suits_all(&self) -> bool {
        self.layouts.is_empty()
    }

    /// The function behind it.
    pub fn call(&self) -> Call {
        self.call
    }

    /// Whether it is a change or an act.
    pub fn writes(&self) -> bool {
        !matches!(self.call, Call::Read(_))
    }

    /// Whether it may alter or remove what is there.
    pub fn is_destructive(&self) -> bool {
        self.writes() && !self.is_additive
    }

    /// `None` if MCP offers it only in its own layouts, or on request.
    pub fn default_tool(&self) -> Option<DefaultTool> {
        self.default_tool
    }

    /// The JSON Schema of the request. Its description says what the operation does.
    #[cfg(feature = "json-schema")]
    pub fn request_schema(&self) -> Value {
        self.request.for_reading()
    }

    /// The JSON Schema of the answer or, for a change or an act, of its details.
    #[cfg(feature = "answer-schemas")]
    pub fn answer_schema(&self) -> Value {
        self.answer.for_writing()
    }
}

impl<D> Outcome<D> {
    /// The same outcome with other details, so that code for all outcomes need not be generic.
    #[doc(hidden)]
    pub fn with_details<E>(&self, details: E) -> Outcome<E> {
        Outcome {
            title: self.title.clone(),
            dry_run: self.dry_run,
            changed: self.changed.clone(),
            diff: self.diff.clone(),
            notices: self.notices.clone(),
            problems: self.problems.clone(),
            skipped: self.skipped.clone(),
            details,
        }
    }
}

// Inlining it into the operation's `Call` would make a second copy of the serializer.
#[inline(never)]
fn encode<T: Serialize + 'static>(answer: &dyn Any) -> Option<serde_json::Result<Value>> {
    answer.downcast_ref::<T>().map(serde_json::to_value)
}

fn encoded(json: Option<serde_json::Result<Value>>) -> Result<Value> {
    match json {
        Some(json) => json.map_err(|error| ErrorKind::InvalidArgument.because(error.to_string())),
        None => Err(ErrorKind::InvalidArgument.because("no operation in the catalogue has this answer")),
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;
    use crate::{Options, ops};

    #[test]
    fn no_two_entries_share_a_name_a_tool_or_a_rank() {
        let (mut names, mut tools, mut ranks) = (BTreeSet::new(), BTreeSet::new(), BTreeSet::new());
        for entry in entries() {
            assert!(names.insert(entry.name), "{}", entry.name);
            assert!(entry.writes() || !entry.is_additive, "{}", entry.name);
            let tool = entry.default_tool.map_or(entry.name, |tool| tool.name);
            assert!(tools.insert(tool), "{tool}");
            assert!(entry.default_tool.is_none_or(|tool| ranks.insert(tool.rank)), "{tool}");
        }
    }

    #[test]
    fn an_answer_is_serialized_by_its_type() {
        let vault = Vault::from_files([("a.md", "[[b]]")], &Options::default()).unwrap();
        let report = ops::Links::default().run(&vault).unwrap();
        assert_eq!(answer_to_json(&report).unwrap(), serde_json::to_value(&report).unwrap());
        assert!(answer_to_json(&vault).is_err());
    }
}
