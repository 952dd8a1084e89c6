"""From a design file to checked values in knitcad's units."""
