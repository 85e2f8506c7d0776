"""The damage states of a bridge, their cost, and the comparison of retrofits."""
