/// An HTTP status: a `u16` or actix-web's `StatusCode`. Sealed.
pub trait Status: sealed::Code {}

impl Status for u16 {}

impl sealed::Code for u16 {
    fn code(self) -> u16 {
        self
    }
}

pub(crate) mod sealed {
    pub trait Code {
        fn code(self) -> u16;
    }
}
