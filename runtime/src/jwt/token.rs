//! A token taken apart. Errors are for the log: fixed text, so that nothing of a token gets there.

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use serde::Deserialize;
use serde::de::IgnoredAny;

use super::key::{Key, KeySet};
use super::{Algorithm, remembered};

pub(super) struct Token<'a> {
    header: Header,
    pub payload: Vec<u8>,
    text: &'a str,
    message: &'a str,
    signature: &'a str,
    remembers: bool,
}

#[derive(Deserialize)]
struct Header {
    alg: String,
    kid: Option<String>,
    typ: Option<String>,
    crit: Option<IgnoredAny>,
    b64: Option<bool>,
}

impl<'a> Token<'a> {
    pub fn parse(text: &'a str, remembers: bool) -> Result<Self, &'static str> {
        let parts = || {
            let (header, rest) = text.split_once('.')?;
            let (payload, signature) = rest.split_once('.').filter(|it| !it.1.contains('.'))?;
            let message = text.get(..header.len() + 1 + payload.len())?;
            let [header, payload] = [header, payload].map(|it| URL_SAFE_NO_PAD.decode(it).ok());
            Some(Self {
                header: serde_json::from_slice(&header?).ok()?,
                payload: payload?,
                message,
                signature: Some(signature).filter(|it| !it.is_empty())?,
                text,
                remembers,
            })
        };
        let token = parts().ok_or("it is malformed or unsigned")?;
        if token.header.crit.is_some() || token.header.b64 == Some(false) {
            return Err("it depends on a header extension");
        }
        Ok(token)
    }

    pub fn key_id(&self) -> Option<&str> {
        self.header.kid.as_deref()
    }

    pub fn has_type(&self, wanted: &str) -> bool {
        // RFC 7515, section 4.1.9.
        let short = |name: &str| {
            name.to_ascii_lowercase()
                .trim_start_matches("application/")
                .to_owned()
        };
        self.header
            .typ
            .as_deref()
            .is_some_and(|own| short(own) == short(wanted))
    }

    pub fn verify(&self, keys: &KeySet) -> Result<(), &'static str> {
        if self.remembers
            && let Some(signer) = remembered::signer_of(self.text)
            && keys.0.iter().any(|key| key.serial == signer)
        {
            return Ok(());
        }
        let signer = self.signer(keys)?;
        if self.remembers {
            remembered::keep(self.text, signer.serial);
        }
        Ok(())
    }

    fn signer<'k>(&'k self, keys: &'k KeySet) -> Result<&'k Key, &'static str> {
        let signature = URL_SAFE_NO_PAD
            .decode(self.signature)
            .map_err(|_| "it is malformed or unsigned")?;
        let named = Algorithm::named(&self.header.alg);
        let candidates = || keys.candidates(self.key_id());
        let mut fitting = candidates()
            .filter(|key| Some(key.algorithm) == named)
            .peekable();
        if fitting.peek().is_none() && candidates().next().is_some() {
            return Err("it names another algorithm");
        }
        let signer = fitting.find(|key| key.has_signed(self.message.as_bytes(), &signature));
        signer.ok_or("no known key signed it")
    }
}
