//! The health report as one web page. Its assets are large, so builds without `host` leave it out.

mod data;
mod render;

pub use render::{HealthHtml, HealthPage};

use crate::ops::operation::constructors;

constructors! {
    HealthHtml(),
}
