"""How often the bundled models, the trackers and the spelling rules are right."""
