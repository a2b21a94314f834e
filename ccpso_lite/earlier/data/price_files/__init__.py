"""Names that have left the reader."""
