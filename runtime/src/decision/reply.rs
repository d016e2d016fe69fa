use std::fmt;

/// What a refusal's response has besides its status, as plain data that any thread can hold.
#[derive(Clone, Default, PartialEq, Eq)]
pub(crate) struct Reply {
    pub headers: Vec<(String, Vec<u8>)>,
    /// The application's own, in place of our JSON.
    pub body: Option<Vec<u8>>,
    /// The scheme under which a token was offered and refused.
    pub bad_token: Option<String>,
}

/// No values, since a header may set a cookie.
impl fmt::Debug for Reply {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list()
            .entries(self.headers.iter().map(|(name, _)| name))
            .finish()
    }
}
