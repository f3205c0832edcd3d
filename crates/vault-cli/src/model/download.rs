//! Fetches a model from Hugging Face into the cache that its own clients use.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use serde::Serialize;
use serde_json::Value;
use sha1::Sha1;
use sha2::{Digest, Sha256};
use ureq::tls::{RootCerts, TlsConfig};
use ureq::{Agent, Body};
use vault_core::{Error, ErrorKind, Result};

use super::files::{self, CONFIG, Files, GRAPHS, TOKENIZER};
use super::{DEFAULT, Role, places};
use crate::output::progress::bar;

const PATIENCE: Duration = Duration::from_secs(60);

/// A model that is in the cache, and runs.
#[derive(Debug, Serialize)]
pub(crate) struct Fetched {
    pub(crate) name: String,
    pub(crate) revision: String,
    pub(crate) folder: PathBuf,
    pub(crate) files: Vec<RemoteFile>,
}

#[derive(Debug, Serialize)]
pub(crate) struct RemoteFile {
    pub(crate) path: &'static str,
    pub(crate) bytes: u64,
    /// The SHA-256 of a large file, or git's id for a small one.
    pub(crate) checksum: String,
    /// `false` if the cache had it whole.
    pub(crate) downloaded: bool,
}

struct Hub<'n> {
    agent: Agent,
    endpoint: String,
    name: &'n str,
}

fn variable(name: &str) -> Option<String> {
    std::env::var(name).ok().filter(|value| !value.is_empty())
}

/// Downloads what the cache lacks, or holds damaged.
pub(crate) fn get(given: &str) -> Result<Fetched> {
    let Some(name) = places::hub_name(given) else {
        let cause = format!("`{given}` is no model's name; give the owner too, as in `{DEFAULT}`");
        return Err(ErrorKind::InvalidArgument.because(cause));
    };
    if variable("HF_HUB_OFFLINE")
        .is_some_and(|value| ["1", "on", "yes", "true"].contains(&&*value.to_lowercase()))
    {
        return Err(ErrorKind::Refused.because("HF_HUB_OFFLINE is set, so nothing is downloaded"));
    }
    let hub = Hub::new(name);
    let repository = places::repository(name).map_err(|cause| hub.failure(ErrorKind::Io, &cause))?;
    let (revision, mut wanted) = hub.listing()?;
    let folder = repository.join("snapshots").join(&revision);
    for file in &mut wanted {
        let place = folder.join(file.path);
        file.downloaded = !file.is_at(&place);
        if file.downloaded {
            hub.fetch(file, &revision, &repository.join("blobs").join(&file.checksum), &place)?;
        }
    }
    let encoder = Files { folder: folder.clone() }.load();
    let tried = encoder.and_then(|encoder| encoder.encode(&["A trial."], Role::Query));
    tried.map_err(|cause| hub.failure(ErrorKind::InvalidModel, &cause))?;
    // Last, since this is what makes the name usable.
    let refs = repository.join("refs");
    fs::create_dir_all(&refs)
        .and_then(|()| fs::write(refs.join("main"), &revision))
        .map_err(|error| hub.unwritten(&refs, &error))?;
    Ok(Fetched { name: name.to_owned(), revision, folder, files: wanted })
}

