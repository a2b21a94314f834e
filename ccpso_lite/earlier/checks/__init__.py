"""Checks of earlier exercises."""
