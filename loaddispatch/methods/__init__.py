"""The mathematics: plain functions from arrays to frozen dataclasses."""
