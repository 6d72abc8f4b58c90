"""Hearing a piece of speech with no list of words: any legal syllables, in any order."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from tonalasr.features.filterbank import Analysis
from tonalasr.hmm.network import log_softmax
from tonalasr.hmm.search import Path, Search
from tonalasr.language import TONES, VOWELS, Syllable, spell, usual_tones
from tonalasr.recognition.connected.ear import Ear
from tonalasr.recognition.connected.pieces import Piece
from tonalasr.recognition.connected.timing import Span, TimedWord, timed
from tonalasr.recognition.neural.heard import doubt
from tonalasr.recognition.neural.inputs import CONTEXT
from tonalasr.recognition.phrase import Hypothesis, syllable_of
from tonalasr.recognition.result import NO_SPEECH, Result, ranked
from tonalasr.recognition.screening import refusal
from tonalasr.recognition.syllable.units import STATES_PER_UNIT, VOWEL_STATES

_BEAM, _MOST_STATES = 40.0, 2000
_N_BEST_BEAM = 100.0  # in clear speech the runners-up lie far behind
_GAP_FRAMES = 12
_SLOW_FRAMES, _MOST_SLOW_SYLLABLES, _SLOW_SHARE = 30, 2, 0.5
_MOST_SCREENED_SYLLABLES = 4
_MARGIN_FRAMES = 30
_VOWEL_EVIDENCE, _DECODED_BONUS = 0.7, 2.0
_UNUSUAL_TONE = 0.1
_TONE_PRIOR_WEIGHT = 0.6


def _stretches(words: Sequence[TimedWord]) -> list[list[TimedWord]]:
    """The words, parted at pauses."""
    stretches: list[list[TimedWord]] = []
    for word in words:
        if not stretches or word.start - stretches[-1][-1].end >= _GAP_FRAMES:
            stretches.append([])
        stretches[-1].append(word)
    return stretches


def _is_slow(stretch: Sequence[TimedWord]) -> bool:
    frames = stretch[-1].end - stretch[0].start
    return len(stretch) <= _MOST_SLOW_SYLLABLES and frames >= _SLOW_FRAMES * len(stretch)


@dataclass(frozen=True, eq=False)
class Heard:
    """A syllable of the free loop. `tone_logs` are from the sound alone."""

    word: TimedWord
    result: Result
    tone_logs: np.ndarray | None


class FreeHearing:
    """`heard` holds the piece's syllables. If there are none, `reason` says why."""

    def __init__(self, ear: Ear, piece: Piece, n_best: int = 1) -> None:
        self.ear, self.piece, self.times_s = ear, piece, piece.times_s().tolist()
        self.heard: list[Heard] = []
        self.noises: list[slice] = []
        """Frames that the loop took for syllables, but which hold no voice."""
        self.reason, self._paths = NO_SPEECH, list[Path]()
        self._logs, self.scores = ear.listen(piece)
        if not piece.analysis.f0_hz.any():
            return
        stretches = self._search(n_best)
        self._screening_logs = self._logs.copy()
        for own in stretches:
            if len(own) <= _MOST_SCREENED_SYLLABLES:
                self._listen_again(own)
        if any(len(own) > 1 and _is_slow(own) for own in stretches):
            stretches = self._search(n_best)
        stretches = [own for own in stretches if self._is_speech(own)]
        spans = [word.spans[0] for stretch in stretches for word in stretch]
        tone_logs = ear.tone_logs(piece.frames, spans)
        by_span = {} if tone_logs is None else dict(zip(spans, tone_logs, strict=True))
        edges = [-2 * _MARGIN_FRAMES, *(e for own in stretches for e in (own[0].start, own[-1].end)), 1 << 30]
        for number, stretch in enumerate(stretches):
            around = edges[2 * number], edges[2 * number + 3]
            if len(stretch) == 1 and (alone := self._alone(stretch[0], *around)):
                self.heard.append(alone)
                continue
            for word in stretch:
                span, logs = word.spans[0], by_span.get(word.spans[0])
                self.heard.append(Heard(word, self.result(span, self._with_prior(span.syllable, logs)), logs))

    def _search(self, n_best: int) -> list[list[TimedWord]]:
        beam = _BEAM if n_best == 1 else _N_BEST_BEAM
        search = Search(self.ear.loop, beam=beam, most_states=_MOST_STATES, width=n_best)
        self._paths, inventory = search.advance(self.scores).paths(), self.ear.bigram.inventory
        said = [[[inventory[step.mark]]] for path in self._paths[:1] for step in path.steps]
        return _stretches(timed(said, [self.scores]) or [])

    def _listen_again(self, stretch: Sequence[TimedWord]) -> None:
        """The network for single syllables knows drawn-out speech better, and cries and barks too."""
        first, last = max(stretch[0].start - _GAP_FRAMES // 2, 0), stretch[-1].end + _GAP_FRAMES // 2
        lead = min(first, CONTEXT[-1])
        window = self.piece.frames[first - lead : last + CONTEXT[-1]]
        logs, scores = (table[lead:][: last - first] for table in self.ear.listen_alone(window))
        self._screening_logs[first:last] = logs
        if _is_slow(stretch):
            self.scores[first:last] += _SLOW_SHARE * (scores - self.scores[first:last])

    def _is_speech(self, stretch: Sequence[TimedWord]) -> bool:
        own, whole = slice(stretch[0].start, stretch[-1].end), self.piece.analysis
        analysis = Analysis(whole.power[own], whole.f0_hz[own], whole.periodicity[own])
        if reason := refusal(analysis) or doubt(self.piece.frames[own], self._screening_logs[own]):
            self.reason = reason
            self.noises.append(own)
        return not reason

    def _alone(self, word: TimedWord, earlier_end: int, later_start: int) -> Heard | None:
        """A syllable between pauses is heard as single syllables are, which is surer and knows the voice."""
        first = max((earlier_end + word.start) // 2, word.start - _MARGIN_FRAMES, 0)
        last = min((word.end + later_start) // 2, word.end + _MARGIN_FRAMES, len(self.piece.frames))
        start_s, end_s, offset_s = self.times_s[first], self.times_s[last], self.piece.offset_s
        audio = self.piece.audio.cut(start_s - offset_s, end_s - offset_s)
        result = self.ear.recogniser.hear(audio, self.ear.language)
        if result.start is None or result.end is None or result.warning:
            return None
        shares = dict(result.tone_alternatives) | {result.tone or "": result.tone_confidence or 0.0}
        logs = np.log([shares[tone] + 1e-6 for tone in TONES[self.ear.language]]) if result.tone else None
        return Heard(word, replace(result, start=start_s + result.start, end=start_s + result.end), logs)

    def _with_prior(self, syllable: Syllable, logs: np.ndarray | None) -> np.ndarray | None:
        """Tones weighed by those that the transcripts and the spelling rules give to these sounds."""
        if logs is None:
            return None
        usual = usual_tones(syllable.vowel, syllable.coda, self.ear.language)
        prior = np.array([1.0 if tone in usual else _UNUSUAL_TONE for tone in TONES[self.ear.language]])
        return log_softmax(
            logs + _TONE_PRIOR_WEIGHT * np.log(prior + np.sqrt(self.ear.bigram.tone_counts(syllable)))
        )

    def result(self, span: Span, tone_logs: np.ndarray | None) -> Result:
        """The span's own vowel, and its own tone if it has one, come first however likely they sound."""
        syllable, language = span.syllable, self.ear.language
        states = self._logs[span.vowel_start : span.vowel_end, :VOWEL_STATES]
        logs = np.logaddexp.reduce(states.reshape(len(states), -1, STATES_PER_UNIT), axis=2).mean(axis=0)
        logs = _VOWEL_EVIDENCE * logs + _DECODED_BONUS * (np.array(VOWELS) == syllable.vowel)
        vowels = ranked(VOWELS, np.exp(log_softmax(logs)).tolist())
        tones = () if tone_logs is None else ranked(TONES[language], np.exp(tone_logs).tolist())
        first, last = span.vowel_edges(self.piece.frames)
        return Result.of(
            language,
            sorted(vowels, key=lambda vowel: vowel.label != syllable.vowel),
            sorted(tones, key=lambda tone: tone.label != syllable.tone),
            onset=syllable.onset,
            coda=syllable.coda,
            start=self.times_s[first],
            end=self.times_s[last],
        )

    def nearest(self, frames: np.ndarray) -> np.ndarray:
        """For each frame, the index in `heard` of the syllable that it lies in or closest to."""
        words = [heard.word for heard in self.heard]
        return np.searchsorted([(a.end + b.start) / 2 for a, b in pairwise(words)], frames)

    def hypotheses(self) -> list[Hypothesis]:
        """The answer, then the search's other strings, with the tones that were heard in their places."""
        strings = {tuple(syllable_of(heard.result) for heard in self.heard): 0.0}
        for path in self._paths[1:] if self.heard else ():
            syllables = []
            for step in path.steps:
                if not any(noise.start < step.frame <= noise.stop for noise in self.noises):
                    syllable = self.ear.bigram.inventory[step.mark]
                    logs = self._with_prior(
                        syllable, self.heard[self.nearest(np.array(step.frame - 5))].tone_logs
                    )
                    tone = None if logs is None else TONES[self.ear.language][logs.argmax()]
                    syllables.append(replace(syllable, tone=tone))
            strings.setdefault(tuple(syllables), self._paths[0].score - path.score)
        return [
            Hypothesis(" ".join(spell(s, self.ear.language) for s in syllables), syllables, cost)
            for syllables, cost in strings.items()
        ]
