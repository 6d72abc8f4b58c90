"""Acoustic models: from a segment to the posterior of each HMM state at each frame."""
