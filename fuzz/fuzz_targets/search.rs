//! Any text is a query or gets an error; and as a note, it is shown in parts that fit, and compared with another.
#![no_main]

use vault_core::ops::{Contradictions, Search};
use vault_core::{Operation, Options, Vault};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let (query, note) = text.split_once('\n').unwrap_or((text, text));
    let other =
        format!("---\nstatus: [open, 5]\n---\n# Beds #tag\n- [ ] Do not {query}.\n{}", note.repeat(4));
    let vault = Vault::from_files([("a.md", note), ("in/b.md", &other)], &Options::default()).unwrap();
    for hit in Search::new(query).run(&vault).iter().flat_map(|report| &report.results) {
        assert!(hit.highlights.iter().all(|range| hit.snippet.get(range.start..range.end).is_some()));
        assert!(hit.passage.split_whitespace().count() <= 130, "{hit:?}");
        assert!(
            hit.passage.contains("[REDACTED]")
                || vault.note(&hit.path).unwrap().text().contains(&hit.passage)
        );
    }
    Contradictions::new().run(&vault).unwrap();
});
