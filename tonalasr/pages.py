"""Reports as HTML pages, in one style. Users' text is always escaped."""

from pathlib import Path

import jinja2
from markupsafe import Markup


def render(template: Path, **fields: object) -> str:
    """The template gets the shared style sheet as `style`, and a filter `percent`."""
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(template.parent),
        autoescape=True,
        trim_blocks=True,
        lstrip_blocks=True,
        undefined=jinja2.StrictUndefined,
    )
    environment.filters["percent"] = lambda share: f"{100 * share:.1f}"
    style = Markup(Path(__file__).with_suffix(".css").read_text("utf-8"))
    return environment.get_template(template.name).render(style=style, **fields)
