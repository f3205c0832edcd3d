crate::rules::list! {
    broken_citation,
    broken_scope,
    broken_pointer,
    disconnected_knowledge,
    unsupported_knowledge,
    isolated_knowledge,
    missing_scope_rule,
    stale_knowledge,
    unabsorbed_entries,
}
