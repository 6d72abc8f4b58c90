"""`tonalasr recognize`."""

from typing import TYPE_CHECKING

from tonalasr.cli.inputs import AudioPaths, Language, ModelName, for_each_recording
from tonalasr.cli.output import JsonFlag, percent, plain, print_json, warn

if TYPE_CHECKING:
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
    audio: AudioPaths, language: Language = None, model: ModelName = None, as_json: JsonFlag = False
) -> None:
    """Tell the vowel, length and tone of the syllable in each recording. Thai by default."""
    from tonalasr.recognition.model import load_model

    loaded = load_model(model, language=language)

    def show(path: str, result: "Result") -> None:
        if as_json:
            print_json({"path": path, **result.as_dict()})
        else:
            print(plain(f"{path}: {describe(result)}"), flush=True)
            if result.warning:
                warn(f"{path}: {result.warning}")

    for_each_recording(audio, "Recognising", as_json, loaded.recognize, show)
