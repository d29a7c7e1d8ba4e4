-- The results of analyses and evaluations, and the files that the website needs. A manifest lists its files' blobs.
CREATE TABLE documents (name TEXT PRIMARY KEY, recorded INTEGER NOT NULL, manifest TEXT NOT NULL);

-- A round's forecasts for one group of strata, in a form that the leaderboard reads quickly. They are derived.
CREATE TABLE packs (round TEXT NOT NULL, strata TEXT NOT NULL, blob TEXT NOT NULL, PRIMARY KEY (round, strata));

-- Every arrival of a protocol, as in versions; only ever added to. Seen is when the hub first had it.
CREATE TABLE registrations (
    id INTEGER PRIMARY KEY,
    path TEXT NOT NULL,
    stamp TEXT NOT NULL,
    source_commit TEXT NOT NULL,
    arrived INTEGER NOT NULL,
    blob TEXT NOT NULL,
    seen INTEGER NOT NULL
)
