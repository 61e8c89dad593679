-- Plans that outlive their jobs, the days that are made from them, and the drivers' sheets.

-- +goose Up
CREATE TABLE priori_saved_plans (
    id              TEXT   NOT NULL PRIMARY KEY, -- a version 7 UUID, so it sorts by age
    owner           TEXT   NOT NULL,
    version         BIGINT NOT NULL,             -- the latest
    idempotency_key TEXT,
    fingerprint     TEXT   NOT NULL,
    created_at      BIGINT NOT NULL
);

CREATE INDEX priori_saved_plans_by_owner ON priori_saved_plans (owner, id);
CREATE UNIQUE INDEX priori_saved_plans_idempotency ON priori_saved_plans (owner, idempotency_key) WHERE idempotency_key IS NOT NULL;

-- A plan's instance is an upload that the plan has adopted, with all its chunks from the first.
ALTER TABLE priori_uploads ADD COLUMN plan_id TEXT REFERENCES priori_saved_plans ON DELETE CASCADE;
CREATE INDEX priori_uploads_by_plan ON priori_uploads (plan_id);

CREATE TABLE priori_plan_versions (
    plan_id     TEXT   NOT NULL REFERENCES priori_saved_plans ON DELETE CASCADE,
    version     BIGINT NOT NULL,
    instance_id TEXT   NOT NULL,                 -- an upload, which versions share until one changes it
    created_at  BIGINT NOT NULL,
    summary     BYTEA  NOT NULL,                 -- JSON, both
    body        BYTEA  NOT NULL,
    PRIMARY KEY (plan_id, version)
);

CREATE TABLE priori_days (
    id              TEXT   NOT NULL PRIMARY KEY, -- a version 7 UUID
    plan_id         TEXT   NOT NULL REFERENCES priori_saved_plans ON DELETE CASCADE,
    idempotency_key TEXT,
    fingerprint     TEXT   NOT NULL,
    token           TEXT   NOT NULL UNIQUE,      -- opens all its sheets
    starts_at       BIGINT NOT NULL,             -- retention counts from here
    links_until     BIGINT NOT NULL,
    summary         BYTEA  NOT NULL,             -- JSON, both
    body            BYTEA  NOT NULL
);

CREATE INDEX priori_days_by_plan ON priori_days (plan_id, id);
CREATE INDEX priori_days_by_start ON priori_days (starts_at);
CREATE UNIQUE INDEX priori_days_idempotency ON priori_days (plan_id, idempotency_key) WHERE idempotency_key IS NOT NULL;

CREATE TABLE priori_sheets (
    day_id TEXT   NOT NULL REFERENCES priori_days ON DELETE CASCADE,
    route  BIGINT NOT NULL,                      -- its index in the day
    token  TEXT   NOT NULL UNIQUE,               -- opens this sheet alone
    body   BYTEA  NOT NULL,                      -- JSON
    PRIMARY KEY (day_id, route)
);
