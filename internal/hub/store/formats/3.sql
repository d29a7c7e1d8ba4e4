-- Content has moved to the folder of files, where damage to the database does not reach it.
DROP TABLE blobs;

-- The serial counts the saved cycles. It tells whether the journal or the database is ahead.
ALTER TABLE cycle ADD COLUMN serial INTEGER NOT NULL DEFAULT 1;

CREATE INDEX unrecorded ON outputs (recorded);

-- The commit of the record that has all that is marked as recorded.
CREATE TABLE record (id INTEGER PRIMARY KEY CHECK (id = 1), head TEXT NOT NULL)
