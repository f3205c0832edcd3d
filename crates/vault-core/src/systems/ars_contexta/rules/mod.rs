crate::rules::list! {
    misplaced_content,
}
