"""Files in and out: tables, owners' formats and atomic output."""
