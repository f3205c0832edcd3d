//! An operation is defined once: a typed request, and a typed result.
//!
//! The command line, Python, JavaScript and MCP all derive what they offer from these traits.

use schemars::JsonSchema;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize, Serializer};
use serde_json::{Value, json};

use crate::edit::SkippedNote;
use crate::{Diagnostic, Plan, Result, Vault};

/// A request that reads a vault. The requests are in [`ops`](crate::ops).
pub trait Operation: Serialize + DeserializeOwned + JsonSchema {
    /// The name in every front end, in `snake_case`.
    const NAME: &'static str;
    /// The layouts that it belongs to; none means all.
    const LAYOUTS: &'static [&'static str] = &[];
    /// The answer.
    type Output: Serialize + JsonSchema;

    /// Answers the request.
    fn run(&self, vault: &Vault) -> Result<Self::Output>;
}

/// A request to change a vault. It only ever yields a [`Plan`].
pub trait Change: Serialize + DeserializeOwned + JsonSchema {
    /// The name in every front end, in `snake_case`.
    const NAME: &'static str;
    /// The layouts that it belongs to; none means all.
    const LAYOUTS: &'static [&'static str] = &[];
    /// What there is to say besides the paths that change. A struct, whose fields join the outcome's.
    type Details: Serialize + JsonSchema;

    /// Works out the change. Nothing is written.
    fn plan(&self, vault: &Vault) -> Result<Planned<Self::Details>>;
}

/// A request that acts on the disk or on git in a way that no [`Plan`] can describe, such as an undo.
///
/// Only builds with the `host` feature have any. Each has a `dry_run` field, with which it changes nothing.
pub trait Act: Serialize + DeserializeOwned + JsonSchema {
    /// The name in every front end, in `snake_case`.
    const NAME: &'static str;
    /// What there is to say besides the paths that change. A struct, whose fields join the outcome's.
    type Details: Serialize + JsonSchema;

    /// Does it, on the files as they are now, and brings `vault` up to date.
    fn perform(&self, vault: &mut Vault) -> Result<Outcome<Self::Details>>;
}

/// The details of a change that has none.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct NoDetails {}

/// A change that has been worked out.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Planned<D> {
    /// The steps.
    pub plan: Plan,
    /// What else the request has to say.
    pub details: D,
}

/// What a change did, or would do.
#[derive(Debug, Clone, PartialEq, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Outcome<D> {
    /// What the change is.
    pub title: String,
    /// Whether this is only a preview.
    pub dry_run: bool,
    /// The paths touched, sorted. A move lists both of its ends.
    pub changed: Vec<String>,
    /// In a dry run, the change as a unified diff, with secrets redacted.
    pub diff: Option<String>,
    /// Things to know that did not stop the change, such as an interrupted one rolled back first.
    pub notices: Vec<String>,
    /// The findings that the change brings, and what else it alters that could not be kept as it was.
    #[serde(skip)]
    pub problems: Vec<Diagnostic>,
    /// The files that it may concern, but could not read or rewrite.
    #[serde(skip)]
    pub skipped: Vec<SkippedNote>,
    /// What else the request has to say.
    #[serde(flatten)]
    pub details: D,
}

/// Some details have `problems` or `skipped` of their own, with which the outcome's are joined.
impl<D: Serialize> Serialize for Outcome<D> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let details = serde_json::to_value(&self.details).map_err(serde::ser::Error::custom)?;
        self.with_details(()).to_json(details).serialize(serializer)
    }
}

impl Outcome<()> {
    fn to_json(&self, details: Value) -> Value {
        let Self { title, dry_run, changed, diff, notices, problems, skipped, .. } = self;
        let mut whole =
            json!({"title": title, "dry_run": dry_run, "changed": changed, "diff": diff, "notices": notices});
        if let (Value::Object(whole), Value::Object(details)) = (&mut whole, details) {
            whole.extend(details);
        }
        for (key, own) in [("problems", json!(problems)), ("skipped", json!(skipped))] {
            match (&mut whole[key], own) {
                (Value::Array(listed), Value::Array(mut own)) if *listed != own => {
                    own.retain(|item| !listed.contains(item));
                    listed.append(&mut own);
                }
                (absent @ Value::Null, own) => *absent = own,
                _ => {}
            }
        }
        whole
    }
}

impl<D> Planned<D> {
    pub(crate) fn new(plan: Plan, details: D) -> Self {
        Self { plan, details }
    }

    /// The outcome of a dry run on the vault that the plan was made from.
    pub fn preview(self, vault: &Vault) -> Result<Outcome<D>> {
        let diff = Some(self.plan.diff(vault)?);
        Ok(Outcome { dry_run: true, diff, ..self.into_outcome(Vec::new()) })
    }

    pub(crate) fn into_outcome(self, notices: Vec<String>) -> Outcome<D> {
        let changed = self.plan.changed();
        Outcome {
            title: self.plan.title,
            dry_run: false,
            changed,
            diff: None,
            notices,
            problems: self.plan.problems,
            skipped: self.plan.skipped,
            details: self.details,
        }
    }
}

impl From<Plan> for Planned<NoDetails> {
    fn from(plan: Plan) -> Self {
        Self::new(plan, NoDetails {})
    }
}

/// Gives each request a `new` that takes what it cannot do without: texts, and after a `;` a list of texts.
macro_rules! constructors {
    ($($request:ident($($text:ident),* $(; $list:ident)?),)*) => {
        $(impl $request {
            /// A request with every other field at its default.
            #[allow(clippy::needless_update, reason = "some requests have no other field")]
            pub fn new(
                $($text: impl Into<String>,)*
                $($list: impl IntoIterator<Item = impl Into<String>>)?
            ) -> Self {
                Self {
                    $($text: $text.into(),)*
                    $($list: $list.into_iter().map(Into::into).collect(),)?
                    ..Self::default()
                }
            }
        })*
    };
}
pub(crate) use constructors;
