//! One model's vectors on disk, each under a hash of its text. Any process may add to the file, or delete it.
//!
//! It holds [`MAGIC`], the length of a vector, and then records: a key, the numbers, and a checksum of both. All
//! numbers are little-endian and of four bytes. A record that is damaged or cut short counts as missing.

use std::collections::HashMap;
use std::fs::{self, File};
use std::io::{self, BufReader, Read, Seek, SeekFrom, Write};
use std::path::PathBuf;

use sha2::{Digest, Sha256};

/// The version is also in the file's name, so releases that differ in it keep out of each other's way.
pub(super) const VERSION: u32 = 1;
const MAGIC: &[u8; 18] = b"vaultmd vectors 1\n";
const HEADER: u64 = MAGIC.len() as u64 + 4;
const CHECKSUM: usize = 8;
const LONGEST_VECTOR: usize = 1 << 16;

pub(super) type Key = [u8; 16];

pub(super) fn key(text: &str) -> Key {
    let digest = Sha256::digest(text);
    std::array::from_fn(|at| digest[at])
}

pub(super) struct Store {
    path: PathBuf,
    /// The file as far as it has been read.
    known: Option<Known>,
}

struct Known {
    file: File,
    width: usize,
    offsets: HashMap<Key, u64>,
    end: u64,
}

fn record_bytes(width: usize) -> usize {
    size_of::<Key>() + 4 * width + CHECKSUM
}

fn width_of(mut file: &File) -> Option<usize> {
    let (mut magic, mut width) = ([0; MAGIC.len()], [0; 4]);
    file.rewind()
        .and_then(|()| file.read_exact(&mut magic))
        .and_then(|()| file.read_exact(&mut width))
        .ok()?;
    Some(u32::from_le_bytes(width) as usize)
        .filter(|width| magic == *MAGIC && (1..=LONGEST_VECTOR).contains(width))
}

impl Store {
    pub(super) fn new(path: PathBuf) -> Self {
        Self { path, known: None }
    }

    /// Learns of the records that were added since it last looked.
    pub(super) fn catch_up(&mut self) {
        let opened = self.path.is_file().then(|| File::open(&self.path).ok()).flatten();
        let Some((width, file)) = opened.and_then(|file| Some((width_of(&file)?, file))) else {
            return self.known = None;
        };
        let length = file.metadata().map_or(0, |metadata| metadata.len());
        let earlier = self.known.take().filter(|known| known.width == width && known.end <= length);
        let (mut offsets, mut end) =
            earlier.map_or((HashMap::new(), HEADER), |known| (known.offsets, known.end));
        let (mut reader, mut record) =
            (BufReader::with_capacity(1 << 18, &file), vec![0; record_bytes(width)]);
        if reader.seek(SeekFrom::Start(end)).is_ok() {
            while reader.read_exact(&mut record).is_ok() {
                offsets.extend(record.first_chunk().map(|key| (*key, end)));
                end += record.len() as u64;
            }
        }
        self.known = Some(Known { file, width, offsets, end });
    }

    pub(super) fn get(&self, key: &Key) -> Option<Vec<f32>> {
        let Known { file, width, offsets, .. } = self.known.as_ref()?;
        let (mut file, mut record) = (file, vec![0; record_bytes(*width)]);
        file.seek(SeekFrom::Start(*offsets.get(key)?)).and_then(|_| file.read_exact(&mut record)).ok()?;
        let (content, checksum) = record.split_last_chunk::<CHECKSUM>()?;
        let numbers = content.strip_prefix(key).filter(|_| Sha256::digest(content).starts_with(checksum))?;
        Some(numbers.as_chunks().0.iter().map(|bytes| f32::from_le_bytes(*bytes)).collect())
    }

    /// The vectors are all of one length. A file that is no store of such vectors is started afresh.
    pub(super) fn add(&mut self, vectors: &[(Key, Vec<f32>)]) -> io::Result<()> {
        let Some(width) = vectors.first().map(|(_, vector)| vector.len()) else { return Ok(()) };
        if !(1..=LONGEST_VECTOR).contains(&width) || vectors.iter().any(|(_, vector)| vector.len() != width) {
            return Err(io::ErrorKind::InvalidData.into());
        }
        let mut bytes = Vec::new();
        for (key, vector) in vectors {
            let start = bytes.len();
            bytes.extend(key.iter().copied().chain(vector.iter().flat_map(|number| number.to_le_bytes())));
            let checksum = Sha256::digest(&bytes[start..]);
            bytes.extend(&checksum[..CHECKSUM]);
        }
        self.path.parent().map_or(Ok(()), fs::create_dir_all)?;
        let mut options = File::options();
        // Much of a text can be worked out from its vector.
        #[cfg(unix)]
        std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
        let mut file = options.read(true).write(true).create(true).truncate(false).open(&self.path)?;
        file.lock()?;
        if width_of(&file) != Some(width) {
            file.set_len(0)?;
            file.rewind()?;
            file.write_all(&[&MAGIC[..], &(width as u32).to_le_bytes()].concat())?;
        }
        let length = file.metadata()?.len();
        let end = length - length.saturating_sub(HEADER) % record_bytes(width) as u64;
        // The file may have been deleted and begun again since it was read.
        self.known.take_if(|known| known.end > end);
        file.seek(SeekFrom::Start(end))?;
        file.write_all(&bytes)?;
        drop(file);
        self.catch_up();
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_damage_loses_only_vectors_and_is_mended() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("new/vectors");
        let vectors = ["a", "b", "c"].map(|text| (key(text), vec![f32::from(text.as_bytes()[0]), 0.5]));
        Store::new(path.clone()).add(&vectors).unwrap();
        let sound = fs::read(&path).unwrap();
        let flipped = |at: usize| [&sound[..at], &[!sound[at]], &sound[at + 1..]].concat();
        let damages = (0..sound.len())
            .flat_map(|at| [flipped(at), sound[..at].to_vec(), [&sound[..at], b"x", &sound[at..]].concat()]);
        for damaged in damages {
            fs::write(&path, damaged).unwrap();
            let mut store = Store::new(path.clone());
            store.catch_up();
            assert!(vectors.iter().all(|(key, vector)| store.get(key).is_none_or(|found| found == *vector)));
            let missing: Vec<_> =
                vectors.iter().filter(|(key, _)| store.get(key).is_none()).cloned().collect();
            assert!(!missing.is_empty());
            store.add(&missing).unwrap();
            assert!(vectors.iter().all(|(key, vector)| store.get(key).as_ref() == Some(vector)));
        }
    }
}
