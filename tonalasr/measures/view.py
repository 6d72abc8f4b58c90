"""What a figure is to show."""

from dataclasses import dataclass, field

import numpy as np

from tonalasr.measures.table import VowelTable

FIGURES = ("vowels", "tones", "durations", "tone-box")


def _choice(*choices: str) -> str:
    return field(default=choices[0], metadata={"choices": choices})


@dataclass(frozen=True)
class View:
    figure: str = _choice(*FIGURES)
    group: str = ""
    """A column, for each of whose labels there is a panel."""
    only: tuple[tuple[str, tuple[str, ...]], ...] = ()
    """Columns, each with the labels to keep."""
    formant_scale: str = _choice("hz", "bark")
    normalisation: str = _choice("none", "lobanov", "nearey")
    pitch_scale: str = _choice("semitones", "hz", "chao")
    time: str = _choice("normalised", "real")
    script: bool = False
    """Whether vowels and tones are named in Thai or Lao."""
    alike_semitones: float = field(default=1.0, metadata={"range": (0, 24)})
    """In a tone box, cells sound alike if their contours lie this near each other."""

    def chosen(self, table: VowelTable) -> np.ndarray:
        """(vowels,) whether each is shown. Unconfirmed proposals are so only if they are asked for."""
        mask = (table.labels("source") != "proposed") | ("source" in dict(self.only))
        for column, labels in self.only:
            table.check_column(column)
            mask &= np.isin(table.labels(column), labels)
        return mask
