PRAGMA foreign_keys = OFF;
BEGIN TRANSACTION;
CREATE TABLE _sqlx_migrations (
    version BIGINT PRIMARY KEY,
    description TEXT NOT NULL,
    installed_on TIMESTAMP NOT NULL DEFAULT CURRENT_TIMESTAMP,
    success BOOLEAN NOT NULL,
    checksum BLOB NOT NULL,
    execution_time BIGINT NOT NULL
);
INSERT INTO "_sqlx_migrations" VALUES(1,'schema','2026-12-24 09:13:32',1,X'661948D717B45CF3FAB9578162494FACCDD687D9BE8EAC66DB0548932480FCE14507613F92CB30980752F0B149567CEF',2494749);
CREATE TABLE articles (
    id           INTEGER PRIMARY KEY AUTOINCREMENT,
    author_id    BIGINT  NOT NULL REFERENCES users,
    title        TEXT    NOT NULL,
    body         TEXT    NOT NULL,
    is_published BOOLEAN NOT NULL DEFAULT FALSE
);
INSERT INTO "articles" VALUES(1,2,'Guards run before the handler','A refused request never reaches the handler, and its body is never read.',1);
INSERT INTO "articles" VALUES(3,3,'Notes from a reader','A member cannot create articles, but may still edit this one: authors keep their own.',0);
INSERT INTO "articles" VALUES(4,1,'Café ☕','It''s two
lines.',0);
CREATE TABLE comments (
    id         INTEGER PRIMARY KEY AUTOINCREMENT,
    article_id BIGINT  NOT NULL REFERENCES articles ON DELETE CASCADE,
    author_id  BIGINT  NOT NULL REFERENCES users,
    body       TEXT    NOT NULL,
    is_hidden  BOOLEAN NOT NULL DEFAULT FALSE
);
INSERT INTO "comments" VALUES(1,1,2,'Sign in as somebody else, and watch the buttons change.',0);
INSERT INTO "comments" VALUES(2,1,3,'Only its author can tell that this comment exists.',1);
CREATE TABLE memberships (
    user_id     BIGINT NOT NULL REFERENCES users ON DELETE CASCADE,
    tenant_kind TEXT   NOT NULL,
    tenant_id   BIGINT NOT NULL,
    role        TEXT   NOT NULL CHECK (role IN ('owner', 'manager', 'viewer')),
    PRIMARY KEY (user_id, tenant_kind, tenant_id),
    FOREIGN KEY (tenant_kind, tenant_id) REFERENCES tenants ON DELETE CASCADE
);
INSERT INTO "memberships" VALUES(4,'organization',1,'owner');
INSERT INTO "memberships" VALUES(5,'organization',1,'manager');
INSERT INTO "memberships" VALUES(5,'store',2,'manager');
INSERT INTO "memberships" VALUES(6,'organization',1,'viewer');
CREATE TABLE tenants (
    kind TEXT   NOT NULL CHECK (kind IN ('organization', 'brand', 'store')),
    id   BIGINT NOT NULL,
    name TEXT   NOT NULL,
    PRIMARY KEY (kind, id)
);
INSERT INTO "tenants" VALUES('organization',1,'North Holdings');
INSERT INTO "tenants" VALUES('organization',2,'South Holdings');
INSERT INTO "tenants" VALUES('brand',1,'Morning Press');
INSERT INTO "tenants" VALUES('brand',2,'Evening Press');
INSERT INTO "tenants" VALUES('store',1,'Harbour Bookshop');
INSERT INTO "tenants" VALUES('store',2,'Station Kiosk');
CREATE TABLE user_roles (
    user_id BIGINT NOT NULL REFERENCES users ON DELETE CASCADE,
    role    TEXT   NOT NULL,
    PRIMARY KEY (user_id, role)
);
INSERT INTO "user_roles" VALUES(1,'admin');
INSERT INTO "user_roles" VALUES(1,'platform_admin');
INSERT INTO "user_roles" VALUES(2,'editor');
INSERT INTO "user_roles" VALUES(3,'member');
CREATE TABLE users (
    id            INTEGER PRIMARY KEY AUTOINCREMENT,
    username      TEXT NOT NULL UNIQUE,
    password_hash TEXT NOT NULL,
    kind          TEXT NOT NULL CHECK (kind IN ('user', 'tenant_admin', 'customer'))
);
INSERT INTO "users" VALUES(1,'admin','$argon2id$v=19$m=19456,t=2,p=1$1d5tQoOaxDozkI+LUgO5XA$8dxy4swCtQ3+bXc7nTLZ9/rXWrYsO9SRpzZ2LAOUUpA','user');
INSERT INTO "users" VALUES(2,'editor','$argon2id$v=19$m=19456,t=2,p=1$n/1a3VP3Hdx7Bq2ddrrjLA$aDl8gHcUY5yWV5WF3U6bxwF0aWSVis661rZmtHkUZMs','user');
INSERT INTO "users" VALUES(3,'reader','$argon2id$v=19$m=19456,t=2,p=1$becUFekfJsKWygtfTrhdEA$q81awwxRxmpXoKduyuksrCY5Ntc/5d0vswUyntP+zt8','user');
INSERT INTO "users" VALUES(4,'owner','$argon2id$v=19$m=19456,t=2,p=1$AyJNknhRzRR6kBlvB8FvEA$ZHr4wH5c/ZSM6LkyWBtdAp5M+QpXAHjm3brfk4v3/rc','tenant_admin');
INSERT INTO "users" VALUES(5,'manager','$argon2id$v=19$m=19456,t=2,p=1$uQr3o1c8LamOHCrLzJqs6Q$KymViXSWqNrybmlfEvRUkvq5fioatk9zX1FTpF/zzdE','tenant_admin');
INSERT INTO "users" VALUES(6,'viewer','$argon2id$v=19$m=19456,t=2,p=1$SRUrmRUPujlHnN9IwZOlVw$d2Wb5W8M93sLE/YrAiviLp0lFBuHZHfdAWCjSAmRHjY','tenant_admin');
INSERT INTO "users" VALUES(7,'customer','$argon2id$v=19$m=19456,t=2,p=1$VYZ3vDxIfsqAyuoePXpT0A$/Y17ft/kI4tOopsUCAp3tRs7FCNPubEeeFlf5yDJzY4','customer');
CREATE INDEX articles_by_author ON articles (author_id);
CREATE INDEX comments_by_article ON comments (article_id);
CREATE INDEX memberships_by_tenant ON memberships (tenant_kind, tenant_id);
DELETE FROM "sqlite_sequence";
INSERT INTO "sqlite_sequence" VALUES('users',7);
INSERT INTO "sqlite_sequence" VALUES('articles',4);
INSERT INTO "sqlite_sequence" VALUES('comments',2);
COMMIT;
