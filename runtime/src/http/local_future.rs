use std::pin::Pin;

/// A boxed future that stays on its worker's thread.
pub(crate) type LocalFuture<'a, T> = Pin<Box<dyn Future<Output = T> + 'a>>;
