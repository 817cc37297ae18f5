-- Orleans' ADO.NET providers ship no schema. They read their statements from OrleansQuery and
-- rely only on the parameter and result names used below.

CREATE TABLE grain_states (
    service_id text COLLATE "C" NOT NULL,
    state_name text COLLATE "C" NOT NULL,
    key_high bigint NOT NULL,
    key_low bigint NOT NULL,
    key_text text COLLATE "C" NOT NULL,
    payload bytea,
    version integer NOT NULL,
    modified_at timestamptz NOT NULL DEFAULT now(),
    PRIMARY KEY (service_id, state_name, key_text, key_high, key_low)
);

CREATE TABLE cluster_versions (
    cluster_id text PRIMARY KEY,
    version integer NOT NULL
);

CREATE TABLE cluster_silos (
    cluster_id text NOT NULL REFERENCES cluster_versions ON DELETE CASCADE,
    address text NOT NULL,
    port integer NOT NULL,
    generation integer NOT NULL,
    silo_name text NOT NULL,
    host_name text NOT NULL,
    status integer NOT NULL,
    proxy_port integer,
    suspect_times text,
    started_at timestamptz NOT NULL,
    alive_at timestamptz NOT NULL,
    PRIMARY KEY (cluster_id, address, port, generation)
);

CREATE TABLE grain_reminders (
    service_id text NOT NULL,
    grain_id text COLLATE "C" NOT NULL,
    name text COLLATE "C" NOT NULL,
    starts_at timestamptz NOT NULL,
    period_ms bigint NOT NULL,
    grain_hash integer NOT NULL,
    version integer NOT NULL,
    PRIMARY KEY (service_id, grain_id, name)
);
CREATE INDEX ON grain_reminders (service_id, grain_hash);

CREATE TABLE OrleansQuery (
    QueryKey text PRIMARY KEY,
    QueryText text NOT NULL
);

INSERT INTO OrleansQuery VALUES
('ReadFromStorageKey', $$
    SELECT payload AS "PayloadBinary", version AS "Version" FROM grain_states
    WHERE (service_id, state_name, key_text, key_high, key_low)
        = (@ServiceId, @GrainTypeString, coalesce(@GrainIdExtensionString, ''), @GrainIdN0, @GrainIdN1)
$$),
-- Answering with the version that was passed in tells Orleans that another writer came first.
('WriteToStorageKey', $$
    WITH updated AS (
        UPDATE grain_states SET payload = @PayloadBinary, version = version + 1, modified_at = now()
        WHERE (service_id, state_name, key_text, key_high, key_low, version)
            = (@ServiceId, @GrainTypeString, coalesce(@GrainIdExtensionString, ''), @GrainIdN0, @GrainIdN1, @GrainStateVersion)
        RETURNING version
    ), inserted AS (
        INSERT INTO grain_states (service_id, state_name, key_text, key_high, key_low, payload, version)
        SELECT @ServiceId, @GrainTypeString, coalesce(@GrainIdExtensionString, ''), @GrainIdN0, @GrainIdN1, @PayloadBinary, 1
        WHERE @GrainStateVersion IS NULL
        ON CONFLICT DO NOTHING
        RETURNING version
    )
    SELECT coalesce((SELECT version FROM updated), (SELECT version FROM inserted), @GrainStateVersion) AS "NewGrainStateVersion"
$$),
('ClearStorageKey', $$
    UPDATE grain_states SET payload = NULL, version = version + 1, modified_at = now()
    WHERE (service_id, state_name, key_text, key_high, key_low, version)
        = (@ServiceId, @GrainTypeString, coalesce(@GrainIdExtensionString, ''), @GrainIdN0, @GrainIdN1, @GrainStateVersion)
    RETURNING version
$$),
('DeleteStorageKey', $$
    DELETE FROM grain_states
    WHERE (service_id, state_name, key_text, key_high, key_low, version)
        = (@ServiceId, @GrainTypeString, coalesce(@GrainIdExtensionString, ''), @GrainIdN0, @GrainIdN1, @GrainStateVersion)
    RETURNING version + 1
$$),

