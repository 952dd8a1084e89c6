"""Writers of STEP, STL, DXF and CSV."""
