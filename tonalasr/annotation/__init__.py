"""A model's help with a corpus: TextGrids and a table of vowels, and proposed labels."""
