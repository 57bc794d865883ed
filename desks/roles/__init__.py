"""A module for each role: the one question that its desk answers."""
