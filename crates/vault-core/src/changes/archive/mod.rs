//! Retires notes and expired lines. Nothing is deleted.

pub(crate) mod expiry;
pub(crate) mod judge;
pub(crate) mod shelve;
