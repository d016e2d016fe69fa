//! A policy for the tests to find at link time. It is a crate of its own, since a policy among the
//! shared fixtures would join the set-up of every test binary.

use nestguard::prelude::*;

/// The user.
#[derive(Principal)]
pub struct Customer(pub i64);

/// The model.
pub struct Invoice {
    /// Who it is made out to.
    pub customer: i64,
}

/// Private, so that nothing but discovery can reach it.
#[derive(Default)]
struct InvoicePolicy;

#[policy(Invoice)]
impl InvoicePolicy {
    fn pay(&self, customer: &Customer, invoice: &Invoice) -> bool {
        customer.0 == invoice.customer
    }
}
