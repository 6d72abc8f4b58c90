"""How the formants of `align` compare with Praat's and with the synthesiser's known ones.

    python -m experiments.accuracy.formants [--split train]

Praat runs with the ceiling that its manual gives for each kind of speaker. It is a peer, not the truth, so
the table also counts each tool's strays: values more than a quarter away from the median of their vowel and
kind of speaker.
"""

import argparse
from collections.abc import Sequence
from itertools import product

import numpy as np
import parselmouth

from experiments.data_folder import clips_of, print_markdown, require_data
from tonalasr.audio.signal import Audio
from tonalasr.audio.synthesis import PAUSE_S, Voice, synthesize
from tonalasr.audio.synthesis_plan import VOWEL_FORMANTS_HZ
from tonalasr.features.formants import vowel_formants
from tonalasr.features.pitch import track_pitch
from tonalasr.language import Syllable

KINDS = {"m": "men", "w": "women", "b": "children", "g": "children"}
PRAAT_CEILINGS_HZ = {"men": 5000, "women": 5500, "children": 6500}
VOICES = {"men": Voice(120, 1.16), "women": Voice(205, 1.0), "children": Voice(260, 0.87)}
RATES = (16000, 8000)


def ours(audio: Audio, start_s: float, end_s: float) -> np.ndarray:
    f0_hz = track_pitch(audio).f0_hz
    usual_hz = float(np.median(f0_hz[f0_hz > 0])) if f0_hz.any() else None
    return np.asarray(vowel_formants(audio, start_s, end_s, f0_hz=usual_hz).hz[1])


def praat(audio: Audio, start_s: float, end_s: float, kind: str) -> np.ndarray:
    sound = parselmouth.Sound(audio.samples.astype(float), audio.rate)
    tracks = sound.to_formant_burg(maximum_formant=PRAAT_CEILINGS_HZ[kind])
    times_s = start_s + np.array([0.4, 0.5, 0.6]) * (end_s - start_s)
    return np.asarray(np.median([[tracks.get_value_at_time(n, t) for n in (1, 2, 3)] for t in times_s], 0))


def three(values: np.ndarray, digits: int = 1) -> str:
    return " / ".join(f"{value:.{digits}f}" for value in values)


def compared(found: np.ndarray, reference: np.ndarray) -> list[str]:
    """The median difference in Hz, the share within a tenth, and the share left empty."""
    gaps = np.abs(found - reference)
    near = (gaps <= 0.1 * reference).sum(axis=0) / np.isfinite(gaps).sum(axis=0)
    return [
        three(np.nanmedian(gaps, axis=0), 0),
        three(100 * near, 0),
        three(100 * np.isnan(found).mean(0), 0),
    ]


def strays(found: np.ndarray, vowels: Sequence[str], reference: np.ndarray) -> str:
    usual = np.empty_like(found)
    for vowel in set(vowels):
        own = np.array(vowels) == vowel
        usual[own] = np.nanmedian(reference[own], axis=0)
    return three(100 * (np.abs(np.log(found / usual)) > np.log(1.25)).sum(0) / np.isfinite(found).sum(0))


def against_praat(split: str) -> list[list[str]]:
    rows = []
    clips = clips_of(["english-vowels"], split)
    for kind in PRAAT_CEILINGS_HZ:
        own = [clip for clip in clips if KINDS[clip.speaker[0]] == kind]
        takes = [(clip.load(), clip.vowel_start or 0, clip.vowel_end or 0) for clip in own]
        vowels = [clip.vowel or "" for clip in own]
        theirs = np.array([praat(*take, kind) for take in takes])
        for rate in RATES:
            found = np.array([ours(audio.resampled(rate), *times_s) for audio, *times_s in takes])
            both = [strays(found, vowels, theirs), strays(theirs, vowels, theirs) if rate == RATES[0] else ""]
            rows.append([f"{kind} ({len(own)})", f"{rate // 1000} kHz", *compared(found, theirs), *both])
    return rows


def against_synthesis() -> list[list[str]]:
    rows = []
    for (kind, voice), rate in product(VOICES.items(), RATES):
        found, theirs, truth = [], [], []
        for seed, (vowel, tone) in enumerate(product(VOWEL_FORMANTS_HZ, ("mid", "low", "high"))):
            audio = synthesize(Syllable("ʔ", vowel + "ː", "", tone), "th", voice, rate=rate, seed=seed)
            times_s = PAUSE_S + 0.05, audio.duration_s - PAUSE_S - 0.05
            found.append(ours(audio, *times_s))
            theirs.append(praat(audio, *times_s, kind) if rate == RATES[0] else np.full(3, np.nan))
            truth.append(np.array(VOWEL_FORMANTS_HZ[vowel]) / voice.tract_scale)
        peer = compared(np.array(theirs), np.array(truth))[1] if rate == RATES[0] else ""
        rows.append([kind, f"{rate // 1000} kHz", *compared(np.array(found), np.array(truth)), peer])
    return rows


def main() -> None:
    parser = argparse.ArgumentParser(description="Compare formants with Praat's and with known ones.")
    parser.add_argument("--split", default="test", choices=("train", "test"))
    split = parser.parse_args().split
    require_data()
    header = ["Speakers", "Rate", "Median difference, Hz", "Within 10%", "Empty, %"]
    print_markdown([*header, "Strays, %", "Praat's strays, %"], against_praat(split))
    print_markdown([*header, "Praat within 10%"], against_synthesis())


if __name__ == "__main__":
    main()
