//! Room for a later module to keep its work, without the owner having to name that module.

use std::any::Any;
use std::sync::{Arc, OnceLock};

/// One value, made when first asked for and dropped with its owner. A clone shares it.
#[derive(Debug, Clone, Default)]
pub(crate) struct Memo(OnceLock<Arc<dyn Any + Send + Sync>>);

impl Memo {
    /// The kept value. Only the first type asked for is kept; any other is made each time.
    pub(crate) fn get_or_init<T: Any + Send + Sync>(&self, mut make: impl FnMut() -> T) -> Arc<T> {
        let kept = Arc::clone(self.0.get_or_init(|| Arc::new(make())));
        kept.downcast().unwrap_or_else(|_| Arc::new(make()))
    }
}
