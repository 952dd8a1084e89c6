"""A roller overrunning clutch: star, ring, rollers, springs and covers."""
