"""The Measure page: the figures of the open corpus."""
