crate::rules::list! {
    maturity_due,
}
