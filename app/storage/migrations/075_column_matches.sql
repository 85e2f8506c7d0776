-- How users matched the columns of a list, to be used again for any list of the same layout.
CREATE TABLE column_matches (
    id INTEGER PRIMARY KEY,
    headers TEXT NOT NULL UNIQUE,  -- JSON: all the headers of the list
    choices TEXT NOT NULL,  -- JSON: what each matched header holds
    by TEXT NOT NULL,
    at TEXT NOT NULL
);

-- The bridges of an uploaded inventory, so that they can be kept without a second upload.
CREATE TABLE batch_registers (
    batch_id INTEGER PRIMARY KEY REFERENCES batches ON DELETE CASCADE,
    bridges BLOB NOT NULL,  -- Parquet: the particulars of each bridge
    details TEXT NOT NULL  -- JSON: which columns were read, and the account of the rest
);
