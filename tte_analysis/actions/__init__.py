"""Recommendations: weak links that someone is asked to mend, and what came of it."""
