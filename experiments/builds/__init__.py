"""Rebuilding the bundled models."""
