"""The foot of the window: the job in progress, and the notices."""

from functools import partial

from PySide6.QtWidgets import QFrame, QProgressBar, QWidget

from tonalasr_gui import wording
from tonalasr_gui.job import Job
from tonalasr_gui.notices import Notice, Notices, Offer
from tonalasr_gui.translation import tr
from tonalasr_gui.widgets import dialogs
from tonalasr_gui.widgets.basics import Line, button, card, column, label, row

_ROOMY_HEIGHT = 860
"""A lower window shows only the latest notice; closing it brings up the one before."""
_SHORT_TEXT, _SHORT_DETAIL = 60, 50  # letters


class Footer(QWidget):
    def __init__(self, job: Job, notices: Notices) -> None:
        super().__init__()
        self._job, self._notices = job, notices
        self._title, self._stage = label(bold=True), Line("muted")
        self._bar = QProgressBar(textVisible=False)
        self._bar.setFixedWidth(260)
        self.cancel = button(tr("Cancel"), job.cancel)
        parts = row(self._title, (self._stage, 1), self._bar, self.cancel, spacing=12)
        parts.setContentsMargins(14, 5, 6, 5)
        self._progress = card(parts, "info")
        self._banners: list[QFrame] = []
        self._layout = column(self._progress, spacing=6)
        self._layout.setContentsMargins(18, 0, 18, 6)
        self.setLayout(self._layout)
        job.changed.connect(self._show_job)
        job.advanced.connect(self._show_job)
        notices.changed.connect(self._show_notices)
        self._show_job()
        self._show_notices()

    def _show_job(self) -> None:
        job = self._job
        self._title.setText(job.title or "")
        self._stage.setText(tr("Cancelling…") if job.is_cancelled else wording.stage_name(job.stage))
        self._bar.setMaximum(job.total if job.is_running else 1)
        self._bar.setValue(job.done)
        self.cancel.setEnabled(not job.is_cancelled)
        self._progress.setVisible(job.is_running)
        self.setMaximumHeight(1000 if job.is_running or self._banners else 0)

    def _show_notices(self) -> None:
        for banner in self._banners:
            banner.hide()
            banner.deleteLater()
        shown = 2 if self.window().height() >= _ROOMY_HEIGHT else 1
        self._banners = [self._banner(notice) for notice in self._notices.current[-shown:]]
        for banner in self._banners:
            self._layout.addWidget(banner)
        self._show_job()

    def _banner(self, notice: Notice) -> QFrame:
        is_long = len(notice.text) > _SHORT_TEXT
        texts = row((label(notice.text, wrap=is_long), 2 * is_long), spacing=12)
        buttons = [button(offer[0], partial(self._take_up, notice, offer)) for offer in notice.offers]
        if notice.details:
            detail = Line("muted")
            detail.setText(notice.details[0])
            texts.addWidget(detail, 1)
        if len(notice.details) > 1 or any(len(line) > _SHORT_DETAIL for line in notice.details):
            show = partial(dialogs.show_lines, self, tr("Details"), notice.details)
            buttons.append(button(tr("Details"), show))
        close = button(
            "", partial(self._notices.dismiss, notice), look="flat", picture="close", tip=tr("Close")
        )
        parts = row((texts, 1), *buttons, close)
        parts.setContentsMargins(14, 2, 6, 2)
        return card(parts, notice.kind)

    def _take_up(self, notice: Notice, offer: Offer) -> None:
        self._notices.dismiss(notice)
        offer[1]()
