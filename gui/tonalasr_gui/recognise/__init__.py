"""The Recognise page: hear a syllable or a phrase, and fit the model to a voice."""
