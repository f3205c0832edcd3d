//! Effects as a unified diff, for people to read.

use similar::{Algorithm, TextDiff};

use super::replay::Effect;
use crate::base::text::encoding::decode;
use crate::config::secrets::Secrets;

pub(crate) fn unified(effects: &[Effect], secrets: &Secrets) -> String {
    let text = |bytes: &Option<Vec<u8>>| {
        let decoded = decode(bytes.clone().unwrap_or_default());
        decoded.map_or_else(|_| "(binary)\n".into(), |decoded| secrets.redact(&decoded.text))
    };
    let one = |effect: &Effect| match effect {
        Effect::Rename { from, to } => format!("rename from {from}\nrename to {to}\n"),
        Effect::Write { path, before, after } => {
            let name = |side: &str, bytes: &Option<_>| {
                bytes.as_ref().map_or("/dev/null".into(), |_| format!("{side}/{path}"))
            };
            let (old, new) = (text(before), text(after));
            let diff = TextDiff::configure().algorithm(Algorithm::Patience).diff_lines(&old, &new);
            format!(
                "--- {}\n+++ {}\n{}",
                name("a", before),
                name("b", after),
                diff.unified_diff().context_radius(2)
            )
        }
    };
    crate::base::parallel::map(effects, one).concat()
}
