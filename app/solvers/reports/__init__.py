"""The words, tables and drawing that the reports of several families share."""
