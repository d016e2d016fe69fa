//! Connecting, migrating and seeding.
//!
//! The last two happen in one transaction under a lock. Of two replicas that start together, the
//! second waits and then finds nothing left to do.

use std::sync::Arc;
use std::time::Duration;

use anyhow::bail;
use sqlx::postgres::PgPoolOptions;
use sqlx::sqlite::{SqliteConnectOptions, SqlitePoolOptions};
use sqlx::{ConnectOptions, Connection, Executor, PgConnection};
use tokio::sync::Mutex;

use super::{Db, Pool};

const SEED: &str = include_str!("seed.sql");
const IS_EMPTY: &str = "SELECT NOT EXISTS (SELECT 1 FROM users UNION ALL SELECT 1 FROM tenants)";

/// The seed names its ids, which PostgreSQL's sequences do not notice.
const SKIP_SEEDED_IDS: &str = "SELECT
    setval('users_id_seq', (SELECT MAX(id) FROM users)),
    setval('articles_id_seq', (SELECT MAX(id) FROM articles)),
    setval('comments_id_seq', (SELECT MAX(id) FROM comments))";

/// How long a request waits for a connection before it fails.
const PATIENCE: Duration = Duration::from_secs(3);

impl Db {
    /// Connects, applies the missing migrations, and seeds the database if it is empty.
    pub async fn open(url: &str) -> anyhow::Result<Self> {
        match url.split_once(':') {
            Some(("postgres" | "postgresql", _)) => postgres(url).await.map(Self),
            Some(("sqlite", _)) => sqlite(url).await.map(Self),
            _ => bail!("the URL must start with `sqlite:` or `postgres:`"),
        }
    }
}

async fn postgres(url: &str) -> anyhow::Result<Pool> {
    let mut connection = PgConnection::connect(url).await?;
    let mut tx = connection.begin().await?;
    tx.execute("SELECT pg_advisory_xact_lock(hashtext('demo-app set-up'))")
        .await?;
    sqlx::migrate!("migrations/postgres")
        .set_locking(false)
        .run(&mut *tx)
        .await?;
    if sqlx::query_scalar(IS_EMPTY).fetch_one(&mut *tx).await? {
        tx.execute(SEED).await?;
        tx.execute(SKIP_SEEDED_IDS).await?;
    }
    tx.commit().await?;
    connection.close().await?;

    let pool = PgPoolOptions::new()
        .acquire_timeout(PATIENCE)
        .connect_lazy(url)?;
    Ok(Pool::Postgres(pool))
}

async fn sqlite(url: &str) -> anyhow::Result<Pool> {
    let options = url.parse::<SqliteConnectOptions>()?.create_if_missing(true);
    let mut connection = options.connect().await?;
    let mut tx = connection.begin_with("BEGIN IMMEDIATE").await?;
    sqlx::migrate!("migrations/sqlite").run(&mut *tx).await?;
    if sqlx::query_scalar(IS_EMPTY).fetch_one(&mut *tx).await? {
        tx.execute(SEED).await?;
    }
    tx.commit().await?;

    // SQLite has one writer at a time. With one connection, writers queue in the pool.
    let pool = SqlitePoolOptions::new()
        .max_connections(1)
        .acquire_timeout(PATIENCE);
    Ok(Pool::Sqlite {
        pool: pool.connect_lazy_with(options),
        _keep_alive: Arc::new(Mutex::new(connection)),
    })
}