impl<'n> Hub<'n> {
    fn new(name: &'n str) -> Self {
        #[expect(
            deprecated,
            reason = "it lacks post-quantum key exchange, for which aws-lc would add minutes to a build"
        )]
        let cryptography = rustls::crypto::ring::default_provider();
        let tls = TlsConfig::builder()
            .unversioned_rustls_crypto_provider(Arc::new(cryptography))
            .root_certs(RootCerts::PlatformVerifier);
        let config = Agent::config_builder()
            .tls_config(tls.build())
            .user_agent(concat!("vaultmd/", env!("CARGO_PKG_VERSION")))
            .timeout_connect(Some(PATIENCE))
            .timeout_per_read(Some(5 * PATIENCE));
        let endpoint = variable("HF_ENDPOINT").unwrap_or_else(|| "https://huggingface.co".into());
        Self { agent: config.build().into(), endpoint: endpoint.trim_end_matches('/').to_owned(), name }
    }

    /// The latest commit, and those of its files that make the model.
    fn listing(&self) -> Result<(String, Vec<RemoteFile>)> {
        let about = self.json(&format!("api/models/{}/revision/main", self.name))?;
        let nonsense =
            || self.failure(ErrorKind::Io, "the answer names no commit, or a file without a checksum");
        let revision = about["sha"].as_str().filter(|sha| places::is_hash(sha)).ok_or_else(nonsense)?;
        let tree = self.json(&format!("api/models/{}/tree/{revision}?recursive=true", self.name))?;
        let entry = |path: &str| tree.as_array()?.iter().find(|entry| entry["path"] == path);
        let names = files::used(&|path| entry(path).is_some());
        let is_static = about["library_name"] == "model2vec"
            || about["config"]["model_type"] == "model2vec"
            || about["tags"].as_array().is_some_and(|tags| tags.iter().any(|tag| tag == "model2vec"));
        if !(names.contains(&TOKENIZER)
            && (names.iter().any(|name| GRAPHS.contains(name)) || (is_static && names.contains(&CONFIG))))
        {
            let cause = format!(
                "it has no `{}` with a `{TOKENIZER}`, and is no model2vec model; name a copy in ONNX, such as `{DEFAULT}`",
                GRAPHS[0]
            );
            return Err(self.failure(ErrorKind::InvalidModel, &cause));
        }
        let described = |path: &'static str| {
            let entry = entry(path)?;
            let checksum =
                entry["lfs"]["oid"].as_str().or(entry["oid"].as_str()).filter(|it| places::is_hash(it))?;
            Some(RemoteFile {
                path,
                bytes: entry["size"].as_u64()?,
                checksum: checksum.to_lowercase(),
                downloaded: false,
            })
        };
        Ok((
            revision.to_owned(),
            names.into_iter().map(described).collect::<Option<_>>().ok_or_else(nonsense)?,
        ))
    }

    fn fetch(&self, file: &RemoteFile, revision: &str, blob: &Path, place: &Path) -> Result<()> {
        let unwritten = |error| self.unwritten(blob, &error);
        [blob, place]
            .into_iter()
            .filter_map(Path::parent)
            .try_for_each(fs::create_dir_all)
            .map_err(unwritten)?;
        if !file.is_at(blob) {
            let body =
                self.request(&format!("{}/resolve/{revision}/{}", self.name, file.path))?.into_reader();
            // Two downloads of one file may run at once.
            let partial = blob.with_extension(format!("{}.incomplete", std::process::id()));
            let mut copy = File::create(&partial).map_err(unwritten)?;
            let bar = bar(&format!("{} {{wide_bar}} {{bytes}}/{{total_bytes}}", file.path), file.bytes);
            let checked = file
                .matches(&mut bar.wrap_read(body), &mut copy)
                .and_then(|fits| copy.sync_all().map(|()| fits));
            drop(copy);
            let kept = match checked {
                Ok(true) => fs::rename(&partial, blob).map_err(unwritten),
                Ok(false) => Err(self.failure(
                    ErrorKind::Io,
                    &format!("`{}` came with the wrong checksum, and was not kept; try again", file.path),
                )),
                Err(error) => Err(self.failure(
                    ErrorKind::Io,
                    &format!("the download of `{}` broke off ({error}); try again", file.path),
                )),
            };
            kept.inspect_err(|_| drop(fs::remove_file(&partial)))?;
        }
        drop(fs::remove_file(place));
        link(file, blob, place).map_err(unwritten)
    }

    fn json(&self, address: &str) -> Result<Value> {
        let bytes = self
            .request(address)?
            .read_to_vec()
            .map_err(|error| self.failure(ErrorKind::Io, &error.to_string()))?;
        files::json(&format!("{}/{address}", self.endpoint), &bytes)
            .map_err(|cause| self.failure(ErrorKind::Io, &cause))
    }

    fn request(&self, address: &str) -> Result<Body> {
        let mut request = self.agent.get(format!("{}/{address}", self.endpoint));
        // It is not passed on when the answer redirects.
        if let Some(token) = variable("HF_TOKEN") {
            request = request.header("Authorization", format!("Bearer {}", token.trim()));
        }
        request.call().map(|response| response.into_body()).map_err(|error| match error {
            ureq::Error::StatusCode(status @ (401 | 403 | 404)) => self.failure(
                ErrorKind::NotFound,
                &format!(
                    "{} has no such model, or keeps it from you ({status}); a private one needs HF_TOKEN",
                    self.endpoint
                ),
            ),
            other => self.failure(ErrorKind::Io, &format!("no answer came from {} ({other})", self.endpoint)),
        })
    }

    fn failure(&self, kind: ErrorKind, cause: &str) -> Error {
        kind.because(format!("cannot get `{}`: {cause}", self.name))
    }

    fn unwritten(&self, place: &Path, error: &io::Error) -> Error {
        self.failure(
            ErrorKind::Io,
            &format!(
                "`{}` cannot be written ({}); HF_HOME names another cache",
                place.display(),
                error.kind()
            ),
        )
    }
}

impl RemoteFile {
    fn is_at(&self, place: &Path) -> bool {
        place.is_file()
            && File::open(place)
                .and_then(|mut file| self.matches(&mut file, &mut io::sink()))
                .unwrap_or(false)
    }

    /// Whether `source` holds this file, which is copied as it is read.
    fn matches(&self, source: &mut dyn Read, copy: &mut dyn Write) -> io::Result<bool> {
        let is_large = self.checksum.len() == 64;
        let (mut whole, mut as_blob) =
            (Sha256::new(), Sha1::new_with_prefix(format!("blob {}\0", self.bytes)));
        let (mut source, mut buffer) = (source.take(self.bytes.saturating_add(1)), vec![0; 1 << 16]);
        while let length @ 1.. = source.read(&mut buffer)? {
            copy.write_all(&buffer[..length])?;
            if is_large { whole.update(&buffer[..length]) } else { as_blob.update(&buffer[..length]) }
        }
        let digest = if is_large { whole.finalize().to_vec() } else { as_blob.finalize().to_vec() };
        Ok(places::hex(&digest) == self.checksum)
    }
}

/// Where there are no links, Hugging Face's clients keep the file itself in the snapshot.
fn link(file: &RemoteFile, blob: &Path, place: &Path) -> io::Result<()> {
    let target = format!("{}blobs/{}", "../".repeat(2 + file.path.matches('/').count()), file.checksum);
    #[cfg(unix)]
    let linked = std::os::unix::fs::symlink(target, place);
    #[cfg(windows)]
    let linked = std::os::windows::fs::symlink_file(target.replace('/', "\\"), place);
    // Another download may have made the link meanwhile.
    linked.or_else(|_| if file.is_at(place) { Ok(()) } else { fs::rename(blob, place) })
}
