"""Running speech: recognising connected syllables, and aligning transcripts."""
