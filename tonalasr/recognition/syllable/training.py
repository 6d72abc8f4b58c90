"""The `syllable` recipe from start to end: align, distort, train the emissions, then length and tone."""

from dataclasses import replace

import numpy as np

from tonalasr.audio.hum import remove_hum
from tonalasr.audio.signal import Audio
from tonalasr.corpus import Clip
from tonalasr.errors import ModelError
from tonalasr.features.filterbank import HOP, HOP_S, RATE
from tonalasr.language import LANGUAGES, QUALITIES, Syllable, quality_of
from tonalasr.progress import tracked
from tonalasr.recognition.conditioning import excerpt
from tonalasr.recognition.neural.inputs import PAUSE_FRAMES
from tonalasr.recognition.neural.studio import Example, make_examples
from tonalasr.recognition.neural.training import staged, train_networks
from tonalasr.recognition.recogniser import Job
from tonalasr.recognition.result import NO_SPEECH
from tonalasr.recognition.syllable.alignment import (
    Utterance,
    flat_start,
    phonetic_evidence,
    realigned,
    utterance,
)
from tonalasr.recognition.syllable.decision import Judge, rhyme_counts
from tonalasr.recognition.syllable.emissions import Emissions, by_length
from tonalasr.recognition.syllable.examples import SHARES, make_example
from tonalasr.recognition.syllable.pieces import chances, cut_pieces
from tonalasr.recognition.syllable.prosody_training import measure, train_length, train_tones
from tonalasr.recognition.syllable.units import SILENCE, STATES, VOWEL_STATES, can_model

_MOST_MEASURED = 36_000
_MISLABELLED, _MOST_MISLABELLED = 3.5, 0.03  # log odds against the label; share of the clips
_LONGEST_S = 60.0  # the trellis of an utterance grows with the square of its length


def transcript_of(clip: Clip) -> tuple[Syllable, ...]:
    """Empty unless the clip is Thai or Lao and every sound is known. A bare vowel is said alone."""
    syllables = clip.syllables
    if not syllables and clip.vowel:
        syllables = (Syllable(clip.onset or "ʔ", clip.vowel, clip.coda or "", clip.tone),)
    return syllables if clip.language in LANGUAGES and all(map(can_model, syllables)) else ()


def _utterances(job: Job) -> list[Utterance]:
    items, need = [], "a Thai or Lao transcript (for other labels, use the recipe 'hybrid')"
    for clip, audio in job.material.recordings(lambda clip: bool(transcript_of(clip)), need, job.progress):
        syllables = transcript_of(clip)
        if len(syllables) > 1:
            audio = Audio(np.pad(remove_hum(audio.resampled(RATE)).samples, PAUSE_FRAMES * HOP), RATE)
        elif heard := excerpt(audio, RATE):
            audio = heard.padded(PAUSE_FRAMES * HOP_S).audio
        else:
            job.material.skip(clip, NO_SPEECH)
            continue
        if audio.duration_s > _LONGEST_S:
            job.material.skip(clip, f"it lasts over {_LONGEST_S:.0f} s; cut it into sentences")
        elif audio.duration_s < 0.12 * len(syllables) + 0.02:
            job.material.skip(clip, "it is too short for its transcript")
        else:
            items.append(utterance(audio, syllables, clip.speaker, clip.language))
    return items


def _aligned_by(emissions: Emissions, items: list[Utterance], job: Job) -> list[Utterance]:
    """Realigned, and without the single syllables whose vowel is plainly not the one in their label."""
    aligned: list[Utterance] = []
    doubted: list[Utterance] = []
    for item in tracked(items, "Realigning transcripts", job.progress):
        is_alone = len(item.syllables) == 1
        logs = emissions.log_posteriors(item.analysis.network_frames(), item.language, alone=is_alone)
        if (new := realigned(item, emissions.scores(logs) + 0.5 * phonetic_evidence(item.analysis))) is None:
            continue
        qualities = np.logaddexp.reduce(by_length(logs[new.labels < VOWEL_STATES]), axis=(2, 3)).mean(axis=0)
        gap = qualities.max() - qualities[QUALITIES.index(quality_of(item.syllables[0].vowel))]
        (doubted if is_alone and gap > _MISLABELLED else aligned).append(new)
    # Wrong labels are rare. If many are doubted, it is the networks that do not know these voices yet.
    return aligned if len(doubted) <= _MOST_MISLABELLED * len(items) else aligned + doubted


def _examples(items: list[Utterance], job: Job, rng: np.random.Generator) -> list[Example]:
    if not items:
        raise ModelError("no clip is long enough for its transcript")
    pieces = cut_pieces(items)
    return make_examples(make_example, pieces, chances(pieces, SHARES), items, SILENCE, job, rng)


def _emissions(
    examples: list[Example], start: Emissions | None, job: Job, rng: np.random.Generator
) -> Emissions:
    keep = np.where(np.arange(STATES) < VOWEL_STATES, 0.5, 0.3)
    keep[SILENCE] = 0.2
    return Emissions(*train_networks(examples, keep, start.networks if start else None, job, rng))


def _drafting(job: Job) -> Job:
    """The same job, cut down to make networks that are good enough to align."""
    network, augmentation = job.recipe.network, job.recipe.augmentation
    small = replace(network, networks=1, width=min(network.width, 256), passes=min(network.passes, 2.0))
    few = replace(
        augmentation, copies=augmentation.copies / 6, most_examples=augmentation.most_examples // 6 + 10
    )
    return staged(job, "First round", small, few)


def aligned_speech(job: Job, start: Emissions | None, rng: np.random.Generator) -> list[Utterance]:
    """The job's clips with the frames of each sound, found from the transcripts alone."""
    items = _utterances(job)
    if start:
        return _aligned_by(start, items, job)
    items = flat_start(items, job.progress)
    if not job.recipe.network.realign:
        return items
    draft = _drafting(job)
    return _aligned_by(_emissions(_examples(items, draft, rng), None, draft, rng), items, job)


def train_aligned(
    items: list[Utterance],
    job: Job,
    start: tuple[Emissions, Judge] | None,
    rng: np.random.Generator,
    *,
    consume: bool = False,
) -> tuple[Emissions, Judge]:
    """With `consume`, `items` is emptied once it has served: the recordings are a quarter of the memory."""
    old_emissions, old_judge = start or (None, None)
    rhymes = rhyme_counts(syllable for item in items for syllable in item.syllables)
    examples = _examples(items, job, rng)
    if consume:
        items.clear()
    emissions = _emissions(examples, old_emissions, job, rng)
    if old_emissions and old_judge:  # the networks still hold much of what they first learnt
        emissions = replace(
            emissions, log_priors=np.logaddexp(emissions.log_priors, old_emissions.log_priors) - np.log(2)
        )
        rhymes += old_judge.rhymes

    whole = [(e, e.syllable) for e in examples if e.syllable and e.kind in ("alone", "final")]
    whole = [whole[k] for k in rng.permutation(len(whole))[:_MOST_MEASURED]]
    measured = [measure(*pair, emissions) for pair in tracked(whole, "Measuring syllables", job.progress)]
    length = train_length(measured, old_judge.length if old_judge else None, rng)
    tones = {}
    for language in tracked(LANGUAGES, "Training tones", job.progress):
        if trained := train_tones(
            measured, language, old_judge.tones.get(language) if old_judge else None, rng
        ):
            tones[language] = trained
    return emissions, Judge(length, tones, rhymes)
