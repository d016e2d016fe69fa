macro_rules! algorithms {
    ($($name:ident: $meaning:literal,)*) => {
        /// A signature algorithm. The server pins it; a token's header never chooses.
        // Our own type, so that a new major version of jsonwebtoken is no break for users.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Algorithm {
            $(#[doc = $meaning] $name,)*
        }

        impl Algorithm {
            pub(super) fn named(name: &str) -> Option<Self> {
                match name {
                    $(stringify!($name) => Some(Self::$name),)*
                    // RFC 9864's name for it.
                    "Ed25519" => Some(Self::EdDSA),
                    _ => None,
                }
            }

            pub(super) fn inner(self) -> jsonwebtoken::Algorithm {
                match self {
                    $(Self::$name => jsonwebtoken::Algorithm::$name,)*
                }
            }
        }
    };
}

algorithms! {
    HS256: "HMAC with SHA-256.",
    HS384: "HMAC with SHA-384.",
    HS512: "HMAC with SHA-512.",
    RS256: "RSA PKCS #1 v1.5 with SHA-256.",
    RS384: "RSA PKCS #1 v1.5 with SHA-384.",
    RS512: "RSA PKCS #1 v1.5 with SHA-512.",
    PS256: "RSA-PSS with SHA-256.",
    PS384: "RSA-PSS with SHA-384.",
    PS512: "RSA-PSS with SHA-512.",
    ES256: "ECDSA with P-256.",
    ES384: "ECDSA with P-384.",
    EdDSA: "Ed25519.",
}
