"""From the vowel table to the figures of a paper, and the tidy table behind each."""
