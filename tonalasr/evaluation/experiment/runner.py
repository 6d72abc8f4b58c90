"""Running an experiment: train each recipe on each split, then score it in each condition."""

import shutil
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from tonalasr.audio.files import find_audio
from tonalasr.audio.noise import Condition, load_noise
from tonalasr.corpus import Clip, read_corpus
from tonalasr.errors import CorpusError, StorageError
from tonalasr.evaluation.experiment.plan import FIXED, CorpusPlan, Plan
from tonalasr.evaluation.experiment.tasks import (
    Scoring,
    Training,
    clip_store,
    clips_key,
    key_of,
    read_answers,
    stamps,
)
from tonalasr.evaluation.experiment.timing import front_end_ms
from tonalasr.evaluation.experiment.workers import workers
from tonalasr.evaluation.scores import Evaluation, pooled
from tonalasr.evaluation.scoring import clips_to_score, is_labelled, models_for
from tonalasr.evaluation.splits import Split, drawn_examples, fixed_split, speaker_folds
from tonalasr.evaluation.study import Cell, Section, Study, is_synthetic
from tonalasr.progress import Progress, silent
from tonalasr.recognition.model import BUNDLED, BUNDLED_FOLDER, load_model
from tonalasr.recognition.recipe import RECOGNISER_TABLES
from tonalasr.storage import storage_errors


@dataclass(frozen=True)
class _Entry:
    """A model that is scored on one fold, and its training, unless it came trained."""

    name: str
    model: str
    key: str
    examples: int | str | None
    training: Training | None = None


class _Fold:
    """One split of one corpus, and what is done with it."""

    def __init__(self, plan: Plan, corpus_key: str, split: Split, cache: Path) -> None:
        self._plan, self._corpus_key, self._cache = plan, corpus_key, cache
        self.test, self._test_key = split.test, clips_key(split.test)
        self.entries: list[_Entry] = []
        for examples, draws in plan.examples or [(None, 1)]:
            for draw in range(draws):
                clips = split.train
                if isinstance(examples, int):
                    clips = drawn_examples(clips, examples, seed=plan.seed, draw=draw)
                self._add_entries(clips, examples)

    def _add_entries(self, clips: Sequence[Clip], examples: int | str | None) -> None:
        plan, train_key = self._plan, clips_key(clips)
        for recipe in plan.recipes:
            backgrounds = plan.backgrounds if "augmentation" in RECOGNISER_TABLES[recipe.recogniser] else None
            noises = stamps(find_audio(backgrounds)) if backgrounds else []
            key = key_of(train_key, replace(recipe, name="").as_dict(), noises)
            out = self._cache / "models" / f"{key}.model"
            training = Training(self._corpus_key, clips, recipe, backgrounds, out)
            self.entries.append(_Entry(recipe.name, str(out), key, examples, training))
        for model in plan.models:
            file = BUNDLED_FOLDER / BUNDLED[model][0] if model in BUNDLED else model
            self.entries.append(_Entry(Path(model).name, model, key_of(model, stamps([file])), examples))

    def _answers(self, entry: _Entry, condition: Condition) -> Path:
        noise = stamps([condition.noise] if condition.noise else [])
        key = key_of(entry.key, self._test_key, condition, noise, self._plan.seed)
        return self._cache / "answers" / f"{key}.json"

    def scoring(self, condition: Condition, fresh: bool) -> Scoring | None:
        """What is left to do in `condition`."""
        outs = {self._answers(entry, condition): entry.model for entry in self.entries}
        due = {out: model for out, model in outs.items() if fresh or not read_answers(out, self.test)}
        if not due:
            return None
        return Scoring(self._corpus_key, self.test, condition, self._plan.seed, [*due.values()], [*due])

    def evaluation(self, number: int, condition: Condition) -> Evaluation:
        entry = self.entries[number]
        if (found := read_answers(path := self._answers(entry, condition), self.test)) is None:
            raise StorageError(f"{path}: a worker's result is missing; all workers must share this folder")
        skipped = (entry.training and entry.training.skipped()) or ()
        return replace(found, errors=(*skipped, *found.errors))


