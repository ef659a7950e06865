"""A module for each grammar, with the same name."""
