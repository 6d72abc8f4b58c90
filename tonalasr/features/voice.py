"""What a phonetician sets for a speaker before measuring, as in Praat."""

import math
from dataclasses import dataclass, replace

import numpy as np

from tonalasr.audio.signal import Audio
from tonalasr.features.pitch import PitchTrack, track_pitch
from tonalasr.features.pitch.correlation import HIGH_HZ, LOW_HZ


@dataclass(frozen=True)
class VoiceSettings:
    """Each is found from the sound if it is None."""

    pitch_range_hz: tuple[float, float] | None = None
    formant_ceiling_hz: float | None = None
    usual_hz: float | None = None

    def filled(self, usual_hz: float | None, formant_ceiling_hz: float | None) -> "VoiceSettings":
        return replace(
            self,
            usual_hz=self.usual_hz or usual_hz,
            formant_ceiling_hz=self.formant_ceiling_hz or formant_ceiling_hz,
        )

    def pitch(self, audio: Audio) -> PitchTrack:
        """A frame outside the range is moved into it by an octave, or else has no pitch."""
        if self.pitch_range_hz is None:
            return track_pitch(audio, usual_hz=self.usual_hz)
        low_hz, high_hz = self.pitch_range_hz
        is_usual = self.usual_hz is not None and low_hz <= self.usual_hz <= high_hz
        middle_hz = self.usual_hz if is_usual else min(max(math.sqrt(low_hz * high_hz), LOW_HZ), HIGH_HZ)
        track = track_pitch(audio, usual_hz=middle_hz)
        f0_hz = track.f0_hz * np.select([track.f0_hz < low_hz, track.f0_hz > high_hz], [2, 0.5], 1)
        return PitchTrack(track.time_s, f0_hz * ((low_hz <= f0_hz) & (f0_hz <= high_hz)))
