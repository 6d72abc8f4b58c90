"""Length, tone, the vowel's edges, and the speaker's profile."""
