//! One worker's spare request states, so that a request allocates none. A new one for each request
//! costs 3,200 instructions more.
//!
//! A state travels in the request's app data rather than in its extensions: adding it there
//! allocates nothing, and no borrow by user code can collide with ours.

use std::cell::RefCell;
use std::ops::Deref;
use std::rc::Rc;
use std::sync::Arc;

use actix_web::dev::{Extensions, ServiceRequest};

use super::Config;
use crate::http::door::Lookout;
use crate::http::extract::Entrance;
use crate::http::request::RequestState;

pub(super) struct Pool {
    pub config: Arc<Config>,
    pub lookout: Lookout,
    spare: RefCell<Vec<Rc<Slot>>>,
}

struct Slot {
    container: Rc<Extensions>,
    state: Rc<RequestState>,
}

impl Pool {
    /// As many as actix keeps spare requests.
    const CAPACITY: usize = 128;

    pub fn new(config: Arc<Config>) -> Rc<Self> {
        Rc::new(Self {
            config,
            lookout: Lookout::default(),
            spare: RefCell::default(),
        })
    }

    #[inline] // With the others in this file, it saves 24 instructions in a request.
    pub fn attach(self: &Rc<Self>, request: &mut ServiceRequest) -> Lease {
        // A state that an earlier request can still reach, from a task or a stream, is left to it.
        let unshared = |slot: &Rc<Slot>| Rc::strong_count(&slot.container) == 1;
        let spare = self.spare.borrow_mut().pop().filter(unshared);
        let slot = spare.unwrap_or_else(|| self.create());
        // The last request may have filled it again after its response left.
        if slot.state.is_used() {
            slot.state.clear();
        }
        request.add_data_container(Rc::clone(&slot.container));
        Lease {
            slot,
            pool: Rc::clone(self),
        }
    }

    #[cold]
    fn create(&self) -> Rc<Slot> {
        let config = &self.config;
        let rulebook = Arc::clone(&config.rulebook);
        let state = Rc::new(RequestState::new(rulebook, config.authenticator.clone()));
        let mut container = Extensions::new();
        container.insert(Rc::clone(&state));
        container.insert(Entrance {
            state: Rc::clone(&state),
            globals: Arc::clone(&config.globals),
        });
        container.insert(Arc::clone(&config.tenants));
        container.insert(Arc::clone(config));
        Rc::new(Slot {
            container: Rc::new(container),
            state,
        })
    }
}

/// A state in use. It goes back empty however the request ends.
pub struct Lease {
    slot: Rc<Slot>,
    pool: Rc<Pool>,
}

impl Lease {
    pub(super) fn config(&self) -> &Config {
        &self.pool.config
    }

    pub(super) fn lookout(&self) -> &Lookout {
        &self.pool.lookout
    }
}

impl Deref for Lease {
    type Target = RequestState;

    #[inline]
    fn deref(&self) -> &RequestState {
        &self.slot.state
    }
}

impl Drop for Lease {
    #[inline]
    fn drop(&mut self) {
        self.clear();
        let mut spare = self.pool.spare.borrow_mut();
        if spare.len() < Pool::CAPACITY {
            spare.push(Rc::clone(&self.slot));
        }
    }
}
