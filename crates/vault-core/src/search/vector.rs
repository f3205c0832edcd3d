//! What a model makes of a text.

use std::sync::OnceLock;

use crate::base::text::phrase::count;
use crate::{ErrorKind, Result};

/// A direction: of length 1, or 0 where the model knows none of a text's words.
#[derive(Debug, Clone, Default)]
pub(crate) struct Vector(Box<[f32]>);

impl Vector {
    /// A model's `rows` for so many `texts`, if they are sound. `length` is that of its earlier ones.
    pub(super) fn checked(rows: Vec<Vec<f32>>, texts: usize, length: &OnceLock<usize>) -> Result<Vec<Self>> {
        let unsound = |what: String| ErrorKind::InvalidModel.because(format!("the model gave {what}"));
        if rows.len() != texts {
            return Err(unsound(format!("{} for {}", count(rows.len(), "vector"), count(texts, "text"))));
        }
        let checked = |row: Vec<f32>| match row.iter().find(|number| !number.is_finite()) {
            Some(number) => Err(format!("a vector that holds {number}")),
            None if row.is_empty() => Err("an empty vector".into()),
            None => match *length.get_or_init(|| row.len()) {
                usual if usual != row.len() => {
                    Err(format!("vectors of {usual} and of {} numbers", row.len()))
                }
                _ => Ok(Self::towards(row.into_iter().map(f64::from).collect())),
            },
        };
        rows.into_iter().map(|row| checked(row).map_err(unsound)).collect()
    }

    /// The direction that `vectors` have together.
    pub(super) fn mean<'a>(vectors: impl IntoIterator<Item = &'a Self>) -> Self {
        let mut sums = Vec::new();
        for Self(numbers) in vectors {
            sums.resize(sums.len().max(numbers.len()), 0.0);
            sums.iter_mut().zip(numbers).for_each(|(sum, number)| *sum += f64::from(*number));
        }
        Self::towards(sums)
    }

    fn towards(numbers: Vec<f64>) -> Self {
        let length = numbers.iter().map(|number| number * number).sum::<f64>().sqrt();
        Self(numbers.iter().map(|number| (number / length.max(f64::MIN_POSITIVE)) as f32).collect())
    }

    pub(crate) fn cosine(&self, other: &Self) -> f64 {
        // Eight separate sums, so that the compiler can use SIMD.
        let ((ones, last_ones), (others, last_others)) = (self.0.as_chunks::<8>(), other.0.as_chunks::<8>());
        let mut sums = [0.0_f32; 8];
        for (one, other) in ones.iter().zip(others) {
            sums = std::array::from_fn(|lane| sums[lane] + one[lane] * other[lane]);
        }
        let last = last_ones.iter().zip(last_others).map(|(one, other)| one * other);
        f64::from(sums.into_iter().chain(last).sum::<f32>()).min(1.0)
    }
}
