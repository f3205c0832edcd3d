//! Entries that were cut down to `[MEM-7] → see semantic/billing.md:12 — hook`.

use rustc_hash::{FxHashMap, FxHashSet};

use super::keys::cited;
use super::{Brain, Key};
use crate::base::text::Span;
use crate::base::text::fixed_regex::fixed_regex;
use crate::base::text::lines::Locator;
use crate::note::LineKind;
use crate::vault::Note;

fixed_regex! {
    static POINTER = r"\[MEM-([0-9]+)(?::obsolete)?\] *(?:→|->) *see `?([^\s`:]+\.md)`?:([0-9]+)";
}

/// A pointer that misses its key.
#[derive(Debug)]
pub(crate) struct BrokenPointer<'v> {
    pub(crate) note: Note<'v>,
    pub(crate) key: Key,
    /// The path, as written.
    pub(crate) path: Span,
    pub(crate) number: Span,
    pub(crate) aim: PointerTarget<'v>,
}

/// What a stray pointer finds.
#[derive(Debug, Clone, Copy)]
pub(crate) enum PointerTarget<'v> {
    NoFile,
    NoKey,
    /// The key stands on this other line.
    Line(Note<'v>, usize),
}

/// Where the keys of one note are.
#[derive(Default)]
struct Places {
    /// The line of each key's entry, or else of its first mention.
    best: FxHashMap<Key, usize>,
    /// Each line that cites a key, and the heading above it.
    fitting: FxHashSet<(Key, usize)>,
}

impl<'v> Brain<'v> {
    pub(crate) fn broken_pointers(self) -> Vec<BrokenPointer<'v>> {
        let (mut strays, mut known) = (Vec::new(), FxHashMap::default());
        for note in self.maintained() {
            strays.extend(POINTER.captures_iter(note.text()).filter_map(|found| {
                let (key, path, number) = (Key::parse(found.get(1)?.as_str())?, found.get(2)?, found.get(3)?);
                if note.document().body().is_opaque(found.get(0)?.start()) {
                    return None;
                }
                let aim = match self.note(path.as_str()).or_else(|| self.vault.file_at(path.as_str())) {
                    None => PointerTarget::NoFile,
                    Some(target) => {
                        let places = known.entry(target.id()).or_insert_with(|| self.places(target));
                        if places.fitting.contains(&(key, number.as_str().parse().ok()?)) {
                            return None;
                        }
                        places
                            .best
                            .get(&key)
                            .map_or(PointerTarget::NoKey, |line| PointerTarget::Line(target, *line))
                    }
                };
                Some(BrokenPointer { note, key, path: path.range(), number: number.range(), aim })
            }));
        }
        strays
    }

    fn places(self, note: Note<'_>) -> Places {
        let (mut places, locator, mut heading) = (Places::default(), Locator::new(note.text()), None);
        for found in self.tagged(note) {
            if let Some(key) = found.owner() {
                places.best.entry(key).or_insert(locator.line(found.tag.span.start));
            }
        }
        let document = note.document();
        for (line, number) in document.lines_in(&(0..document.text.len())).zip(1..) {
            if matches!(line.kind, LineKind::Heading(_)) && !document.continues_code(&line) {
                heading = Some(number);
            }
            for key in cited(document.slice(&line.span)) {
                places.best.entry(key).or_insert(number);
                places.fitting.extend(heading.into_iter().chain([number]).map(|line| (key, line)));
            }
        }
        places
    }
}
