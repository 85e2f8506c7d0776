"""MLIT's forms 1 to 3 of March 2024, the record of a periodic inspection."""
