"""A closed needle path, with the upper and lower cams of every feeder."""
