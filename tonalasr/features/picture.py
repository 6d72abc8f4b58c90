"""A stretch of sound as it is drawn: waveform, spectrogram and pitch, at a screen's resolution."""

from dataclasses import dataclass

import numpy as np

from tonalasr.audio.signal import Audio
from tonalasr.features.formants import formant_tracks, usual_ceiling_hz
from tonalasr.features.frames import fft_size, power_spectrum
from tonalasr.features.pitch import PitchTrack
from tonalasr.features.voice import VoiceSettings

LONGEST_PITCH_S = 30.0
"""In a longer stretch no contour could be made out, so none is tracked."""

_TOP_HZ = 5000.0
_WINDOW_S = 0.008  # wide-band, so that formants show and harmonics do not
_RANGE_DB = 55.0
_PITCH_CONTEXT_S = 0.5


@dataclass(frozen=True, eq=False)
class Picture:
    start_s: float
    end_s: float
    wave_time_s: np.ndarray
    wave: np.ndarray
    """A line through the samples or, where they are many, through each column's lowest and highest."""
    spectrogram: np.ndarray
    """(columns, bins) from 0 for nothing to 1 for the strongest, between 0 Hz and `top_hz`."""
    top_hz: float
    pitch: PitchTrack
    formant_time_s: np.ndarray
    formants_hz: np.ndarray
    """(times, 3) where there is a voice."""


def picture_of(
    audio: Audio,
    start_s: float = 0.0,
    end_s: float | None = None,
    *,
    columns: int = 900,
    voice: VoiceSettings | None = None,
) -> Picture:
    """The picture of `audio` between two times. Its size does not grow with their distance.

    With the `voice`'s settings it has formants too.
    """
    start_s = min(max(start_s, 0.0), audio.duration_s)
    end_s = audio.duration_s if end_s is None else min(max(end_s, start_s), audio.duration_s)
    time_s, wave = _waveform(audio.cut(start_s, end_s), columns)
    spectrogram, top_hz = _spectrogram(audio, start_s, end_s, columns)
    pitch = _pitch(audio, start_s, end_s, voice or VoiceSettings())
    formant_time_s, formants_hz = np.zeros(0), np.zeros((0, 3))
    if voice and (is_voiced := pitch.f0_hz > 0).any():
        ceiling_hz = voice.formant_ceiling_hz or usual_ceiling_hz(float(np.median(pitch.f0_hz[is_voiced])))
        formant_time_s = pitch.time_s[is_voiced][:: 1 + is_voiced.sum() // columns]
        formants_hz = formant_tracks(audio, formant_time_s, ceiling_hz)
    return Picture(
        start_s, end_s, start_s + time_s, wave, spectrogram, top_hz, pitch, formant_time_s, formants_hz
    )


def _waveform(audio: Audio, columns: int) -> tuple[np.ndarray, np.ndarray]:
    if len(audio.samples) <= 4 * columns:
        return np.arange(len(audio.samples)) / audio.rate, audio.samples
    edges = np.linspace(0, len(audio.samples), columns, endpoint=False).astype(np.int64)
    extremes = [reach.reduceat(audio.samples, edges) for reach in (np.minimum, np.maximum)]
    return np.repeat(edges / audio.rate, 2), np.stack(extremes, axis=1).ravel()


def _spectrogram(audio: Audio, start_s: float, end_s: float, columns: int) -> tuple[np.ndarray, float]:
    length = max(4, round(_WINDOW_S * audio.rate))
    size = 4 * fft_size(length)
    bins = min(size // 2, int(_TOP_HZ * size / audio.rate))
    top_hz = bins * audio.rate / size
    if not len(audio.samples):
        return np.zeros((columns, bins), np.float32), top_hz
    centres_s = start_s + (np.arange(columns) + 0.5) * (end_s - start_s) / columns
    indices = np.round(centres_s * audio.rate).astype(np.int64)[:, None] + np.arange(length + 1) - length // 2
    frames = audio.samples.take(indices, mode="clip")
    emphasised = (frames[:, 1:] - 0.97 * frames[:, :-1]) * np.hanning(length)
    level_db = 10 * np.log10(power_spectrum(emphasised.astype(np.float32), size)[:, :bins] + 1e-16)
    top_db = max(np.percentile(level_db, 99.5), level_db.max() - 12, -80)  # a hiss must not dim the vowel
    return np.clip(1 + (level_db - top_db) / _RANGE_DB, 0, 1) ** 1.5, top_hz


def _pitch(audio: Audio, start_s: float, end_s: float, voice: VoiceSettings) -> PitchTrack:
    if end_s - start_s > LONGEST_PITCH_S:
        return PitchTrack(np.zeros(0), np.zeros(0))
    first_s = max(0.0, start_s - _PITCH_CONTEXT_S)
    track = voice.pitch(audio.cut(first_s, end_s + _PITCH_CONTEXT_S))
    return PitchTrack(track.time_s + first_s, track.f0_hz)
