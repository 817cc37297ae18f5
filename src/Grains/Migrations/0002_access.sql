-- The keys behind session cookies and form tokens, shared so that any silo can answer any request.
CREATE TABLE protection_keys (
    name text PRIMARY KEY,
    xml text NOT NULL
);

-- Browsers share cookies between the ports of a host, so each installation names its cookies after itself.
CREATE TABLE installation (
    id text NOT NULL
);
INSERT INTO installation VALUES (left(gen_random_uuid()::text, 8));
