//! Attributes and derives for nestguard. Depend on `nestguard`, which re-exports and documents them.

mod runtime;
