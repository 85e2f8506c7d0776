"""A programme of work under a budget: which bridges to treat, how, and in which year."""
