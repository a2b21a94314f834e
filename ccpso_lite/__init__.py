"""Helpers for a course on choosing K of N stocks with a particle swarm."""
