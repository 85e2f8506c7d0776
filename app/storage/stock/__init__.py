"""An owner's stock: particulars, recorded inspections and work, imports and standings."""
