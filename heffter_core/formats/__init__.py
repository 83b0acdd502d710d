"""Reading arrays as people have them, and writing them as people need them."""
