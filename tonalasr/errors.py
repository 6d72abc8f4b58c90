"""One family of exceptions. Each message is a single line: what is wrong, where, and what to do."""


class TonalasrError(Exception):
    """Input that tonalasr cannot use."""


class AudioError(TonalasrError):
    """A recording that cannot be read or is past the limits."""


class SpellingError(TonalasrError):
    """Text that cannot be read as one syllable, or a label that the language lacks."""


class CorpusError(TonalasrError):
    """A manifest, table or annotation file that cannot be used."""


class RecipeError(TonalasrError):
    """A recipe that is unknown or malformed."""


class ModelError(TonalasrError):
    """A model that cannot be opened, trained or adapted."""


class StorageError(TonalasrError):
    """A file that could not be written. What was on disk before is unchanged."""


class ServerError(TonalasrError):
    """A server that cannot start, cannot be reached, or has refused."""


class Cancelled(TonalasrError):
    """Raised by a progress callback to stop long work."""
