"""Dimensioned sheets, as DXF and as a PDF printed from that DXF."""
