"""Two variables: mutual information, its tests, and divergence."""
