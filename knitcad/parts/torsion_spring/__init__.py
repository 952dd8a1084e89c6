"""A helical torsion spring that softens the start."""
