"""Generators of the tables that the package ships. They are not part of the wheel."""
