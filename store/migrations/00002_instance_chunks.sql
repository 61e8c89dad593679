-- A large instance may go on from priori_instances.body in chunks, which are written before its job exists.

-- +goose Up
CREATE TABLE priori_uploads (
    id         TEXT   NOT NULL PRIMARY KEY,                     -- the id that its job will have
    job_id     TEXT   UNIQUE REFERENCES priori_jobs ON DELETE CASCADE, -- NULL until the job is stored
    created_at BIGINT NOT NULL
);

CREATE TABLE priori_chunks (
    upload_id TEXT   NOT NULL REFERENCES priori_uploads ON DELETE CASCADE,
    start     BIGINT NOT NULL,                                  -- its offset in the instance
    body      BYTEA  NOT NULL,
    PRIMARY KEY (upload_id, start)
);
