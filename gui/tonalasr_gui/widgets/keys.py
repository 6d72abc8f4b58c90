"""Keys as the hand means them: held through the system's repeat, and by their place under any layout."""

import sys
from collections.abc import Callable

from PySide6.QtCore import QEvent, QObject, Qt, QTimer
from PySide6.QtGui import QAction, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QMenu, QWidget

_BOUNCE_MS = 60
_THAI_AND_LAO = range(0x0E00, 0x0F00)
_PC_ROWS = {2: "1234567890-=", 16: "QWERTYUIOP", 30: "ASDFGHJKL", 44: "ZXCVBNM"}
_MAC_ROWS = {0: "ASDFHGZXCV", 11: "BQWERYT123465=97-80", 31: "OU", 34: "IP", 37: "LJ", 40: "K", 45: "NM"}
"""The keys of a US keyboard, in runs from their first scan code or virtual key."""


class HeldKey(QObject):
    """X repeats a held key as releases and presses, which Qt cannot always tell from real ones."""

    def __init__(
        self, parent: QObject, pressed: Callable[[], object], released: Callable[[], object] = lambda: None
    ) -> None:
        super().__init__(parent)
        self._pressed = pressed
        self._timer = QTimer(self, singleShot=True, interval=_BOUNCE_MS)
        self._timer.timeout.connect(released)

    @property
    def is_settling(self) -> bool:
        return self._timer.isActive()

    def press(self, event: QKeyEvent) -> None:
        is_repeat = event.isAutoRepeat() or self.is_settling
        self._timer.stop()
        if not is_repeat:
            self._pressed()

    def release(self, event: QKeyEvent) -> None:
        if not event.isAutoRepeat():
            self._timer.start()


def _us_key(event: QKeyEvent) -> str:
    """What a US keyboard has in the key's place, where the layout gives Thai or Lao or hides a digit."""
    if sys.platform == "darwin":
        rows, code = _MAC_ROWS, event.nativeVirtualKey() if event.spontaneous() else -1
    else:
        rows, code = _PC_ROWS, event.nativeScanCode() - (0 if sys.platform == "win32" else 8)
    key = next((keys[code - first] for first, keys in rows.items() if 0 <= code - first < len(keys)), "")
    return (
        key if key and (event.key() in _THAI_AND_LAO or (key in "123456" and event.key() != ord(key))) else ""
    )


def _is_live(item: QAction) -> bool:
    owner = item.parent()
    if not item.isEnabled() or not isinstance(owner, QWidget):
        return False
    if item.shortcutContext() == Qt.ShortcutContext.WidgetShortcut:
        return owner.hasFocus()
    return isinstance(owner, QMenu) or (owner.isVisible() and owner.isEnabled())


class KeysByPlace(QObject):
    """Makes a window's shortcuts work under Thai and Lao layouts. A text field takes its keys first."""

    def __init__(self, window: QWidget) -> None:
        super().__init__(window)
        self._window = window
        window.installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() != QEvent.Type.ShortcutOverride or not isinstance(event, QKeyEvent):
            return False
        if not (key := _us_key(event)):
            return False
        keys = QKeySequence(event.modifiers().value | ord(key))
        items = self._window.findChildren(QAction)
        if item := next((item for item in items if keys in item.shortcuts() and _is_live(item)), None):
            event.accept()  # or the character's own shortcut would run too: Thai has - in the place of 3
            item.trigger()
        return item is not None
