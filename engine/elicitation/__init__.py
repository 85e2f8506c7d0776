"""From questionnaires and measurements to knowledge (Morikawa 1994, Part II, §2.2.3, §2.3.1)."""
