"""What lies under the mouse, and how long the selection is."""

import numpy as np

from tonalasr_gui.translation import tr
from tonalasr_gui.viewport import Viewport
from tonalasr_gui.widgets.basics import Line
from tonalasr_gui.widgets.signal_view import SignalView

_NEAR_S = 0.011


class Readout(Line):
    def __init__(self, viewport: Viewport, signal: SignalView) -> None:
        super().__init__("muted", 0.9)
        self._viewport = viewport
        self._place: tuple[float | None, float | None] = None, None
        signal.pointed.connect(self._point)
        viewport.changed.connect(self._refresh)

    def _point(self, time_s: float | None, frequency_hz: float | None) -> None:
        self._place = time_s, frequency_hz
        self._refresh()

    def _refresh(self) -> None:
        viewport, (time_s, frequency_hz), parts = self._viewport, self._place, []
        if viewport.selection:
            parts.append(f"{tr('Selection')} {viewport.selection[1] - viewport.selection[0]:.3f} s")
        if time_s is not None and (picture := viewport.picture):
            parts += [f"{time_s:.3f} s", *([] if frequency_hz is None else [f"{frequency_hz:.0f} Hz"])]
            tracks = (
                (picture.pitch.time_s, picture.pitch.f0_hz[:, None], 0),
                (picture.formant_time_s, picture.formants_hz[:, :2], 1),
            )
            for times_s, values, first in tracks:
                gaps = np.abs(times_s + viewport.offset_s - time_s)
                if len(gaps) and gaps.min() < _NEAR_S:
                    parts += [f"F{k} {hz:.0f}" for k, hz in enumerate(values[gaps.argmin()], first) if hz > 0]
        self.setText("  ·  ".join(parts))
