import pytest
from hypothesis import settings
from sphinx.config import Config
from support import Site

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, max_examples=300
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def _own_translations(monkeypatch):
    """Sphinx keeps a build's language for later builds in the same process."""
    monkeypatch.setattr("sphinx.locale.translators", {})


@pytest.fixture(autouse=True)
def _own_source_suffixes():
    """Sphinx adds an extension's suffixes to its default, for later builds in the same process."""
    default = Config().source_suffix
    before = dict(default)
    yield
    default.clear()
    default.update(before)


@pytest.fixture
def site(tmp_path):
    return Site(tmp_path / "site")
