"""Words of any length: where they break, and how they may be said."""
