"""Figures of earlier lessons."""
