//! Every operation by name, taking and giving JSON. Bindings and servers are built on this.

use schemars::JsonSchema;
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

use crate::{Act, Change, ErrorKind, Operation, Outcome, Planned, Result, Vault};

/// One operation.
#[derive(Debug, Clone, Copy)]
pub struct Entry {
    name: &'static str,
    layouts: &'static [&'static str],
    call: Call,
    #[cfg(feature = "json-schema")]
    schemas: [fn() -> Value; 2],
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

/// All operations.
pub fn entries() -> Vec<Entry> {
    [general(), crate::systems::entries()].concat()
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
    let entries = entries();
    entries.iter().copied().find(|entry| entry.name == name).ok_or_else(|| {
        let hint = crate::base::text::fuzzy::hint(name, entries.iter().map(|entry| entry.name));
        ErrorKind::InvalidArgument.because(format!("no operation is named `{name}`{hint}"))
    })
}

impl Entry {
    pub(crate) fn read<O: Operation>() -> Self {
        let call = Call::Read(|vault, request| to_json(from_json::<O>(O::NAME, request)?.run(vault)?));
        Self::new::<O, O::Output>(O::NAME, O::LAYOUTS, call)
    }

    pub(crate) fn change<C: Change>() -> Self {
        let call = Call::Change(|vault, request| {
            let Planned { plan, details } = from_json::<C>(C::NAME, request)?.plan(vault)?;
            Ok(Planned::new(plan, to_json(details)?))
        });
        Self::new::<C, C::Details>(C::NAME, C::LAYOUTS, call)
    }

    pub(crate) fn act<A: Act>() -> Self {
        let call = Call::Act(|vault, request| {
            let Outcome { title, dry_run, changed, diff, notices, details } =
                from_json::<A>(A::NAME, request)?.perform(vault)?;
            Ok(Outcome { title, dry_run, changed, diff, notices, details: to_json(details)? })
        });
        Self::new::<A, A::Details>(A::NAME, &[], call)
    }

    #[cfg_attr(not(feature = "json-schema"), expect(clippy::extra_unused_type_parameters))]
    fn new<Request: JsonSchema, Answer: JsonSchema>(
        name: &'static str,
        layouts: &'static [&'static str],
        call: Call,
    ) -> Self {
        Self {
            name,
            layouts,
            call,
            #[cfg(feature = "json-schema")]
            schemas: [
                || schemars::schema_for!(Request).to_value(),
                || {
                    schemars::generate::SchemaSettings::default()
                        .for_serialize()
                        .into_generator()
                        .into_root_schema_for::<Answer>()
                        .to_value()
                },
            ],
        }
    }

    /// The name, in `snake_case`.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// Whether the operation is of use in a vault of this layout.
    pub fn suits(&self, layout: &str) -> bool {
        self.layouts.is_empty() || self.layouts.contains(&layout)
    }

    /// The function behind it.
    pub fn call(&self) -> Call {
        self.call
    }

    /// The JSON Schema of the request. Its description says what the operation does.
    #[cfg(feature = "json-schema")]
    pub fn request_schema(&self) -> Value {
        self.schemas[0]()
    }

    /// The JSON Schema of the answer or, for a change or an act, of its details.
    #[cfg(feature = "json-schema")]
    pub fn answer_schema(&self) -> Value {
        self.schemas[1]()
    }
}

/// Reads a request, naming the argument at fault. Null stands for no arguments.
pub fn from_json<R: DeserializeOwned>(operation: &str, request: Value) -> Result<R> {
    let request = if request.is_null() { Value::Object(Default::default()) } else { request };
    serde_path_to_error::deserialize(request).map_err(|error| {
        let (_, cause) = crate::config::reword(&error.inner().to_string());
        let place = if error.path().iter().len() == 0 {
            String::new()
        } else {
            format!(", argument `{}`", error.path())
        };
        ErrorKind::InvalidArgument.because(format!("{operation}{place}: {cause}"))
    })
}

fn to_json(answer: impl Serialize) -> Result<Value> {
    serde_json::to_value(answer).map_err(|error| ErrorKind::InvalidArgument.because(error.to_string()))
}
