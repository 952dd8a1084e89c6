"""One or two worms on a ring-shaped wheel whose flanks are their envelope."""
