"""Training for running speech: a network of states in context, tones in context, and the bigram."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from tonalasr.audio.endpoints import runs
from tonalasr.hmm.network import Ensemble
from tonalasr.language import LANGUAGES, TONES
from tonalasr.recognition.connected.bigram import Bigram
from tonalasr.recognition.connected.parts import RunningParts
from tonalasr.recognition.connected.passages import RunningExample, make_example, passages
from tonalasr.recognition.connected.states import COLUMNS, in_context
from tonalasr.recognition.connected.timing import Span
from tonalasr.recognition.connected.tones import RUNNING_TONE_INPUTS, tone_inputs, tone_measures
from tonalasr.recognition.neural.studio import Example, balancing, make_examples
from tonalasr.recognition.neural.training import fit_classifier, staged, train_networks
from tonalasr.recognition.recogniser import Job
from tonalasr.recognition.syllable.alignment import Utterance
from tonalasr.recognition.syllable.emissions import Emissions
from tonalasr.recognition.syllable.units import CODA_STATES, SILENCE, VOWEL_STATES

_LEAST_SYLLABLES = 2000
"""Of running speech. From fewer, the networks for single syllables do better than new ones."""
_RANGE_SPREAD = 0.2
_TONE_STEPS = 8000


def running_job(job: Job) -> Job:
    """The job for one network on whole sentences, which are longer than syllables and so fewer."""
    network, augmentation = job.recipe.network, job.recipe.augmentation
    network = replace(network, networks=1, width=network.running_width, passes=network.running_passes)
    augmentation = replace(
        augmentation,
        copies=augmentation.copies / 4,
        most_examples=augmentation.most_examples // 4 + 10,
        channel=0.8 * augmentation.channel,
        noisy_share=0.8 * augmentation.noisy_share,
    )
    return staged(job, "Running speech", network, augmentation)


def running_examples(items: Sequence[Utterance], job: Job, rng: np.random.Generator) -> list[Example]:
    found = passages(items, rng)
    speeches = [passage.speech for passage in found]
    return make_examples(make_example, found, np.ones(len(found)), speeches, SILENCE, job, rng)


def shares_drawn(columns: int) -> np.ndarray:
    """The share of each column's frames that a pass draws: fewest from pauses."""
    return np.r_[np.full(columns - 2, 0.4), 0.15, 0.3]


def train_emissions(
    examples: Sequence[Example], start: Emissions | None, job: Job, rng: np.random.Generator
) -> Emissions:
    examples = [replace(e, labels=in_context(e.labels.astype(int)).astype(np.int16)) for e in examples]
    networks, priors = train_networks(
        examples, shares_drawn(COLUMNS), start.networks if start else None, job, rng
    )
    return Emissions(networks, np.logaddexp(priors, start.log_priors) - np.log(2) if start else priors)


def _spans(example: RunningExample) -> list[Span]:
    """Empty if a change of tempo has run two vowels together."""
    vowels = runs(example.labels < VOWEL_STATES).tolist()
    if len(vowels) != len(example.syllables):
        return []
    in_coda, spans, end = np.r_[np.isin(example.labels, CODA_STATES), False], [], 0
    for syllable, (first, last) in zip(example.syllables, vowels, strict=True):
        start = first - int(np.sum(example.labels[end:first] < SILENCE))
        end = last + int(in_coda[last:].argmin())
        spans.append(Span(syllable, start, first, last, end))
    return spans


def tone_rows(examples: Sequence[Example], language: str) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The measures, tone and weight of each syllable with a known tone."""
    measures, syllables = [np.zeros((0, RUNNING_TONE_INPUTS), np.float32)], []
    for example in examples:
        if (
            isinstance(example, RunningExample)
            and example.language == language
            and (spans := _spans(example))
        ):
            measures.append(tone_measures(example.frames, spans)[[bool(s.tone) for s in example.syllables]])
            syllables += [syllable for syllable in example.syllables if syllable.tone]
    classes = np.array([TONES[language].index(str(syllable.tone)) for syllable in syllables], int)
    return np.concatenate(measures), classes, balancing(syllables, 0.3)


def train_tones(
    measures: np.ndarray,
    classes: np.ndarray,
    weights: np.ndarray,
    start: Ensemble | None,
    rng: np.random.Generator,
) -> Ensemble:
    def batch(rows: np.ndarray) -> np.ndarray:
        return tone_inputs(measures[rows], np.exp(rng.normal(0, _RANGE_SPREAD, (len(rows), 1))))

    return fit_classifier(batch, classes, weights, (RUNNING_TONE_INPUTS, 5), start, rng, _TONE_STEPS)


def train_running(items: Sequence[Utterance], job: Job, start: RunningParts) -> RunningParts:
    """`start`, with whatever `items` can teach of running speech."""
    rng = np.random.default_rng([job.recipe.seed, 1])  # its own, so that it changes nothing else
    bigrams, tones, sizes = dict(start.bigrams), dict(start.tones), {}
    for language in LANGUAGES:
        if transcripts := [item.syllables for item in items if item.language == language]:
            bigrams[language] = bigrams.get(language, Bigram(language)).with_transcripts(transcripts)
            sizes[language] = sum(len(transcript) for transcript in transcripts if len(transcript) > 1)
    least = _LEAST_SYLLABLES // 10 if start.emissions else _LEAST_SYLLABLES
    if not job.recipe.network.running_passes or sum(sizes.values()) < least:
        return replace(start, bigrams=bigrams)
    job = running_job(job)
    examples = running_examples(items, job, rng)
    for language, size in sizes.items():
        if size >= (least if language in tones else _LEAST_SYLLABLES):
            rows = tone_rows(examples, language)
            tones |= {language: train_tones(*rows, tones.get(language), rng)} if len(rows[1]) else {}
    return RunningParts(train_emissions(examples, start.emissions, job, rng), tones, bigrams)
