-- The results of analyses and evaluations, and the files that the website needs. A manifest lists its files' blobs.
CREATE TABLE documents (name TEXT PRIMARY KEY, recorded INTEGER NOT NULL, manifest TEXT NOT NULL);

-- Every arrival of a protocol, as in versions; only ever added to.
CREATE TABLE registrations (
    id INTEGER PRIMARY KEY,
    path TEXT NOT NULL,
    stamp TEXT NOT NULL,
    source_commit TEXT NOT NULL,
    arrived INTEGER,
    blob TEXT NOT NULL,
    unreadable TEXT NOT NULL
)
