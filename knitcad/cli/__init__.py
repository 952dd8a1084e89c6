"""The `knitcad` command."""
