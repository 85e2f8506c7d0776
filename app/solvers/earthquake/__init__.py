"""Studies of ground motion, pier response, seismic damage states and retrofit."""