('InsertMembershipVersionKey', $$
    WITH inserted AS (INSERT INTO cluster_versions VALUES (@DeploymentId, 0) ON CONFLICT DO NOTHING RETURNING 1)
    SELECT EXISTS (SELECT FROM inserted)
$$),
-- Both changes lock the version row first, so that of two silos racing from one version exactly one wins.
('InsertMembershipKey', $$
    WITH expected AS (
        SELECT cluster_id FROM cluster_versions WHERE cluster_id = @DeploymentId AND version = @Version FOR UPDATE
    ), changed AS (
        INSERT INTO cluster_silos (cluster_id, address, port, generation, silo_name, host_name, status, proxy_port, started_at, alive_at)
        SELECT cluster_id, @Address, @Port, @Generation, @SiloName, @HostName, @Status, @ProxyPort, @StartTime, @IAmAliveTime
        FROM expected
        ON CONFLICT DO NOTHING
        RETURNING cluster_id
    ), raised AS (
        UPDATE cluster_versions SET version = version + 1 WHERE cluster_id IN (SELECT cluster_id FROM changed) RETURNING 1
    )
    SELECT EXISTS (SELECT FROM raised)
$$),
('UpdateMembershipKey', $$
    WITH expected AS (
        SELECT cluster_id FROM cluster_versions WHERE cluster_id = @DeploymentId AND version = @Version FOR UPDATE
    ), changed AS (
        UPDATE cluster_silos SET status = @Status, suspect_times = @SuspectTimes, alive_at = greatest(alive_at, @IAmAliveTime)
        WHERE cluster_id IN (SELECT cluster_id FROM expected) AND (address, port, generation) = (@Address, @Port, @Generation)
        RETURNING cluster_id
    ), raised AS (
        UPDATE cluster_versions SET version = version + 1 WHERE cluster_id IN (SELECT cluster_id FROM changed) RETURNING 1
    )
    SELECT EXISTS (SELECT FROM raised)
$$),
('UpdateIAmAlivetimeKey', $$
    UPDATE cluster_silos SET alive_at = greatest(alive_at, @IAmAliveTime)
    WHERE (cluster_id, address, port, generation) = (@DeploymentId, @Address, @Port, @Generation)
$$),
('MembershipReadAllKey', $$
    SELECT address AS "Address", port AS "Port", generation AS "Generation", silo_name AS "SiloName",
        host_name AS "HostName", status AS "Status", proxy_port AS "ProxyPort", suspect_times AS "SuspectTimes",
        started_at AS "StartTime", alive_at AS "IAmAliveTime", version AS "Version"
    FROM cluster_versions LEFT JOIN cluster_silos USING (cluster_id)
    WHERE cluster_id = @DeploymentId
$$),
('MembershipReadRowKey', $$
    SELECT address AS "Address", port AS "Port", generation AS "Generation", silo_name AS "SiloName",
        host_name AS "HostName", status AS "Status", proxy_port AS "ProxyPort", suspect_times AS "SuspectTimes",
        started_at AS "StartTime", alive_at AS "IAmAliveTime", version AS "Version"
    FROM cluster_versions v
    LEFT JOIN cluster_silos s ON (s.cluster_id, address, port, generation) = (v.cluster_id, @Address, @Port, @Generation)
    WHERE v.cluster_id = @DeploymentId
$$),
('GatewaysQueryKey', $$
    SELECT address AS "Address", proxy_port AS "ProxyPort", generation AS "Generation" FROM cluster_silos
    WHERE cluster_id = @DeploymentId AND status = @Status AND proxy_port > 0
$$),
-- Status 3 is "active".
('CleanupDefunctSiloEntriesKey', $$
    DELETE FROM cluster_silos WHERE cluster_id = @DeploymentId AND alive_at < @IAmAliveTime AND status <> 3
$$),
('DeleteMembershipTableEntriesKey', $$
    DELETE FROM cluster_versions WHERE cluster_id = @DeploymentId
$$),

('UpsertReminderRowKey', $$
    INSERT INTO grain_reminders VALUES (@ServiceId, @GrainId, @ReminderName, @StartTime, @Period, @GrainHash, 0)
    ON CONFLICT (service_id, grain_id, name) DO UPDATE
    SET starts_at = excluded.starts_at, period_ms = excluded.period_ms, version = grain_reminders.version + 1
    RETURNING version AS "Version"
$$),
('ReadReminderRowKey', $$
    SELECT grain_id AS "GrainId", name AS "ReminderName", starts_at AS "StartTime", period_ms AS "Period", version AS "Version"
    FROM grain_reminders WHERE (service_id, grain_id, name) = (@ServiceId, @GrainId, @ReminderName)
$$),
('ReadReminderRowsKey', $$
    SELECT grain_id AS "GrainId", name AS "ReminderName", starts_at AS "StartTime", period_ms AS "Period", version AS "Version"
    FROM grain_reminders WHERE (service_id, grain_id) = (@ServiceId, @GrainId)
$$),
('ReadRangeRows1Key', $$
    SELECT grain_id AS "GrainId", name AS "ReminderName", starts_at AS "StartTime", period_ms AS "Period", version AS "Version"
    FROM grain_reminders WHERE service_id = @ServiceId AND grain_hash > @BeginHash AND grain_hash <= @EndHash
$$),
('ReadRangeRows2Key', $$
    SELECT grain_id AS "GrainId", name AS "ReminderName", starts_at AS "StartTime", period_ms AS "Period", version AS "Version"
    FROM grain_reminders WHERE service_id = @ServiceId AND (grain_hash > @BeginHash OR grain_hash <= @EndHash)
$$),
('DeleteReminderRowKey', $$
    WITH deleted AS (
        DELETE FROM grain_reminders
        WHERE (service_id, grain_id, name, version) = (@ServiceId, @GrainId, @ReminderName, @Version)
        RETURNING 1
    )
    SELECT EXISTS (SELECT FROM deleted)
$$),
('DeleteReminderRowsKey', $$
    DELETE FROM grain_reminders WHERE service_id = @ServiceId
$$);
