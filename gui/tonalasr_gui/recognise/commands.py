"""Asking for a recording or a model."""

from PySide6.QtWidgets import QWidget

from tonalasr_gui.models import MODEL_SUFFIX
from tonalasr_gui.translation import tr
from tonalasr_gui.widgets import dialogs
from tonalasr_gui.workspace import Workspace


def ask_for_recordings(parent: QWidget, workspace: Workspace) -> None:
    if paths := dialogs.ask_files(
        parent, workspace.settings, tr("Recognise a file…"), dialogs.audio_filter()
    ):
        workspace.recognise.hear_files(paths)


def ask_for_word_list(parent: QWidget, workspace: Workspace) -> None:
    kinds = dialogs.file_filter(tr("Word list"), ".txt", ".csv")
    if path := dialogs.ask_file(parent, workspace.settings, tr("Open a word list…"), kinds):
        workspace.recognise.vocabulary.use(path)


def ask_for_model(parent: QWidget, workspace: Workspace) -> None:
    kinds = dialogs.file_filter(tr("Model"), MODEL_SUFFIX)
    if path := dialogs.ask_file(parent, workspace.settings, tr("Open a model…"), kinds):
        workspace.models.use(str(path))
