"""From a design to an output folder."""
