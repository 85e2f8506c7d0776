"""Tables of any format in, and spreadsheets out."""
