"""Comparing recipes and sweeping the SNR on clips at hand, in this process and with nothing written.

`progress` is called for every clip, and may raise `Cancelled`.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from tonalasr.audio.noise import CLEAN, Condition, load_noise
from tonalasr.corpus import Clip
from tonalasr.evaluation.running import ByLanguage, clips_to_score, models_for, score_models
from tonalasr.evaluation.scores import Evaluation, pooled
from tonalasr.evaluation.sharing import ClipStore
from tonalasr.evaluation.splits import Split, usual_splits
from tonalasr.progress import Progress, silent
from tonalasr.recognition.model import Model
from tonalasr.recognition.recipe import Recipe, load_recipe
from tonalasr.recognition.training import train

SNRS_DB = (20.0, 10.0, 0.0)


@dataclass(frozen=True)
class Cell:
    """How one recipe or model did in one condition."""

    name: str
    condition: Condition
    evaluation: Evaluation
    examples: int | str | None = None
    """In an experiment that varies it, the training clips a class: a number, or "all"."""
    draws: int = 1
    """How many draws of those clips `evaluation` pools."""


def name_of(models: ByLanguage) -> str:
    return " and ".join(sorted({model.name for model in models.values()}))


def noise_conditions(noise: str | Path, snrs_db: Sequence[float] = SNRS_DB) -> list[Condition]:
    """Clean, then `noise` at each SNR. Raises `AudioError` at once for a noise that cannot be used."""
    load_noise(str(noise), 16000)
    return [CLEAN, *(Condition(str(noise), float(snr_db)) for snr_db in snrs_db)]


def step_of(progress: Progress, stage: str, step: int, steps: int) -> Progress:
    """Reports any work as step number `step`, from 0, of a whole that never runs backwards.

    How many stages the work has is not known, so each takes half of what is left of the step.
    """
    seen: list[str] = []
    reached = 0

    def report(inner: str, done: int, total: int) -> None:
        nonlocal reached
        if inner not in seen:
            seen.append(inner)
        left = 0.5 ** seen.index(inner) * (1 - 0.5 * done / max(total, 1))
        reached = max(reached, int(100 * (1 - left)))
        progress(stage, 100 * step + reached, 100 * steps)

    return report


def compare_recipes(
    clips: Sequence[Clip],
    recipes: Sequence[str | Path | Recipe] = ("thesis", "mfcc", "plp"),
    *,
    splits: Sequence[Split] | None = None,
    conditions: Sequence[Condition] = (CLEAN,),
    seed: int = 0,
    progress: Progress = silent,
) -> list[Cell]:
    """Train each recipe on clean speech and test it on other speakers: a cell a recipe and condition.

    Without `splits`, the clips' own train and test splits serve, or else up to five folds by speaker.
    """
    chosen, store = [load_recipe(recipe) for recipe in recipes], ClipStore()
    splits = splits or usual_splits(clips_to_score(clips, None), seed=seed)
    steps = len(splits) * (len(chosen) + len(conditions))
    parts = (step_of(progress, "Comparing recipes", step, steps) for step in range(steps))
    found: dict[tuple[int, Condition], list[Evaluation]] = {}
    for split in splits:
        trained = [train(store.holding(split.train), recipe, progress=next(parts)) for recipe in chosen]
        models = [models_for(split.test, model) for model in trained]
        for condition in conditions:
            scored = score_models(
                split.test, models, condition, seed=seed, load=store.load, progress=next(parts)
            )
            for k, each in enumerate(scored):
                errors = (*trained[k].skipped, *each.errors)
                found.setdefault((k, condition), []).append(replace(each, errors=errors))
    progress("Comparing recipes", 100 * steps, 100 * steps)
    return [
        Cell(recipe.name, condition, pooled(found[k, condition]))
        for k, recipe in enumerate(chosen)
        for condition in conditions
    ]


def sweep_snr(
    clips: Sequence[Clip],
    models: Sequence[str | Path | Model | None] = (None,),
    *,
    noise: str | Path = "white",
    snrs_db: Sequence[float] = SNRS_DB,
    seed: int = 0,
    progress: Progress = silent,
) -> list[Cell]:
    """Score trained models on all `clips`, clean and in `noise` at each SNR. None is the bundled model."""
    clips, store = clips_to_score(clips, None), ClipStore()
    conditions = noise_conditions(noise, snrs_db)
    loaded = [models_for(clips, model) for model in models]
    parts = [step_of(progress, "Sweeping the noise", k, len(conditions)) for k in range(len(conditions))]
    scored = [
        score_models(clips, loaded, condition, seed=seed, load=store.load, progress=part)
        for condition, part in zip(conditions, parts, strict=True)
    ]
    progress("Sweeping the noise", 100 * len(parts), 100 * len(parts))
    return [
        Cell(name_of(model), condition, evaluations[k])
        for k, model in enumerate(loaded)
        for condition, evaluations in zip(conditions, scored, strict=True)
    ]
