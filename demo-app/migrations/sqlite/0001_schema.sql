-- AUTOINCREMENT never reuses an id, so a deleted user's token cannot name a new user.
CREATE TABLE users (
    id            INTEGER PRIMARY KEY AUTOINCREMENT,
    username      TEXT NOT NULL UNIQUE,
    password_hash TEXT NOT NULL,
    kind          TEXT NOT NULL CHECK (kind IN ('user', 'tenant_admin', 'customer'))
);

CREATE TABLE user_roles (
    user_id BIGINT NOT NULL REFERENCES users ON DELETE CASCADE,
    role    TEXT   NOT NULL,
    PRIMARY KEY (user_id, role)
);

CREATE TABLE articles (
    id           INTEGER PRIMARY KEY AUTOINCREMENT,
    author_id    BIGINT  NOT NULL REFERENCES users,
    title        TEXT    NOT NULL,
    body         TEXT    NOT NULL,
    is_published BOOLEAN NOT NULL DEFAULT FALSE
);
CREATE INDEX articles_by_author ON articles (author_id);

CREATE TABLE comments (
    id         INTEGER PRIMARY KEY AUTOINCREMENT,
    article_id BIGINT  NOT NULL REFERENCES articles ON DELETE CASCADE,
    author_id  BIGINT  NOT NULL REFERENCES users,
    body       TEXT    NOT NULL,
    is_hidden  BOOLEAN NOT NULL DEFAULT FALSE
);
CREATE INDEX comments_by_article ON comments (article_id);

-- Each kind numbers its own tenants: store 1 is not brand 1.
CREATE TABLE tenants (
    kind TEXT   NOT NULL CHECK (kind IN ('organization', 'brand', 'store')),
    id   BIGINT NOT NULL,
    name TEXT   NOT NULL,
    PRIMARY KEY (kind, id)
);

-- A membership dies with its tenant, so a later tenant with the same id inherits nobody.
CREATE TABLE memberships (
    user_id     BIGINT NOT NULL REFERENCES users ON DELETE CASCADE,
    tenant_kind TEXT   NOT NULL,
    tenant_id   BIGINT NOT NULL,
    role        TEXT   NOT NULL CHECK (role IN ('owner', 'manager', 'viewer')),
    PRIMARY KEY (user_id, tenant_kind, tenant_id),
    FOREIGN KEY (tenant_kind, tenant_id) REFERENCES tenants ON DELETE CASCADE
);
CREATE INDEX memberships_by_tenant ON memberships (tenant_kind, tenant_id);
