"""How safe a girder is now, how that changes with age, and how to strengthen it."""
