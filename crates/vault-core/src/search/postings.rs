//! For each term, the files that hold it. Packed, since a large vault has tens of millions of such pairs.

use rustc_hash::FxHashMap;

use super::terms::{Counts, Part};
use crate::base::text::words::Term;
use crate::vault::FileId;

/// The entries between two places at which reading can start.
const STRIDE: usize = 64;

#[derive(Debug, Default)]
pub(super) struct Postings {
    numbers: FxHashMap<Term, usize>,
    lists: Vec<Holders>,
}

/// The files that hold one term, in order.
///
/// An entry is the step from the file before, and then twice the count in prose; or else a number whose lowest bit is
/// set, whose other bits say which parts hold the term, and which their counts follow.
/// Each number takes seven bits to a byte, so most entries take two bytes.
#[derive(Debug, Default)]
pub(super) struct Holders {
    pub(super) term: Term,
    bytes: Vec<u8>,
    /// After each [`STRIDE`] entries, the last file's number and the length of `bytes`.
    marks: Vec<(usize, usize)>,
    len: usize,
    last: usize,
}

impl Postings {
    /// `rows` are in the order of their files.
    pub(super) fn new(rows: impl IntoIterator<Item = (FileId, Vec<(Term, Counts)>)>) -> Self {
        let mut postings = Self::default();
        for (id, row) in rows {
            for (term, counts) in row {
                let number = *postings.numbers.entry(term).or_insert(postings.lists.len());
                if number == postings.lists.len() {
                    postings.lists.push(Holders { term, ..Holders::default() });
                }
                postings.lists[number].push(id, &counts);
            }
        }
        postings
    }

    pub(super) fn holding(&self, term: Term) -> &Holders {
        static NONE: Holders =
            Holders { term: Term::NONE, bytes: Vec::new(), marks: Vec::new(), len: 0, last: 0 };
        self.numbers.get(&term).and_then(|number| self.lists.get(*number)).unwrap_or(&NONE)
    }

    pub(super) fn lists(&self) -> &[Holders] {
        &self.lists
    }
}

impl Holders {
    fn push(&mut self, id: FileId, counts: &Counts) {
        write(&mut self.bytes, id.number() - self.last);
        match counts[Part::Prose as usize] {
            prose if *counts == only_prose(prose) => write(&mut self.bytes, usize::from(prose) << 1),
            _ => {
                let parts = counts.iter().rev().fold(0, |parts, count| parts << 1 | usize::from(*count > 0));
                write(&mut self.bytes, parts << 1 | 1);
                counts
                    .iter()
                    .filter(|count| **count > 0)
                    .for_each(|count| write(&mut self.bytes, (*count).into()));
            }
        }
        (self.len, self.last) = (self.len + 1, id.number());
        if self.len.is_multiple_of(STRIDE) {
            self.marks.push((self.last, self.bytes.len()));
        }
    }

    pub(super) fn len(&self) -> usize {
        self.len
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = (FileId, Counts)> {
        self.after((0, 0))
    }

    /// The counts in one file, if it holds the term.
    pub(super) fn of(&self, id: FileId) -> Option<Counts> {
        let before = &self.marks[..self.marks.partition_point(|(last, _)| *last < id.number())];
        let (found, counts) =
            self.after(before.last().copied().unwrap_or_default()).find(|(other, _)| *other >= id)?;
        (found == id).then_some(counts)
    }

    fn after(&self, (mut number, offset): (usize, usize)) -> impl Iterator<Item = (FileId, Counts)> {
        let mut bytes = self.bytes[offset..].iter();
        std::iter::from_fn(move || {
            number += read(&mut bytes)?;
            let first = read(&mut bytes)?;
            let count = |part: usize| {
                if first >> (part + 1) & 1 == 1 { read(&mut bytes).unwrap_or(0) as u16 } else { 0 }
            };
            let counts =
                if first & 1 == 1 { std::array::from_fn(count) } else { only_prose((first >> 1) as u16) };
            Some((FileId::new(number), counts))
        })
    }
}

fn only_prose(count: u16) -> Counts {
    let mut counts = Counts::default();
    counts[Part::Prose as usize] = count;
    counts
}

fn write(bytes: &mut Vec<u8>, mut number: usize) {
    while number >= 0x80 {
        bytes.push(number as u8 | 0x80);
        number >>= 7;
    }
    bytes.push(number as u8);
}

fn read(bytes: &mut std::slice::Iter<'_, u8>) -> Option<usize> {
    let (mut number, mut shift) = (0, 0);
    loop {
        let byte = *bytes.next()?;
        number |= usize::from(byte & 0x7F) << shift;
        if byte < 0x80 {
            return Some(number);
        }
        shift += 7;
    }
}

#[cfg(test)]
mod tests {
    use proptest::collection::btree_map;
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(crate::testing::seeded(64))]
        #[test]
        fn gives_back_what_was_put_in(
            entries in btree_map(prop_oneof![0..300usize, 0..2_000_000usize], prop_oneof![any::<Counts>(), (0..300u16).prop_map(only_prose)], 0..300),
        ) {
            let term = Term::exact("pear");
            let entries: Vec<_> = entries.into_iter().map(|(number, counts)| (FileId::new(number), counts)).collect();
            let postings = Postings::new(entries.iter().map(|(id, counts)| (*id, vec![(term, *counts)])));
            let holders = postings.holding(term);
            assert_eq!((holders.len(), holders.iter().collect()), (entries.len(), entries.clone()));
            for id in entries.iter().flat_map(|(id, _)| [*id, FileId::new(id.number() + 1)]) {
                assert_eq!(holders.of(id), entries.iter().find(|(other, _)| *other == id).map(|(_, counts)| *counts));
            }
        }
    }
}
