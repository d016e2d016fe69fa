-- `permissions` is a JSON array. A role is never edited, so nobody gains by one that they were given.
CREATE TABLE store_roles (
    tenant_kind TEXT   NOT NULL DEFAULT 'store' CHECK (tenant_kind = 'store'),
    store_id    BIGINT NOT NULL,
    name        TEXT   NOT NULL,
    permissions TEXT   NOT NULL,
    PRIMARY KEY (store_id, name),
    FOREIGN KEY (tenant_kind, store_id) REFERENCES tenants ON DELETE CASCADE
);

-- It ends with the role, and with the membership.
CREATE TABLE given_roles (
    user_id     BIGINT NOT NULL,
    tenant_kind TEXT   NOT NULL DEFAULT 'store' CHECK (tenant_kind = 'store'),
    store_id    BIGINT NOT NULL,
    name        TEXT   NOT NULL,
    PRIMARY KEY (user_id, store_id, name),
    FOREIGN KEY (store_id, name) REFERENCES store_roles ON DELETE CASCADE,
    FOREIGN KEY (user_id, tenant_kind, store_id) REFERENCES memberships ON DELETE CASCADE
);
CREATE INDEX given_roles_by_role ON given_roles (store_id, name);
