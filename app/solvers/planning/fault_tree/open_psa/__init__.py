"""Reading the Open-PSA Model Exchange Format."""
