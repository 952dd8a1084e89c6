"""Solids from their recipes. This package loads the CAD kernel."""
