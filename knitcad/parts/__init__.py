"""The kinds of part. Each is a package with `keys`, `sizing` and, if it has geometry, `shape`."""
