"""The interface's language, through Qt's translation files."""

from pathlib import Path

from PySide6.QtCore import QCoreApplication, QLocale, QTranslator

CONTEXT = "tonalasr"
FOLDER = Path(__file__).parent / "translations"
INTERFACE_LANGUAGES = {"en": "English", "th": "ไทย", "lo": "ລາວ"}

_installed: list[QTranslator] = []


def tr(text: str, /, **fields: object) -> str:
    """`text` in the interface's language, with its {fields} filled in."""
    return QCoreApplication.translate(CONTEXT, text).format(**fields)


def marked(text: str) -> str:
    """Marks a text for the translation files, to be passed to `tr` later."""
    return text


def system_language() -> str:
    code = next(iter(QLocale.system().uiLanguages()), "en")[:2]
    return code if code in INTERFACE_LANGUAGES else "en"


def language_in_use() -> str:
    return _installed[0].language()[:2] if _installed else "en"


def use_language(code: str) -> None:
    while _installed:
        QCoreApplication.removeTranslator(_installed.pop())
    translator = QTranslator()
    if code != "en" and translator.load(str(FOLDER / f"{code}.qm")):
        QCoreApplication.installTranslator(translator)
        _installed.append(translator)
