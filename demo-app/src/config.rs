//! Settings, read from the environment.

use std::env::{self, VarError};

use anyhow::Context;

/// The least that nestguard accepts.
const SECRET_BYTES: usize = 32;

/// Everything that differs between deployments.
pub struct Config {
    /// `HOST`: the address to listen on.
    pub host: String,
    /// `PORT`: 0 picks a free one.
    pub port: u16,
    /// `DATABASE_URL`: `sqlite::memory:`, `sqlite:FILE` or `postgres://…`.
    pub database_url: String,
    /// `JWT_SECRET`: signs the tokens. Replicas share it.
    pub jwt_secret: Vec<u8>,
}

impl Config {
    /// Reads the variables. One that is unset or empty takes its default.
    pub fn from_env() -> anyhow::Result<Self> {
        Ok(Self {
            host: var("HOST")?.unwrap_or_else(|| "127.0.0.1".into()),
            port: var("PORT")?
                .map_or(Ok(8080), |port| port.parse())
                .context("PORT must be a number from 0 to 65535")?,
            database_url: var("DATABASE_URL")?.unwrap_or_else(|| "sqlite::memory:".into()),
            jwt_secret: match var("JWT_SECRET")? {
                Some(secret) => padded(secret.into_bytes()),
                None => random_secret()?,
            },
        })
    }
}

fn var(name: &str) -> anyhow::Result<Option<String>> {
    match env::var(name) {
        Ok(value) => Ok(Some(value).filter(|value| !value.is_empty())),
        Err(VarError::NotPresent) => Ok(None),
        Err(VarError::NotUnicode(_)) => anyhow::bail!("{name} is not valid UTF-8"),
    }
}

/// A demo should start with whatever is typed. A real service should refuse a short secret.
fn padded(mut secret: Vec<u8>) -> Vec<u8> {
    if secret.len() < SECRET_BYTES {
        eprintln!("warning: JWT_SECRET has under {SECRET_BYTES} bytes, so it could be guessed");
        secret.resize(SECRET_BYTES, 0);
    }
    secret
}

fn random_secret() -> anyhow::Result<Vec<u8>> {
    let mut secret = vec![0; SECRET_BYTES];
    getrandom::fill(&mut secret).context("cannot make a random JWT_SECRET")?;
    Ok(secret)
}
