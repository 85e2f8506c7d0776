ALTER TABLE attachments ADD COLUMN marks TEXT NOT NULL DEFAULT '[]';  -- JSON: arrows and rings
ALTER TABLE attachments ADD COLUMN device_key TEXT;  -- its id on the device that made it

-- The operations that devices have sent, so that one which is sent again is not applied again.
CREATE TABLE field_receipts (
    operation TEXT PRIMARY KEY,
    consultation_id INTEGER NOT NULL REFERENCES consultations ON DELETE CASCADE
);
CREATE INDEX field_receipts_by_consultation ON field_receipts (consultation_id);

-- Different answers to one fact, given by people who could not see each other's.
CREATE TABLE clashes (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    consultation_id INTEGER NOT NULL REFERENCES consultations ON DELETE CASCADE,
    fact TEXT NOT NULL,
    versions TEXT NOT NULL,  -- JSON: each answer, with who gave it
    settled_by TEXT,
    settled_at TEXT  -- NULL while it is open
);
CREATE UNIQUE INDEX open_clashes ON clashes (consultation_id, fact) WHERE settled_at IS NULL;
