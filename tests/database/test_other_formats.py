"""A file that is no database says what it is."""

import json

import pytest
from support import ALL

from sphinx_natstyle.database.formats.block import FILE_WARNING
from sphinx_natstyle.database.formats.blocks import split_blocks

RIS = "TY  - JOUR\nAU  - Lee, Ann\nER  -\n"


@pytest.mark.parametrize(
    ("kind", "text"),
    [
        ("RIS", RIS),
        ("RIS", f"Provider: Fern\nContent: text/plain\n\n{RIS}"),
        ("MEDLINE", "\nPMID- 1\nTI  - Tides\n"),
        ("EndNote's tagged", "%0 Journal Article\n%A Lee, Ann\n"),
        ("Web of Science", "FN Export\nVR 1.0\nPT J\nAU Lee, A\n"),
        ("RefWorks", "RT Journal Article\nA1 Lee, Ann\n"),
        ("EndNote XML", '<?xml version="1.0"?><xml><records><record/></records></xml>'),
        ("XML", "<modsCollection><mods/></modsCollection>"),
        ("a CSL style", '<?xml version="1.0"?>\n<style xmlns="http://purl.org/net/xbiblio/csl">'),
        ("HTML", "\n<!DOCTYPE html>\n<style>\n@media (print) {a {top: 0}}\n</style>"),
        ("CSL YAML", "---\nreferences:\n- id: a\n  title: Tides\n"),
        ("YAML", "lee90:\n  type: article\n  title: Tides\n"),
        ("CSV", '"Key","Author","Title"\n"a","Lee, Ann","Tides"\n'),
        (".bbl", "\\begin{thebibliography}{1}\n\\bibitem{a} A. Lee.\n"),
        (".bbl", "% biblatex\n\\refsection{0}\n  \\entry{a}{book}{}\n"),
        ("PDF", "%PDF-1.5\n1 0 obj\n@x{y"),
        ("Git LFS", "version https://git-lfs.github.com/spec/v1\noid sha256:ab\nsize 9\n"),
        ("plain text", "Lee, A. (1990). Tides. Fern.\n"),
        ("Zotero's own JSON", json.dumps({"config": {}, "items": [{"itemType": "book"}]})),
        ("CodeMeta", json.dumps({"@context": "x", "name": "Gauge", "author": []})),
        ("not CSL-JSON", json.dumps({"name": "gauge", "version": "1.0"})),
        ("not CSL-JSON", json.dumps([{"id": 1, "name": "Ann"}, {"id": 2, "name": "Bo"}])),
        ("not CSL-JSON", json.dumps({"a": {"id": "a", "title": "Tides"}})),
    ],
)
@pytest.mark.parametrize("source", ["refs.bib", "refs.json", "refs"])
def test_it_is_named_whatever_its_suffix(kind, text, source):
    (block,) = split_blocks(text, source)
    assert (block.type, block.source, block.line) == (FILE_WARNING, source, 1)
    assert kind in block.text.partition("; ")[0]


@pytest.mark.parametrize(
    ("text", "keys"),
    [
        ("", []),
        ("[]", []),
        ("% Nothing yet, as of 2024\n", []),
        ("This file was made by a program.\nEncoding: UTF8\n", []),
        ("@comment{since 2024}", []),
        (f"{RIS}\n@book{{a, title={{Tides}}}}", ["a"]),
        ("<pre>\n@book{a,\n title={Tides}}\n</pre>", ["a"]),
    ],
)
def test_an_empty_database_or_one_with_comments_is_not(text, keys):
    assert [block.key for block in split_blocks(text, "refs.bib")] == keys


def test_a_build_warns_once_and_reads_the_other_files(site):
    site.write({"a.pdf": b"%PDF-1.5\n%\xe2\xe3\xcf\xd3\n", "b.bib": "@misc{b, title={Tides}}"})
    build = site.build(ALL, bibtex_bibfiles=["a.pdf", "b.bib"])
    (warning,) = build.warnings
    assert "a.pdf:1" in warning
    assert "a PDF file; export the references as BibTeX or CSL-JSON" in warning
    assert "Tides" in build.texts(".natstyle-entry")[0]
