"""Ordinary words from speech: a lexicon, a word n-gram, and two passes of search."""
