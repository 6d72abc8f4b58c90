"""Graphs, language models, the decoders and forced alignment."""
