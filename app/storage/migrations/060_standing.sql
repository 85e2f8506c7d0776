-- The day on which the date of inspection was given; NULL if none was, and today's stands in.
ALTER TABLE consultations ADD COLUMN dated_on TEXT;
UPDATE consultations SET dated_on = coalesce(
    (SELECT date(max(at)) FROM answer_log WHERE consultation_id = consultations.id), date('now')
);

-- JSON: answers and studies that were changed for milder ones, until an author decides.
ALTER TABLE consultations ADD COLUMN earlier_states TEXT NOT NULL DEFAULT '[]';

-- An author has decided on these answers, here or in a later run of the same inspection.
ALTER TABLE consultations ADD COLUMN is_reviewed INTEGER NOT NULL DEFAULT 0;
WITH RECURSIVE reviewed (id) AS (
    SELECT c.id FROM consultations c
    JOIN decisions d ON d.consultation_id = c.id AND d.revision = c.revision
    UNION SELECT c.rerun_of FROM consultations c JOIN reviewed USING (id) WHERE c.rerun_of NOT NULL
)
UPDATE consultations SET is_reviewed = 1 WHERE id IN reviewed;

-- Who changed the date of a record, or deleted it.
CREATE TABLE amendments (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    span_id INTEGER NOT NULL REFERENCES spans ON DELETE CASCADE,
    subject TEXT NOT NULL,  -- inspection, study or work
    name TEXT NOT NULL,
    old_date TEXT NOT NULL,
    new_date TEXT,  -- NULL where the record was deleted
    by TEXT NOT NULL,
    at TEXT NOT NULL
);
CREATE INDEX amendments_by_span ON amendments (span_id);
