"""An owner's tracked bridges: importing a register, what is due, the list and the map."""
