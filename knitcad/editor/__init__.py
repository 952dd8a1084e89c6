"""`knitcad serve`: a form beside the live report."""
