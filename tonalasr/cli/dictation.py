"""`tonalasr transcribe` and `tonalasr lm`."""

from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from tonalasr.cli.inputs import (
    AudioPaths,
    Language,
    ModelName,
    PronunciationLists,
    for_each,
    for_each_recording,
    recordings,
    refuse_empty_folder,
)
from tonalasr.cli.output import JsonFlag, plain, print_json, progress_bars, warn_each

if TYPE_CHECKING:
    from tonalasr.dictation.transcript import Transcript

LanguageModel = Annotated[
    Path | None, typer.Option("--lm", metavar="FILE", help="An ARPA n-gram, to mix with the bundled one.")
]


def transcribe(
    audio: AudioPaths,
    language: Language = None,
    model: ModelName = None,
    lm: LanguageModel = None,
    pronunciations: PronunciationLists = None,
    out: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write one recording's .txt, .srt, .vtt or .TextGrid.")
    ] = None,
    overwrite: Annotated[bool, typer.Option("--overwrite", help="Replace a file that is at --out.")] = False,
    as_json: JsonFlag = False,
) -> None:
    """Write down speech of any length as ordinary words. Thai by default.

    What is outside the vocabulary is spelt by sound, between ‹ and ›.
    """
    from tonalasr.dictation.outputs import check_output, write_transcript
    from tonalasr.dictation.transcribing import transcribe_with
    from tonalasr.dictation.vocabulary import load_vocabulary
    from tonalasr.recognition.model import load_model

    files = recordings(audio)
    if out and len(files) > 1:
        raise typer.BadParameter("--out takes one recording")
    if out:
        check_output(out, overwrite=overwrite)
    loaded = load_model(model, language=language)
    with progress_bars() as progress:
        vocabulary = load_vocabulary(loaded.decoder().language, lm, pronunciations or (), progress)
    warn_each(vocabulary.warnings)
    hear = partial(transcribe_with, loaded, vocabulary=vocabulary)

    def show(path: str, transcript: "Transcript") -> None:
        if as_json:
            print_json({"path": path, **transcript.as_dict()})
        else:
            print(
                plain(f"{path}: {transcript}" if len(files) > 1 or transcript.rejected else transcript),
                flush=True,
            )

    def one(path: str) -> None:
        refuse_empty_folder(path)
        with progress_bars() as progress:
            transcript = hear(path, progress=progress)
        try:
            if out:
                write_transcript(out, transcript)
        finally:  # the words are not lost with the file
            show(path, transcript)

    if len(files) > 1:
        for_each_recording(files, "Transcribing", as_json, hear, show)
    else:
        for_each(files, "path", as_json, one)


def lm(
    texts: Annotated[
        list[Path], typer.Argument(metavar="TEXT...", help="Text files, subtitles, or corpora with text.")
    ],
    out: Annotated[Path, typer.Option(metavar="FILE.arpa", help="The language model to write.")],
    language: Language = None,
    order: Annotated[int, typer.Option(min=1, max=3, help="The most words in an n-gram.")] = 3,
    pronunciations: PronunciationLists = None,
    as_json: JsonFlag = False,
) -> None:
    """Make a language model for `transcribe --lm` from your own text, one sentence a line."""
    from tonalasr.dictation import texts as library

    with progress_bars() as progress:
        made = library.lm(
            texts, out, language=language, order=order, pronunciations=pronunciations or (), progress=progress
        )
    if as_json:
        print_json(made)
    else:
        print(plain(f"{out}: sentences {made['sentences']}, words {made['words']}, n-grams {made['ngrams']}"))
