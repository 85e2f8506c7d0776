-- Names repeat in an owner's list, so only a bridge without an owner's id needs a name of its own.
-- Migrations run with foreign keys off: dropping the old table deletes no span.
CREATE TABLE new_bridges (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    name TEXT NOT NULL,
    location TEXT NOT NULL,
    owner_id TEXT  -- NULL if it was added by hand; empty if its list has no ids
);
INSERT INTO new_bridges SELECT id, name, location, NULL FROM bridges;
DELETE FROM sqlite_sequence WHERE name = 'new_bridges';
UPDATE sqlite_sequence SET name = 'new_bridges' WHERE name = 'bridges';
DROP TABLE bridges;
ALTER TABLE new_bridges RENAME TO bridges;
CREATE UNIQUE INDEX bridges_added_by_hand ON bridges (name) WHERE owner_id IS NULL;
CREATE INDEX bridges_by_name ON bridges (name);
CREATE INDEX bridges_by_owner_id ON bridges (owner_id);

CREATE TABLE imports (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    name TEXT NOT NULL,
    by TEXT NOT NULL,
    at TEXT NOT NULL,
    counts TEXT NOT NULL,  -- JSON: how many bridges were new, changed, gone and unchanged
    undone_by TEXT,
    undone_at TEXT
);

-- What an import changed, so that it can be undone.
CREATE TABLE import_changes (
    import_id INTEGER NOT NULL REFERENCES imports,
    bridge_id INTEGER NOT NULL REFERENCES bridges ON DELETE CASCADE,
    before TEXT,  -- JSON; NULL if the import added the bridge
    PRIMARY KEY (bridge_id, import_id)
);

CREATE TABLE particulars (
    bridge_id INTEGER PRIMARY KEY REFERENCES bridges ON DELETE CASCADE,
    key TEXT,  -- what its row is recognised by
    series INTEGER,  -- the first import of the list that it is in, year after year
    listing TEXT NOT NULL DEFAULT 'listed',  -- listed, missing or removed
    listed TEXT NOT NULL DEFAULT '{}',  -- JSON: as the list gives them
    edited TEXT NOT NULL DEFAULT '{}',  -- JSON: an engineer's corrections, which come first
    is_retired INTEGER NOT NULL DEFAULT 0  -- an author took it out of the stock
);

CREATE TABLE recorded_inspections (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    bridge_id INTEGER NOT NULL REFERENCES bridges ON DELETE CASCADE,
    inspected_on TEXT NOT NULL,  -- a day, a month, a year, FY and a year, or empty
    class TEXT,
    class_text TEXT NOT NULL,  -- the cell, where it holds no class
    rating INTEGER,  -- the lowest NBI condition rating
    remarks TEXT NOT NULL,
    entered_on TEXT NOT NULL,
    import_id INTEGER REFERENCES imports,
    confirmed_by TEXT,
    is_withdrawn INTEGER NOT NULL DEFAULT 0  -- kept, so that no import brings it back
);
CREATE INDEX recorded_inspections_by_bridge ON recorded_inspections (bridge_id);

-- Work that follows no consultation: from a list, or entered on the bridge's page.
CREATE TABLE recorded_work (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    bridge_id INTEGER NOT NULL REFERENCES bridges ON DELETE CASCADE,
    done_on TEXT NOT NULL,  -- as recorded_inspections.inspected_on
    kind TEXT NOT NULL,
    work TEXT NOT NULL,
    by TEXT NOT NULL,
    entered_on TEXT NOT NULL,
    import_id INTEGER REFERENCES imports,
    is_withdrawn INTEGER NOT NULL DEFAULT 0
);
CREATE INDEX recorded_work_by_bridge ON recorded_work (bridge_id);
