CREATE TABLE decisions (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    consultation_id INTEGER NOT NULL REFERENCES consultations ON DELETE CASCADE,
    revision INTEGER NOT NULL,
    by TEXT NOT NULL,
    at TEXT NOT NULL,
    reason TEXT NOT NULL,
    facts TEXT NOT NULL,  -- JSON: the answers that were decided on, which may be changed later
    studies TEXT NOT NULL,  -- as the consultation then had them
    study_facts TEXT NOT NULL,  -- JSON: what those added to the answers
    diagnosed TEXT NOT NULL,  -- JSON: the summary that the rules gave them
    corrected_class TEXT,
    corrected_scores TEXT NOT NULL  -- JSON, by goal. A confirmation has neither correction.
);
CREATE INDEX decisions_by_consultation ON decisions (consultation_id);

CREATE TABLE repairs (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    consultation_id INTEGER NOT NULL REFERENCES consultations ON DELETE CASCADE,
    kind TEXT NOT NULL,
    work TEXT NOT NULL,
    done_on TEXT NOT NULL,
    by TEXT NOT NULL,
    at TEXT NOT NULL
);
CREATE INDEX repairs_by_consultation ON repairs (consultation_id);

-- Worked out from the answers, so that a search for similar cases evaluates none of them again.
CREATE TABLE profiles (
    consultation_id INTEGER PRIMARY KEY REFERENCES consultations ON DELETE CASCADE,
    revision INTEGER NOT NULL,
    goals TEXT NOT NULL,  -- their ids, with spaces between
    memberships BLOB NOT NULL  -- 21 bytes for each goal, all zero where it is unknown
);
