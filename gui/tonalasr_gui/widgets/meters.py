"""Bars: the microphone's level, and shares of a whole."""

from collections.abc import Sequence
from typing import NamedTuple

from PySide6.QtCore import QRectF, QSize, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from tonalasr.audio.quality import QUIET_DB
from tonalasr_gui import wording
from tonalasr_gui.look.theme import colours
from tonalasr_gui.sound.microphone import Microphone
from tonalasr_gui.translation import tr

_FLOOR_DB = -60.0
_HOT_DB = -3.0
_FALL_DB = 1.0
_CELLS = 24


def fill_rounded(painter: QPainter, box: QRectF, colour: str | QColor, radius: float = 3) -> None:
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(QColor(colour))
    painter.drawRoundedRect(box, radius, radius)


class LevelMeter(QWidget):
    """Grey while too quiet, green in the right range, red near clipping."""

    def __init__(self, microphone: Microphone) -> None:
        super().__init__()
        self.level_db = _FLOOR_DB
        self.setFixedSize(168, 14)
        self.setToolTip(tr("Input level"))
        self.setAccessibleName(tr("Input level"))
        microphone.level.connect(self._show)

    def _show(self, level_db: float) -> None:
        shown_db = max(level_db, self.level_db - _FALL_DB if level_db > -120 else _FLOOR_DB, _FLOOR_DB)
        if shown_db != self.level_db:
            self.level_db = shown_db
            self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        c, width = colours(), self.width() / _CELLS
        with QPainter(self) as painter:
            for cell in range(_CELLS):
                cell_db = _FLOOR_DB * (1 - cell / _CELLS)
                lit = c.error if cell_db >= _HOT_DB else c.good if cell_db >= QUIET_DB else c.muted
                box = QRectF(cell * width, 0, width - 2.5, self.height())
                fill_rounded(painter, box, lit if self.level_db > cell_db else c.line, 1.5)


class Share(NamedTuple):
    name: str
    share: float | None
    note: str = ""
    colour: str = ""
    interval: tuple[float, float] | None = None


class Bars(QWidget):
    """A named bar for each share."""

    def __init__(self, *, digits: int = 0) -> None:
        super().__init__()
        self.shares: Sequence[Share] = ()
        self._digits, self._step = digits, round(1.35 * self.fontMetrics().height())
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)

    def show_shares(self, shares: Sequence[Share]) -> None:
        self.shares = shares
        self.setAccessibleName(", ".join(f"{each.name} {wording.percent(each.share)}" for each in shares))
        self.updateGeometry()
        self.update()

    def sizeHint(self) -> QSize:
        return QSize(170, self._step * len(self.shares))

    def paintEvent(self, event: QPaintEvent) -> None:
        c, metrics, middle = colours(), self.fontMetrics(), Qt.AlignmentFlag.AlignVCenter
        widest = max((metrics.horizontalAdvance(each.name) for each in self.shares), default=0)
        names = min(widest + 12, round(0.55 * self.width()))
        notes = max(
            (metrics.horizontalAdvance(each.note) + 10 for each in self.shares if each.note), default=0
        )
        figures = metrics.horizontalAdvance(wording.percent(1, self._digits)) + 10
        length, right = self.width() - names - figures - notes, middle | Qt.AlignmentFlag.AlignRight
        with QPainter(self) as painter:
            for index, each in enumerate(self.shares):
                line = QRectF(0, index * self._step, self.width(), self._step)
                y = line.center().y()
                fill_rounded(painter, QRectF(names, y - 4, length, 8), c.hover, 4)
                fill_rounded(
                    painter,
                    QRectF(names, y - 4, length * min(each.share or 0, 1), 8),
                    each.colour or c.accent,
                    4,
                )
                if each.interval:
                    low, high = (names + length * end for end in each.interval)
                    fill_rounded(painter, QRectF(low, y - 0.75, high - low, 1.5), c.text, 0)
                painter.setPen(QColor(c.text))
                name = metrics.elidedText(each.name, Qt.TextElideMode.ElideRight, names - 6)
                painter.drawText(line, middle | Qt.TextFlag.TextDontClip | Qt.TextFlag.TextSingleLine, name)
                painter.drawText(
                    line.adjusted(0, 0, -notes, 0), right, wording.percent(each.share, self._digits)
                )
                painter.setPen(QColor(c.muted))
                painter.drawText(line, right, each.note)
