"""Writes the package's typed methods and results from the catalogue's JSON Schemas."""
