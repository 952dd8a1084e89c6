"""A clutch and a gear pair, with a spiral spring inside the gear."""
