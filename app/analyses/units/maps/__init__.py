"""Outlines from a boundary file, whose areas are matched to the units."""
