"""A stitch or raising cam, flat or curved to the cylinder."""
