//! The embedding model that a vault was opened with. Without `host` there is none, and the compiler drops all
//! code that would use one.

use std::sync::Arc;

use super::Vault;
use crate::Result;
use crate::base::memo::Memo;

/// Turns texts into vectors, which lets notes be found by their meaning. See [`Options::model`](crate::Options::model).
///
/// It is called on the thread that runs the operation, with secrets redacted and at most 130 words in a text.
///
/// ```
/// use vault_core::{Embedder, Operation, Options, Result, Vault, ops};
///
/// struct Wetness;
///
/// impl Embedder for Wetness {
///     fn embed(&self, texts: &[String]) -> Result<Vec<Vec<f32>>> {
///         let is_wet = |text: &String| text.contains("rain") || text.contains("drizzle");
///         Ok(texts.iter().map(|text| if is_wet(text) { vec![1.0, 0.0] } else { vec![0.0, 1.0] }).collect())
///     }
/// }
///
/// let files = [("April.md", "More rain."), ("July.md", "Dust.")];
/// let vault = Vault::from_files(files, &Options::default().model(Wetness))?;
/// let mut request = ops::Search::default();
/// request.query = "drizzle".into();
/// assert_eq!(request.run(&vault)?.results[0].path, "April.md");
/// # Ok::<(), vault_core::Error>(())
/// ```
#[cfg(feature = "host")]
pub trait Embedder: Send + Sync {
    /// One vector for each text, all of one length. Only their directions count.
    fn embed(&self, texts: &[String]) -> Result<Vec<Vec<f32>>>;

    /// The same for what is asked, which some models word differently from a note, and which is not worth keeping.
    fn embed_queries(&self, texts: &[String]) -> Result<Vec<Vec<f32>>> {
        self.embed(texts)
    }

    /// Gets all the texts that an operation is about to [`embed`](Embedder::embed), a few at a time. `false` says
    /// that their vectors are not ready, and the operation goes by keywords alone.
    fn prepare(&self, _texts: &[&str]) -> Result<bool> {
        Ok(true)
    }
}

/// Without `host`, no value of it can be made.
#[cfg(not(feature = "host"))]
#[derive(Clone)]
enum Absent {}

#[cfg(not(feature = "host"))]
impl Absent {
    fn embed(&self, _: &[String]) -> Result<Vec<Vec<f32>>> {
        match *self {}
    }

    fn embed_queries(&self, _: &[String]) -> Result<Vec<Vec<f32>>> {
        match *self {}
    }

    fn prepare(&self, _: &[&str]) -> Result<bool> {
        match *self {}
    }
}

/// Clones share what was embedded, so it outlasts a refresh.
#[derive(Clone)]
pub(crate) struct Model {
    #[cfg(feature = "host")]
    embedder: Arc<dyn Embedder>,
    #[cfg(not(feature = "host"))]
    embedder: Absent,
    /// Where `search` keeps the notes' vectors.
    pub(crate) memo: Arc<Memo>,
}

impl std::fmt::Debug for Model {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.write_str("Model")
    }
}

impl Model {
    pub(crate) fn embed(&self, texts: &[String]) -> Result<Vec<Vec<f32>>> {
        self.embedder.embed(texts)
    }

    pub(crate) fn embed_queries(&self, texts: &[String]) -> Result<Vec<Vec<f32>>> {
        self.embedder.embed_queries(texts)
    }

    pub(crate) fn prepare(&self, texts: &[&str]) -> Result<bool> {
        self.embedder.prepare(texts)
    }
}

#[cfg(feature = "host")]
impl super::Options {
    /// Rank by meaning as well as by keywords. A note is embedded when first needed, and again only once it has
    /// changed.
    #[must_use]
    pub fn model(mut self, embedder: impl Embedder + 'static) -> Self {
        self.model = Some(Model { embedder: Arc::new(embedder), memo: Arc::default() });
        self
    }
}

impl Vault {
    pub(crate) fn model(&self) -> Option<&Model> {
        self.options.model.as_ref().filter(|_| cfg!(feature = "host"))
    }
}
