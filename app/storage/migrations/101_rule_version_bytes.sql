-- JSON: in base64, each file of a version that is not plain UTF-8 with line feeds.
ALTER TABLE rule_versions ADD COLUMN exact_files TEXT;