def _synthetic_corpus(cache: Path, seed: int, progress: Progress) -> Path:
    from tonalasr.corpus.synthetic import synthesize_corpus

    folder = cache / key_of("synthetic", seed) / "synthetic-thai"
    if not (folder / "manifest.csv").is_file():
        shutil.rmtree(folder, ignore_errors=True)  # what a killed run left
        synthesize_corpus(folder, "th", seed=seed, progress=progress)
    return folder


def _splits(clips: Sequence[Clip], split: str | int, plan: Plan) -> tuple[str, list[Split]]:
    """The splits that have something to score, and their description."""
    if split != FIXED:
        folds = speaker_folds(clips, split if isinstance(split, int) else None, seed=plan.seed)
        alone = len(folds) == len({clip.speaker for clip in clips})
        words = "one speaker left out at a time" if alone else f"{len(folds)} folds by speaker"
        return words, [fold for fold in folds if any(map(is_labelled, fold.test))]
    if not plan.recipes and not any(clip.split for clip in clips):
        return "all clips", [Split((), tuple(clips))]
    test = tuple(clip for clip in clips if clip.split == "test")
    found = fixed_split(clips) if plan.recipes else Split((), test)
    if found is None or not any(map(is_labelled, found.test)):
        raise CorpusError(
            "it lacks labelled clips in the splits `train` and `test`; use folds, as in split = 5"
        )
    return "its own test split", [found]


def _folds(plan: Plan, corpus: CorpusPlan, cache: Path, progress: Progress) -> tuple[str, str, list[_Fold]]:
    """The corpus's name, how it is split, and its folds."""
    read = read_corpus(corpus.path or _synthetic_corpus(cache, plan.seed, progress))
    clips = clips_to_score(read, None)
    for model in plan.models:
        models_for(clips, model)  # a model of another language stops the run now, not after the training
    try:
        words, splits = _splits(clips, corpus.split, plan)
    except CorpusError as error:
        raise CorpusError(f"{read.manifest}: {error}") from error
    key = clips_key(clips)
    return read.name, words, [_Fold(plan, key, split, cache) for split in splits]


def _section(plan: Plan, name: str, split: str, folds: Sequence[_Fold], progress: Progress) -> Section:
    draws: dict[tuple[str, int | str | None], list[int]] = {}
    for number, entry in enumerate(folds[0].entries):
        draws.setdefault((entry.name, entry.examples), []).append(number)
    cells = [
        Cell(
            own,
            condition,
            pooled([f.evaluation(k, condition) for k in numbers for f in folds]),
            examples,
            len(numbers),
        )
        for (own, examples), numbers in draws.items()
        for condition in plan.conditions
    ]
    clips = [clip for fold in folds for clip in fold.test]
    times = front_end_ms(plan.recipes, clips, progress) if plan.timing else {}
    return Section(name, split, cells, is_synthetic(cells), times)


def run_experiment(
    plan: Plan,
    cache: str | Path,
    *,
    jobs: int | None = None,
    scheduler: str | None = None,
    fresh: bool = False,
    progress: Progress = silent,
) -> Study:
    """Do what the folder `cache` does not hold yet, or everything if `fresh`.

    The work goes to the Dask cluster at `scheduler`, or else to `jobs` processes, by default one a core.
    """
    cache = Path(cache).resolve()
    for noise in {condition.noise for condition in plan.conditions if condition.noise}:
        load_noise(noise, 16000)
    recipes = {recipe.name: recipe for recipe in plan.recipes}
    recipes |= {Path(model).name: load_model(model).recipe for model in plan.models}
    with storage_errors(cache):
        cache.mkdir(parents=True, exist_ok=True)
    corpora = [_folds(plan, corpus, cache, progress) for corpus in plan.corpora]
    folds = [fold for _, _, each in corpora for fold in each]
    trainings = {e.key: e.training for fold in folds for e in fold.entries if e.training}
    scorings = [fold.scoring(condition, fresh) for fold in folds for condition in plan.conditions]
    try:
        with workers(jobs, scheduler) as do:
            do([task for task in trainings.values() if fresh or not task.is_done()], "Training", progress)
            do([task for task in scorings if task], "Scoring", progress)
    finally:
        clip_store.cache_clear()
    sections = [_section(plan, *corpus, progress) for corpus in corpora]
    return Study(plan.title, sections, recipes, plan.seed, plan.question, plan.pairs)
