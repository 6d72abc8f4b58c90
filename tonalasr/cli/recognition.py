"""`tonalasr recognize`."""

from functools import partial
from typing import TYPE_CHECKING, Annotated

import typer

from tonalasr.cli import phrases
from tonalasr.cli.inputs import (
    NO_RANGE,
    AudioPaths,
    Language,
    ModelName,
    SameSpeaker,
    for_each_recording,
    recordings,
)
from tonalasr.cli.output import JsonFlag, percent, plain, print_json, progress_bars, warn
from tonalasr.limits import MAX_N_BEST

if TYPE_CHECKING:
    from tonalasr.recognition.phrase import Phrase
    from tonalasr.recognition.result import Result

_WORTH_NAMING = 0.1


def describe(result: "Result") -> str:
    """One line for a person: the answer, then any runner-up worth a thought."""
    from tonalasr.language import vowel_script

    if result.vowel is None:
        return str(result)
    name = (
        result.vowel if result.length is None else f"{result.vowel_script} /{result.vowel}/ {result.length}"
    )
    line = f"vowel {name} ({percent(result.confidence, 0)})"
    if result.tone:
        line += f", {result.tone} tone ({percent(result.tone_confidence, 0)})"
    if result.spelling:
        line += f", heard as {result.spelling}"
    others = []
    for vowel, p in result.alternatives[:2]:
        if p >= _WORTH_NAMING:
            script = f"{vowel_script(vowel, result.language)} /{vowel}/" if result.length else vowel
            others.append(f"{script} ({percent(p, 0)})")
    others += [
        f"{tone} tone ({percent(p, 0)})" for tone, p in result.tone_alternatives[:1] if p >= _WORTH_NAMING
    ]
    return line + (f"; or {', '.join(others)}" if others else "")


def recognize(
    audio: AudioPaths,
    language: Language = None,
    model: ModelName = None,
    connected: Annotated[
        bool, typer.Option("--connected", help="Hear every syllable of connected speech.")
    ] = False,
    words: phrases.Words = None,
    pronunciations: phrases.Pronunciations = None,
    reject: phrases.Reject = True,
    n_best: Annotated[
        int,
        typer.Option(min=1, max=MAX_N_BEST, metavar="N", help="Give the N best strings of connected speech."),
    ] = 1,
    same_speaker: SameSpeaker = False,
    as_json: JsonFlag = False,
) -> None:
    """Tell the vowel, length and tone of the syllable in each recording. Thai by default.

    --words and --n-best imply --connected.
    """
    from tonalasr.recognition.model import load_model

    phrases.check_word_options(words, pronunciations, reject)
    loaded = load_model(model, language=language)
    if same_speaker:
        with progress_bars():
            anyone, loaded = loaded, loaded.for_speaker(recordings(audio))
        if loaded is anyone:
            warn(NO_RANGE)

    def show_phrase(path: str, phrase: "Phrase") -> None:
        if as_json:
            print_json({"path": path, **phrase.as_dict()})
        else:
            phrases.print_phrase(path, phrase)

    def show(path: str, result: "Result") -> None:
        if as_json:
            print_json({"path": path, **result.as_dict()})
        else:
            print(plain(f"{path}: {describe(result)}"), flush=True)
            if result.warning:
                warn(f"{path}: {result.warning}")

    if connected or words or n_best > 1:
        loaded.decoder()  # a wrong model is one error, not one a file
        listed = phrases.word_list(words, pronunciations, loaded.language)
        hear = partial(loaded.recognize_connected, words=listed, reject=reject, n_best=n_best)
        for_each_recording(audio, "Recognising", as_json, hear, show_phrase)
    else:
        for_each_recording(audio, "Recognising", as_json, loaded.recognize, show)
