"""Written files read back and held against the calculator, and the checks of assemblies."""
