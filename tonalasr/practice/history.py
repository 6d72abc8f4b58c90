"""A learner's attempts, kept as one line of JSON each, and what they say about what to practise."""

import json
import os
import threading
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import UTC, date, datetime
from pathlib import Path
from typing import Any

from fsrs import Card, Rating, Scheduler

from tonalasr.corpus.names import safe_name, unused_path
from tonalasr.corpus.tables import write_table
from tonalasr.errors import StorageError, TonalasrError
from tonalasr.language import Syllable, format_syllables, parse_syllables
from tonalasr.language.romanisation import romanised
from tonalasr.practice.assessment import Assessment, worst
from tonalasr.practice.verdicts import FEATURES, features_of
from tonalasr.storage import storage_errors, sync, write_atomically

FORMAT, FORMAT_VERSION = "tonalasr-learner", 1
_SUFFIX = ".jsonl"
_RATINGS = {"right": Rating.Good, "unsure": Rating.Hard, "wrong": Rating.Again}
_RECENT = 20  # tries at a sound that tell how it stands now


@dataclass(frozen=True)
class Attempt:
    time: datetime
    language: str
    text: str
    targets: tuple[Syllable, ...]
    verdicts: tuple[dict[str, str], ...]

    @classmethod
    def of(cls, assessment: Assessment, time: datetime | None = None) -> "Attempt":
        targets, verdicts = zip(*((s.target, dict(s.verdicts)) for s in assessment.syllables), strict=True)
        return cls(time or datetime.now(UTC), assessment.language, assessment.text, targets, verdicts)

    @property
    def verdict(self) -> str:
        return worst(verdict for own in self.verdicts for verdict in own.values())

    def stored(self) -> dict[str, Any]:
        fields = {
            "time": self.time.isoformat(timespec="seconds"),
            "language": self.language,
            "text": self.text,
        }
        return fields | {"targets": format_syllables([self.targets]), "verdicts": self.verdicts}

    @classmethod
    def restored(cls, line: bytes) -> "Attempt | None":
        try:
            fields = json.loads(line)
            targets, time = parse_syllables(fields["targets"])[0], datetime.fromisoformat(fields["time"])
            verdicts = tuple(
                {n: str(own[n]) for n in FEATURES} for own, _ in zip(fields["verdicts"], targets, strict=True)
            )
            return cls(time.astimezone(UTC), str(fields["language"]), str(fields["text"]), targets, verdicts)
        except (ValueError, KeyError, TypeError, IndexError, OverflowError, TonalasrError):
            return None


def _header(path: Path) -> dict[str, Any]:
    try:
        with path.open("rb") as file:
            header = json.loads(file.readline(10_000))
    except (OSError, ValueError):
        return {}
    return header if isinstance(header, dict) and header.get("format") == FORMAT else {}


def learners(folder: Path) -> dict[str, Path]:
    """Everyone who has a history in `folder`, by name."""
    headers = ((_header(path), path) for path in sorted(folder.glob(f"*{_SUFFIX}")))
    return {str(header.get("learner")): path for header, path in headers if header}


