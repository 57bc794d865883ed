"""The list of equipment as a file: units, boilers, turbines and their nameplates."""
