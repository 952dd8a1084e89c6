"""A pulley driven from the motor shaft through a torsion spring."""