class History:
    """An attempt is on disk when `add` returns. A line that a crash cut short costs only that attempt."""

    def __init__(self, folder: Path, learner: str) -> None:
        self.learner, self._folder, self._path = learner, folder, learners(folder).get(learner)
        self._scheduler, self._cards = Scheduler(enable_fuzzing=False), dict[tuple[str, str], Card]()
        self._lock, self.attempts = threading.Lock(), list[Attempt]()
        self.damaged = 0
        """How many lines could not be read. They stay in the file."""
        if self._path is None:
            return
        if _header(self._path).get("format_version") != FORMAT_VERSION:
            raise StorageError(f"{self._path}: it is from a newer tonalasr; upgrade tonalasr")
        for line in filter(bytes.strip, self._path.read_bytes().splitlines()[1:]):
            if attempt := Attempt.restored(line):
                self._note(attempt)
            else:
                self.damaged += 1

    def _note(self, attempt: Attempt) -> None:
        card = self._cards.get(key := (attempt.language, attempt.text)) or Card(card_id=len(self._cards))
        time = max(attempt.time, card.last_review or attempt.time)  # the clock may have been set back
        self._cards[key] = self._scheduler.review_card(card, _RATINGS[attempt.verdict], time)[0]
        self.attempts.append(attempt)

    def add(self, attempt: Attempt) -> None:
        """Raises `StorageError`."""
        with self._lock:
            if self._path is None or not self._path.exists():
                path = unused_path(self._folder, safe_name(self.learner, "learner"), _SUFFIX)
                header = {"format": FORMAT, "format_version": FORMAT_VERSION, "learner": self.learner}
                write_atomically(path, json.dumps(header).encode() + b"\n")
                self._path = path
            with storage_errors(self._path), self._path.open("a+b") as file:
                file.seek(-1, os.SEEK_END)
                line = json.dumps(attempt.stored(), ensure_ascii=False).encode(errors="replace")
                file.write(b"\n" * (file.read(1) != b"\n") + line + b"\n")
                file.flush()
                sync(file.fileno())
            self._note(attempt)

    def due(self, language: str, now: datetime | None = None) -> list[str]:
        """The texts that it is time to repeat, the longest overdue first."""
        cards = sorted(self._cards.copy().items(), key=lambda pair: pair[1].due)
        return [
            text for (own, text), card in cards if own == language and card.due <= (now or datetime.now(UTC))
        ]

    def next_of(self, texts: Sequence[str], language: str, now: datetime | None = None) -> int:
        """The index of what to say next: one that is due, or a new one, or else the first to fall due."""
        now = now or datetime.now(UTC)
        cards = [self._cards.get((language, text)) for text in texts]
        return min(range(len(texts)), key=lambda k: card.due if (card := cards[k]) else now)

    def _judged(self, language: str, feature: str) -> Iterable[tuple[date, str, bool]]:
        """Each sure verdict's day and label, and whether it was right."""
        for attempt in self.attempts.copy():
            for target, verdicts in zip(attempt.targets, attempt.verdicts, strict=True):
                if attempt.language == language and verdicts[feature] != "unsure":
                    yield (
                        attempt.time.astimezone().date(),
                        features_of(target)[feature],
                        verdicts[feature] == "right",
                    )

    def standing(self, language: str, feature: str) -> list[tuple[str, int, int]]:
        """(label, right, tries) over the last tries at each label of a feature, the weakest first."""
        tries = defaultdict(list)
        for _, label, is_right in self._judged(language, feature):
            tries[label].append(is_right)
        rows = [(label, sum(own[-_RECENT:]), len(own[-_RECENT:])) for label, own in tries.items()]
        return sorted(rows, key=lambda row: (row[1] + 0.5) / (row[2] + 1))

    def by_day(self, language: str, feature: str) -> list[tuple[date, float]]:
        """The share of a feature that was right on each day."""
        counts = Counter((day, is_right) for day, _, is_right in self._judged(language, feature))
        days = sorted({day for day, _ in counts})
        return [(day, counts[day, True] / (counts[day, True] + counts[day, False])) for day in days]

    def export(self, path: str | Path) -> None:
        """A table with a row for each syllable."""
        rows = (
            {"learner": self.learner, **a.stored(), "attempt": number, "syllable": romanised([target])}
            | {f"target_{name}": label for name, label in features_of(target).items()}
            | verdicts
            for number, a in enumerate(self.attempts.copy(), 1)
            for target, verdicts in zip(a.targets, a.verdicts, strict=True)
        )
        targets = (f"target_{name}" for name in FEATURES)
        write_table(
            path, ("learner", "attempt", "time", "language", "text", "syllable", *targets, *FEATURES), rows
        )

    def delete(self) -> None:
        with self._lock:
            if self._path:
                with storage_errors(self._path):
                    self._path.unlink(missing_ok=True)
            self._path, self.attempts, self._cards, self.damaged = None, [], {}, 0
