CREATE TABLE reviewers (
    article_id BIGINT NOT NULL REFERENCES articles ON DELETE CASCADE,
    user_id    BIGINT NOT NULL REFERENCES users ON DELETE CASCADE,
    PRIMARY KEY (article_id, user_id)
);
CREATE INDEX reviewers_by_user ON reviewers (user_id);
