"""Flat geometry that feeds both STEP and DXF. A point is a complex number x + iy, in mm."""
