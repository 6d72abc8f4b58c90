"""From a corpus with transcripts to TextGrids and a table of its vowels."""
