"""`sphinx-build -b bib` writes the works that the site lists as references.bib."""

from collections.abc import Iterator
from pathlib import Path

from sphinx.application import Sphinx
from sphinx.builders.dummy import DummyBuilder

from ..project import Project, project_of


class BibBuilder(DummyBuilder):
    name = "bib"
    epilog = "The references are in %(outdir)s/references.bib."

    def init(self) -> None:
        self.tags.add("html")  # So that `only` shows what the site shows.

    def finish(self) -> None:
        from .. import bib_files

        project = project_of(self.env)
        keys = dict.fromkeys(filter(None, _listed_keys(project)))
        dialect = bib_files.dialect_of(project.default_style)
        text = bib_files.text_for_readers(project, keys, dialect)
        bib_files.save(project, Path(self.outdir, "references.bib"), text.encode())


def _listed_keys(project: Project) -> Iterator[str | None]:
    """Yields the works in lists, and then those that a footnote or `fullcite` prints."""
    for view in project.views.values():
        yield from (entry.key for each in view.lists for entry in each.entries)
    for docname, view in project.views.items():
        page = project.pages[docname]
        yield from (project.database.find(footnote[0]) for footnote in page.footnotes)
        for record, shown in zip(page.citations, view.citations, strict=True):
            if record.command and record.command.form.shows == "entry" and shown.linked_texts:
                yield from (project.database.find(item.key) for item in record.command.items)


def setup(app: Sphinx) -> None:
    app.add_builder(BibBuilder)
