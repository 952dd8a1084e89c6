"""A V-belt pulley with a keyed bore."""
