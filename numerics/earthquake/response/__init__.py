"""The nonlinear response of a pier and its bearing to a ground motion."""
