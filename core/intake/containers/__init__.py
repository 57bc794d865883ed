"""Bytes → sheets of cells, for each kind of container. None of it knows what a header is."""
