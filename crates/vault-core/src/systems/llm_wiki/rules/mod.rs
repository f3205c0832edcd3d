crate::rules::list! {
    broken_source,
    not_in_index,
    unused_source,
}
