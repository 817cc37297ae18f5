-- The keys of the metatiles that keep failing, so that /admin can list them. Each one's grain knows why.
CREATE TABLE failing_metatiles (
    key text COLLATE "C" PRIMARY KEY
);

-- What a metatile knows is about the cache, which no backup holds.
UPDATE backup_tables SET condition = $$state_name <> 'metatile'$$ WHERE name = 'grain_states';
