-- ItemState explains these.
ALTER TABLE user_state ADD turn bigint NOT NULL DEFAULT 0, ADD is_dismissed boolean NOT NULL DEFAULT false;

CREATE INDEX ON user_state (profile, favored_at) WHERE favorite;
