"""From a recording to network frames, and from the networks' outputs to "this is not speech"."""

from dataclasses import dataclass

import numpy as np

from tonalasr.audio.signal import Audio
from tonalasr.features.filterbank import HOP_S, RATE, VOICED, analyse, level_db_of
from tonalasr.recognition.conditioning import excerpt
from tonalasr.recognition.neural.inputs import PAUSE_FRAMES
from tonalasr.recognition.result import NO_SPEECH, NOT_A_VOICE
from tonalasr.recognition.screening import refusal

_WHOLE_UNDER_S = 2.5  # in loud noise the networks find a syllable better than its level does
_MOST_IMPOSTOR = 0.25
_LEAST_SPEECH_FRAMES = 4.0


@dataclass(frozen=True, eq=False)
class Heard:
    """The network frames around a recording's most prominent sound. The first lies at `offset_s`."""

    frames: np.ndarray
    offset_s: float
    duration_s: float
    rivals: int
    near_rivals: int
    """Other voiced sounds of like weight: `rivals` outside the frames, and `near_rivals` among them."""

    def time_s(self, frame: int) -> float:
        """When a frame begins, in the recording."""
        return float(np.clip(self.offset_s + (frame - 0.5) * HOP_S, 0, self.duration_s))


def hear(audio: Audio) -> Heard | str:
    """The frames, or the reason why there is no syllable."""
    if (found := excerpt(audio, RATE, whole_under_s=_WHOLE_UNDER_S)) is None:
        return NO_SPEECH
    found = found.padded(PAUSE_FRAMES * HOP_S)
    analysis = analyse(found.audio)
    rivals = (0, found.rivals) if audio.duration_s < _WHOLE_UNDER_S else (found.rivals, 0)
    return refusal(analysis) or Heard(analysis.network_frames(), found.offset_s, audio.duration_s, *rivals)


def doubt(frames: np.ndarray, log_posteriors: np.ndarray) -> str | None:
    """Why the networks take the sound for no speech, if they do. The last states: silence, impostor."""
    silence, impostor = np.exp(log_posteriors[:, -2:].T)
    weights = (
        10 ** (np.minimum(level_db_of(frames), 0) / 20)
        * (1 - silence)
        * np.where(frames[:, VOICED] > 0, 1, 0.5)
    )
    if np.average(impostor, weights=weights + 1e-9) > _MOST_IMPOSTOR:
        return NOT_A_VOICE
    return NO_SPEECH if np.sum(np.maximum(0.5 - silence - impostor, 0) * 2) < _LEAST_SPEECH_FRAMES else None
