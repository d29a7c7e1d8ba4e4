-- Scores are computed on request, from the packs.
DROP TABLE scores;

-- The hash of a file with the round's verdicts, outputs and packs, from which pages read them. It is derived, and empty until it is written.
ALTER TABLE rounds ADD COLUMN result TEXT NOT NULL DEFAULT ''
