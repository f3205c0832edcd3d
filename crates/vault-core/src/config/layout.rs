//! The built-in layouts, and how each is recognised.

use std::sync::LazyLock;

use serde::Deserialize;
use serde_json::Value;

use super::{Probe, apps};
use crate::base::text::fuzzy;
use crate::base::yaml;
use crate::base::yaml::Budget;
use crate::{ErrorKind, Result, systems};

pub(crate) const PLAIN: &str = "plain";

const GENERAL: &[(&str, &str)] = &[(PLAIN, include_str!("presets/plain.yaml"))];

#[derive(Deserialize)]
struct Marker {
    layout: String,
    files: Vec<String>,
    #[serde(default)]
    mentions: Vec<String>,
    #[serde(default)]
    yields: bool,
}

static MARKERS: LazyLock<Vec<Marker>> = LazyLock::new(|| {
    let markers = yaml::parse(&[systems::MARKERS, apps::MARKERS].concat(), Budget::default()).ok();
    markers.and_then(|markers| Vec::deserialize(markers).ok()).unwrap_or_default()
});

#[cfg(feature = "host")]
pub(crate) fn read_markers_ahead() {
    LazyLock::force(&MARKERS);
}

/// Each layout's name, and its settings in the format of `vaultmd.yaml`.
fn presets() -> impl Iterator<Item = &'static (&'static str, &'static str)> + Clone {
    GENERAL.iter().chain(apps::LAYOUTS).chain(systems::layouts())
}

pub(crate) fn names() -> impl Iterator<Item = &'static str> + Clone {
    presets().map(|(name, _)| *name)
}

pub(crate) fn preset(layout: &str) -> Result<Value> {
    // Opening a vault asks for it up to three times.
    static FIRST: LazyLock<Option<Value>> = LazyLock::new(|| parsed(PLAIN).ok());
    (layout == PLAIN).then(|| FIRST.clone()).flatten().map_or_else(|| parsed(layout), Ok)
}

fn parsed(layout: &str) -> Result<Value> {
    let Some((_, text)) = presets().find(|(name, _)| name.eq_ignore_ascii_case(layout)) else {
        let hint = fuzzy::hint(layout, names());
        return Err(ErrorKind::InvalidConfig.because(format!("no layout is named `{layout}`{hint}")));
    };
    yaml::parse(text, Budget::default())
        .map_err(|problem| ErrorKind::InvalidConfig.because(problem.describe(text)))
}

/// The layout whose marker stands in the probed folder.
pub(crate) fn marked(probe: &dyn Probe) -> Option<&'static str> {
    let fits = |marker: &&'static Marker| {
        let existing = |names: &'static String| names.split('|').find(|name| probe.exists(name));
        let mentioned = || {
            let text = marker.files.first().and_then(|names| probe.read(existing(names)?)?.ok());
            let text = text.unwrap_or_default().to_lowercase();
            marker.mentions.iter().any(|word| text.contains(word))
        };
        marker.files.iter().all(|names| existing(names).is_some())
            && (marker.mentions.is_empty() || mentioned())
    };
    MARKERS.iter().find(fits).map(|marker| marker.layout.as_str())
}

/// Whether the layout's marker gives way to a folder below it that has been changed as a vault of its own.
pub(crate) fn yields(layout: &str) -> bool {
    apps::has_layout(layout) || MARKERS.iter().any(|marker| marker.layout == layout && marker.yields)
}

/// The layout of a vault whose root is settled, which may also be told from files further down.
pub(super) fn detect(probe: &dyn Probe) -> &'static str {
    let marked = marked(probe);
    let of_system = marked.filter(|layout| !apps::has_layout(layout));
    of_system.or_else(|| systems::layout_marked_below(probe)).or(marked).unwrap_or(PLAIN)
}
