"""An involute spur gear with a keyed bore."""
