import re
from pathlib import Path

import altair as alt
import pytest

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", ROOT / "data" / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def test_the_readmes_python_gives_the_numbers_in_its_comments():
    lines = re.search(r"```python\n(.*?)```", PAGES[0].read_text(encoding="utf-8"), re.DOTALL)[1].splitlines()
    names = {}
    with alt.renderers.enable(alt.renderers.active):  # puts back the renderer that the example changes
        exec("\n".join(lines), names)
    assert f"# {eval(lines[2], names) / 1e6:.1f} million" in lines[2]
    assert f"# {eval(lines[3], names):.1f}," in lines[3]
    assert lines[3].endswith(f"{names['men'].table.expectancy(0):.1f}")


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_links_lead_to_files(page):
    targets = re.findall(r'(?:\]\(|src=")(?!https?:|#)([^)"#]+)', page.read_text(encoding="utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []
