"""What real nbgitpuller does to a student's notebook when the instructor changes it too.

The student has run a lesson and answered in one cell. Each change is then tried at every cell of that
lesson, under git's merge by lines and under `*.ipynb merge=binary`. Exits 1 if an untouched lesson is not
updated, or if `merge=binary` lets the student's notebook change.
"""

import copy
import shutil
import sys
import tempfile
from collections import Counter
from pathlib import Path

import nbformat
from class_hub import commit
from common import ROOT, header, row
from nbclient import NotebookClient
from nbgitpuller import GitPuller

WORKED, UNTOUCHED = "03-saved-lives.ipynb", "04-deleting-a-cause.ipynb"
CORRECTION, ANSWER = "\n# A correction", "\n# My answer"
CHANGES = {
    # As in a real build, where a cell's id comes from its text.
    "Edits a cell": lambda cells, at: cells[at].update(source=cells[at].source + CORRECTION, id="corrected"),
    "Adds a cell": lambda cells, at: cells.insert(at, nbformat.v4.new_code_cell(CORRECTION)),
    "Removes a cell": lambda cells, at: cells.pop(at),
}
OUTCOMES = ["Left as it was", "Merged, answer kept", "Answer lost", "No longer a valid notebook"]


def outcome(published, corrected, worked, attributes: str) -> str:
    with tempfile.TemporaryDirectory() as temporary:
        course, home = Path(temporary, "course"), Path(temporary, "home")
        course.mkdir()

        def publish_and_pull(notebook) -> None:
            for name in WORKED, UNTOUCHED:
                nbformat.write(notebook, course / name)
            commit(course)
            list(GitPuller(course.as_uri(), str(home), branch="main").pull())

        (course / ".gitattributes").write_text(attributes)
        publish_and_pull(published)
        nbformat.write(worked, home / WORKED)
        saved = shutil.copy(home / WORKED, temporary)
        publish_and_pull(corrected)
        if (home / UNTOUCHED).read_bytes() != (course / UNTOUCHED).read_bytes():
            sys.exit("An untouched lesson was not updated.")
        if (home / WORKED).read_bytes() == Path(saved).read_bytes():
            return OUTCOMES[0]
        try:
            merged = nbformat.read(home / WORKED, 4)
            nbformat.validate(merged)
        except (ValueError, nbformat.ValidationError):
            return OUTCOMES[3]
        return OUTCOMES[1 if any(ANSWER.strip() in cell.source for cell in merged.cells) else 2]


if __name__ == "__main__":
    published = nbformat.read(ROOT / "lessons" / WORKED, 4)
    worked = NotebookClient(copy.deepcopy(published), store_widget_state=False, record_timing=False).execute()
    [cell for cell in worked.cells if cell.cell_type == "code"][-2].source += ANSWER
    header("Merge", "The instructor", *OUTCOMES)
    for merge, attributes in {"By lines": "", "`merge=binary`": "*.ipynb merge=binary\n"}.items():
        for name, change in CHANGES.items():
            counts = Counter()
            for at in range(len(published.cells)):
                corrected = copy.deepcopy(published)
                change(corrected.cells, at)
                counts[outcome(published, corrected, worked, attributes)] += 1
            row(merge, name, *(counts[each] for each in OUTCOMES))
            if attributes and counts[OUTCOMES[0]] != counts.total():
                sys.exit("The student's notebook changed.")
