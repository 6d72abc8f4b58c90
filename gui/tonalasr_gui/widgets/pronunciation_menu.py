"""Choosing the pronunciation list."""

from PySide6.QtWidgets import QMenu, QWidget

from tonalasr_gui.services import Services
from tonalasr_gui.translation import tr
from tonalasr_gui.widgets import dialogs
from tonalasr_gui.widgets.basics import action


def add_pronunciation_items(menu: QMenu, parent: QWidget, services: Services) -> None:
    title, listed = tr("Choose a pronunciation list…"), services.pronunciations

    def ask() -> None:
        kinds = dialogs.file_filter(tr("A table (CSV or Excel)"), ".csv", ".tsv", ".txt", ".xlsx")
        if path := dialogs.ask_file(parent, services.settings, title, kinds):
            listed.use(path)

    menu.addSeparator()
    action(menu, title, ask)
    if listed.path:
        action(menu, tr("Stop using {name}", name=listed.path.name), listed.clear)
