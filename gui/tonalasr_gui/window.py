"""The window itself. It needs Qt alone, so it is on screen while the library still loads."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QByteArray, Qt, Signal
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QLabel, QMainWindow

from tonalasr_gui.look.fonts import can_show
from tonalasr_gui.look.icons import product_icon
from tonalasr_gui.look.theme import THEMES, apply_theme
from tonalasr_gui.notices import Notices
from tonalasr_gui.settings import Settings
from tonalasr_gui.tasks import Tasks
from tonalasr_gui.translation import INTERFACE_LANGUAGES, system_language, tr, use_language
from tonalasr_gui.widgets.keys import KeysByPlace

PRODUCT = "tonalasr"


class Window(QMainWindow):
    dropped = Signal(list)

    def __init__(self, settings: Settings) -> None:
        super().__init__()
        self.settings, self.notices = settings, Notices(settings.error_log)
        self.tasks = Tasks(partial(self.notices.failed, ""))
        self.may_close: Callable[[], bool] = lambda: True
        KeysByPlace(self)
        self.dress()
        self.setWindowTitle(PRODUCT)
        self.setWindowIcon(product_icon())
        self.setAcceptDrops(True)
        self.setCentralWidget(QLabel(tr("Starting…"), alignment=Qt.AlignmentFlag.AlignCenter))
        if not self.restoreGeometry(QByteArray.fromHex(settings.text("geometry").encode())):
            room = self.screen().availableSize()
            self.resize(min(1280, room.width()), min(800, room.height() - 32))

    @property
    def interface_language(self) -> str:
        code = self.settings.choice("interface", (system_language(), *INTERFACE_LANGUAGES))
        return code if can_show(code) else "en"

    def dress(self) -> None:
        """Take on the language and theme of the settings."""
        use_language(self.interface_language)
        apply_theme(self.settings.choice("theme", THEMES), self)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        self.dropped.emit([Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()])

    def closeEvent(self, event: QCloseEvent) -> None:
        if not self.may_close():
            event.ignore()
            return
        self.settings.set("geometry", bytes(self.saveGeometry().toHex().data()).decode())
        self.settings.sync()
