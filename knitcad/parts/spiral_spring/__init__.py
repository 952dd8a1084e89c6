"""A flat spiral spring that softens the start."""
