//! The health report as one web page. Its assets are large, so builds without `host` leave it out.

#[cfg(feature = "host")]
mod data;
#[cfg(feature = "host")]
mod html;

use crate::catalogue::Entry;

pub(crate) mod api {
    #[cfg(feature = "host")]
    pub use super::html::{HealthHtml, HealthPage};
}

pub(crate) fn entries() -> Vec<Entry> {
    vec![
        #[cfg(feature = "host")]
        Entry::read::<api::HealthHtml>(),
    ]
}
