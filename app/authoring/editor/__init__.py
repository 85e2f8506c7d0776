"""What the browser editor does: drafts, their review, and saving with a history."""
