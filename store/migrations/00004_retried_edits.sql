-- A version knows the request that made it, so that a retry gets that version and not a conflict.
-- From here on a version's body may have settings and current routes, and a job's request the version that it began from.

-- +goose Up
ALTER TABLE priori_plan_versions ADD COLUMN edit_key TEXT;
ALTER TABLE priori_plan_versions ADD COLUMN edit_fingerprint TEXT;
CREATE UNIQUE INDEX priori_plan_versions_idempotency ON priori_plan_versions (plan_id, edit_key) WHERE edit_key IS NOT NULL;
