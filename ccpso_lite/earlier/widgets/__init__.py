"""Panels of earlier lessons."""
