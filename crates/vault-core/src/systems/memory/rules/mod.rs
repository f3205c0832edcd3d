crate::rules::list! {
    registry_integrity,
    daily_log,
}
