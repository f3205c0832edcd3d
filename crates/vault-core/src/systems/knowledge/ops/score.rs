//! The health score: six measures, each mapped to 0–100, and their weighted sum.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// One part of the score.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct KnowledgeMetric {
    /// `inbox_pressure`, `staleness_ratio`, `confidence_distribution`, `conflict_count`, `coverage_gaps` or
    /// `compression_opportunity`.
    pub name: String,
    /// What was measured, in words.
    pub measured: String,
    /// From 0 to 100.
    pub subscore: f64,
    /// Its share of the score.
    pub weight: f64,
}

#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Measures {
    pub(super) waiting: usize,
    pub(super) stale: usize,
    /// Observed, verified and canonical files.
    pub(super) confidence: [usize; 3],
    pub(super) conflicts: usize,
    pub(super) changed_folders: usize,
    pub(super) gaps: usize,
    pub(super) themes: usize,
}

/// Straight lines between `points`, and level after the last.
fn along(points: &[(u8, u8)], value: f64) -> f64 {
    let points = || points.iter().map(|(at, subscore)| (f64::from(*at), f64::from(*subscore)));
    match points().zip(points().skip(1)).find(|(_, (end, _))| value <= *end) {
        Some(((start, from), (end, to))) => from + (to - from) * (value - start) / (end - start),
        None => points().next_back().map_or(0.0, |(_, last)| last),
    }
}

fn percent(part: usize, whole: usize) -> f64 {
    100.0 * part as f64 / whole.max(1) as f64
}

impl Measures {
    /// The score, and its parts.
    pub(super) fn score(&self) -> (u8, Vec<KnowledgeMetric>) {
        let Self { waiting, stale, confidence, conflicts, changed_folders, gaps, themes } = *self;
        let ([observed, verified, canonical], files) = (confidence, confidence.iter().sum());
        let shape = match confidence {
            [0, 0, 0] => 100.0,
            [_, 0, 0] => 40.0,
            _ if observed > verified && verified > canonical => 100.0,
            _ => 50.0,
        };
        let inbox = along(&[(0, 100), (5, 80), (10, 50), (15, 25), (20, 0)], waiting as f64);
        let fresh = along(&[(0, 100), (10, 80), (25, 50), (40, 25), (50, 0)], percent(stale, files));
        let agreed = along(&[(0, 100), (1, 70), (2, 50), (3, 30)], conflicts as f64);
        let parts = [
            ("inbox_pressure", 20.0, inbox, format!("{waiting} waiting")),
            ("staleness_ratio", 25.0, fresh, format!("{stale} of {files} stale")),
            (
                "confidence_distribution",
                15.0,
                shape,
                format!("{observed} observed, {verified} verified, {canonical} canonical"),
            ),
            ("conflict_count", 20.0, agreed, format!("{conflicts} open")),
            (
                "coverage_gaps",
                10.0,
                100.0 - percent(gaps, changed_folders),
                format!("{gaps} of {changed_folders} changed folders uncovered"),
            ),
            (
                "compression_opportunity",
                10.0,
                along(&[(0, 100), (4, 0)], themes as f64),
                crate::base::text::phrase::count(themes, "theme"),
            ),
        ];
        let sum: f64 = parts.iter().map(|(_, weight, subscore, _)| weight * subscore).sum();
        let metrics = parts.map(|(name, weight, subscore, measured)| KnowledgeMetric {
            name: name.into(),
            measured,
            subscore: (subscore * 10.0).round() / 10.0,
            weight: weight / 100.0,
        });
        ((sum / 100.0).round() as u8, metrics.into())
    }
}

pub(super) fn rating(score: u8) -> &'static str {
    match score {
        80.. => "healthy",
        60.. => "needs-attention",
        40.. => "degrading",
        _ => "critical",
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn weighs_the_six_measures() {
        let score = |measures: Measures| measures.score().0;
        let sound = Measures { confidence: [6, 3, 1], ..Measures::default() };
        assert_eq!(score(Measures::default()), 100);
        assert_eq!(score(Measures { waiting: 10, stale: 1, conflicts: 1, ..sound }), 79);
        // Between the listed points: 7 entries give 68, and 20% stale gives 60.
        assert_eq!(score(Measures { waiting: 7, stale: 2, ..sound }), 84);
        assert_eq!(
            [[4, 0, 0], [2, 2, 0], [2, 1, 0]].map(|confidence| score(Measures { confidence, ..sound })),
            [91, 93, 100]
        );
        let worst = Measures {
            waiting: 99,
            stale: 4,
            confidence: [4, 0, 0],
            conflicts: 9,
            changed_folders: 2,
            gaps: 2,
            themes: 5,
        };
        assert_eq!(score(worst), 12);
        assert_eq!([80, 79, 59, 39].map(rating), ["healthy", "needs-attention", "degrading", "critical"]);
    }
}
