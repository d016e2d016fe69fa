-- Every hash is Argon2id of "demo-password", each with its own salt.
INSERT INTO users (id, username, kind, password_hash) VALUES
    (1, 'admin', 'user',
     '$argon2id$v=19$m=19456,t=2,p=1$1d5tQoOaxDozkI+LUgO5XA$8dxy4swCtQ3+bXc7nTLZ9/rXWrYsO9SRpzZ2LAOUUpA'),
    (2, 'editor', 'user',
     '$argon2id$v=19$m=19456,t=2,p=1$n/1a3VP3Hdx7Bq2ddrrjLA$aDl8gHcUY5yWV5WF3U6bxwF0aWSVis661rZmtHkUZMs'),
    (3, 'reader', 'user',
     '$argon2id$v=19$m=19456,t=2,p=1$becUFekfJsKWygtfTrhdEA$q81awwxRxmpXoKduyuksrCY5Ntc/5d0vswUyntP+zt8'),
    (4, 'owner', 'tenant_admin',
     '$argon2id$v=19$m=19456,t=2,p=1$AyJNknhRzRR6kBlvB8FvEA$ZHr4wH5c/ZSM6LkyWBtdAp5M+QpXAHjm3brfk4v3/rc'),
    (5, 'manager', 'tenant_admin',
     '$argon2id$v=19$m=19456,t=2,p=1$uQr3o1c8LamOHCrLzJqs6Q$KymViXSWqNrybmlfEvRUkvq5fioatk9zX1FTpF/zzdE'),
    (6, 'viewer', 'tenant_admin',
     '$argon2id$v=19$m=19456,t=2,p=1$SRUrmRUPujlHnN9IwZOlVw$d2Wb5W8M93sLE/YrAiviLp0lFBuHZHfdAWCjSAmRHjY'),
    (7, 'customer', 'customer',
     '$argon2id$v=19$m=19456,t=2,p=1$VYZ3vDxIfsqAyuoePXpT0A$/Y17ft/kI4tOopsUCAp3tRs7FCNPubEeeFlf5yDJzY4'),
    (8, 'shopkeeper', 'tenant_admin',
     '$argon2id$v=19$m=19456,t=2,p=1$FeTrnvJHaFUVzaGWaGzlhg$bHUP10rFr5Q7P1iRFa+N48YZPYnjfj6htigYtwZWgQ0'),
    (9, 'clerk', 'tenant_admin',
     '$argon2id$v=19$m=19456,t=2,p=1$0xKse0lh2NqdgItnuTaQjQ$3hwlVs1f5tQAiRB2X5qpizAsdQPivpiTAzXhPjyfOqI');

INSERT INTO user_roles (user_id, role) VALUES
    (1, 'admin'),
    (1, 'platform_admin'),
    (2, 'editor'),
    (3, 'member');

INSERT INTO articles (id, author_id, is_published, title, body) VALUES
    (1, 2, TRUE, 'Guards run before the handler',
     'A refused request never reaches the handler, and its body is never read.'),
    (2, 2, FALSE, 'One rule, three uses',
     'The same condition answers a check, filters a query and decides which buttons to show.'),
    (3, 3, FALSE, 'Notes from a reader',
     'A member cannot create articles, but may still edit this one: authors keep their own.');

INSERT INTO comments (id, article_id, author_id, is_hidden, body) VALUES
    (1, 1, 2, FALSE, 'Sign in as somebody else, and watch the buttons change.'),
    (2, 1, 3, TRUE, 'Only its author can tell that this comment exists.');

INSERT INTO tenants (kind, id, name) VALUES
    ('organization', 1, 'North Holdings'),
    ('organization', 2, 'South Holdings'),
    ('brand', 1, 'Morning Press'),
    ('brand', 2, 'Evening Press'),
    ('store', 1, 'Harbour Bookshop'),
    ('store', 2, 'Station Kiosk');

INSERT INTO memberships (user_id, tenant_kind, tenant_id, role) VALUES
    (4, 'organization', 1, 'owner'),
    (5, 'organization', 1, 'manager'),
    (5, 'store', 2, 'manager'),
    (6, 'organization', 1, 'viewer'),
    (8, 'store', 2, 'owner'),
    (9, 'store', 2, 'viewer');
