"""What the app remembers between runs, and where it keeps its own files."""

import os
from pathlib import Path

import platformdirs
from PySide6.QtCore import QSettings

_RECENT = 8


class Settings:
    """Values by name. One that is missing or damaged reads as its default."""

    def __init__(self, config_folder: Path, data_folder: Path) -> None:
        self.data_folder, self.error_log = data_folder, data_folder / "errors.txt"
        self._file = QSettings(str(config_folder / "app.ini"), QSettings.Format.IniFormat)

    @classmethod
    def of_user(cls) -> "Settings":
        """In the system's usual places, or all in the folder that `TONALASR_HOME` names."""
        if home := os.environ.get("TONALASR_HOME"):
            return cls(Path(home), Path(home))
        return cls(platformdirs.user_config_path("tonalasr"), platformdirs.user_data_path("tonalasr"))

    def text(self, name: str, default: str = "") -> str:
        value = self._file.value(name)
        return value if isinstance(value, str) else default

    def choice(self, name: str, choices: tuple[str, ...]) -> str:
        """One of `choices`, by default the first."""
        return value if (value := self.text(name)) in choices else choices[0]

    def flag(self, name: str, default: bool) -> bool:
        return {"yes": True, "no": False}.get(self.text(name), default)

    def set(self, name: str, value: str | bool) -> None:
        self._file.setValue(name, value if isinstance(value, str) else "yes" if value else "no")

    def recent(self, name: str) -> list[str]:
        """A list, the latest first."""
        return [item for item in self.text(name).split("\n") if item]

    def remember(self, name: str, item: str) -> None:
        self.set(name, "\n".join(list(dict.fromkeys([item, *self.recent(name)]))[:_RECENT]))

    def forget(self, name: str, item: str) -> None:
        self.set(name, "\n".join(other for other in self.recent(name) if other != item))

    def sync(self) -> None:
        self._file.sync()
