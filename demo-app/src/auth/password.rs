//! Password checks, kept off the workers.

use actix_web::web;
use argon2::Argon2;
use argon2::password_hash::{Error, PasswordVerifier, phc::PasswordHash};
use tokio::sync::Semaphore;

/// Checked in place of an unknown user's hash, so that the time taken does not say who exists.
const DECOY: &str = "$argon2id$v=19$m=19456,t=2,p=1$8aZa/mrDzMkSi05Zauz7jA$PY5UlwlbXh7yX0s76JyDtKGqD2pB2LiD7P5Xll/yc0k";

/// Each check takes 19 MiB, so a burst of sign-ins has to queue.
static SLOTS: Semaphore = Semaphore::const_new(4);

/// Whether `password` matches `hash`. Without a hash the answer is no, and takes as long.
pub async fn verify(password: String, hash: Option<String>) -> anyhow::Result<bool> {
    let slot = SLOTS.acquire().await?;
    web::block(move || {
        // The thread holds the slot, because it goes on working if the client hangs up.
        let _slot = slot;
        let parsed = PasswordHash::new(hash.as_deref().unwrap_or(DECOY))?;
        match Argon2::default().verify_password(password.as_bytes(), &parsed) {
            Ok(()) => Ok(hash.is_some()),
            Err(Error::PasswordInvalid) => Ok(false),
            Err(error) => Err(error.into()),
        }
    })
    .await?
}
