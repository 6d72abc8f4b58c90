"""From a recording to the segment that a model hears: cleaning, splitting and rejection."""
