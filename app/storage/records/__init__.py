"""The records of bridges: their spans, consultations, studies, decisions and work."""
