-- The last whole cycle, as JSON.
CREATE TABLE cycle (id INTEGER PRIMARY KEY CHECK (id = 1), status TEXT NOT NULL);

-- Files by the SHA-256 of their content, compressed with Zstandard. Keeping them here means that a version still
-- counts after its source has lost it.
CREATE TABLE blobs (hash TEXT PRIMARY KEY, content BLOB NOT NULL);

-- The last good settings, truth, population, holidays, exclusions and metadata.
CREATE TABLE inputs (position INTEGER PRIMARY KEY, role TEXT NOT NULL, path TEXT NOT NULL, blob TEXT NOT NULL);

-- Every arrival of a submission; only ever added to. A deletion has no stamp. The time is in Unix seconds, and NULL
-- where the source has none.
CREATE TABLE versions (
    id INTEGER PRIMARY KEY,
    path TEXT NOT NULL,
    stamp TEXT NOT NULL,
    source_commit TEXT NOT NULL,
    arrived INTEGER,
    blob TEXT NOT NULL,
    unreadable TEXT NOT NULL
);

-- Built-in nowcasts and ensembles. A row is recorded once the record has it.
CREATE TABLE outputs (
    round TEXT NOT NULL,
    model TEXT NOT NULL,
    blob TEXT NOT NULL,
    fits_blob TEXT NOT NULL,
    recorded INTEGER NOT NULL,
    manifest TEXT NOT NULL,
    PRIMARY KEY (round, model)
);

-- A round is worked on again when one of its keys changes. Closed is the deadline that it closed with, in Unix seconds, or 0.
-- All the rest is derived.
CREATE TABLE rounds (
    round TEXT PRIMARY KEY,
    files_key TEXT NOT NULL,
    truth_key TEXT NOT NULL,
    closed INTEGER NOT NULL,
    verdicts TEXT NOT NULL
);

-- Sums of scores, NULL where a score does not apply. Horizons are pairs of little-endian doubles: n and the sum of WIS.
CREATE TABLE scores (
    round TEXT NOT NULL,
    model TEXT NOT NULL,
    truth_rule TEXT NOT NULL,
    scale TEXT NOT NULL,
    strata TEXT NOT NULL,
    n INTEGER NOT NULL,
    skipped INTEGER NOT NULL,
    wis REAL, dispersion REAL, overprediction REAL, underprediction REAL,
    ae_median REAL, bias REAL, coverage_50 REAL, coverage_95 REAL, baseline_wis REAL,
    horizons BLOB NOT NULL,
    PRIMARY KEY (round, model, truth_rule, scale, strata)
)
