"""The takes that a row's recording replaced, to hear and to bring back."""

from functools import partial

from PySide6.QtWidgets import QListWidget, QWidget

from tonalasr.audio.files import read_audio
from tonalasr.corpus.manifest import audio_path
from tonalasr.corpus.takes import earlier_takes
from tonalasr_gui.services import Services
from tonalasr_gui.translation import marked, tr
from tonalasr_gui.widgets import dialogs
from tonalasr_gui.widgets.basics import button, label, row


def ask_for_earlier_take(parent: QWidget, services: Services, key: int) -> None:
    document = services.document
    if document.manifest is None or not (paths := earlier_takes(document.clips[key].extra)[::-1]):
        return
    root, takes = document.manifest.parent, QListWidget()

    def play() -> None:
        read = partial(read_audio, audio_path(paths[takes.currentRow()], root))
        failed = partial(services.notices.failed, tr("A file could not be read."))
        services.tasks.run("view", read, services.player.play, failed)

    takes.addItems(paths)
    takes.setCurrentRow(0)
    takes.itemClicked.connect(lambda _: play())
    note = label(tr("Restoring a take keeps the present one among these."), tone="muted", wrap=True)
    listen = row((note, 1), button(tr("Play"), play, picture="play"))
    if dialogs.ask(dialogs.Form(parent, tr("Earlier takes"), tr("Restore"), (takes, 1), listen)):
        path = paths[takes.currentRow()]
        document.edit(marked("Restore"), lambda corpus: corpus.restore_take(key, path))
