"""Ground motions, their measures and their response spectra."""
