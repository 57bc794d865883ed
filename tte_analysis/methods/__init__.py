"""Comparing like objects by their monthly indicators, after Farhadzadeh, Muradaliyev and Farzaliyev."""
