/// A hash of a subject's name, which a derived subject has from compile time.
///
/// Names may collide, so it only narrows a search.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct NameKey(u64);

impl NameKey {
    /// FNV-1a, which is short enough to be `const`.
    #[must_use]
    pub const fn of(name: &str) -> Self {
        let (mut hash, mut bytes) = (0xcbf2_9ce4_8422_2325_u64, name.as_bytes());
        while let [byte, rest @ ..] = bytes {
            hash = (hash ^ *byte as u64).wrapping_mul(0x0100_0000_01b3);
            bytes = rest;
        }
        Self(hash)
    }
}
