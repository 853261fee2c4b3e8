from pathlib import Path

import pytest
from hypothesis import settings

SHARED_DATA = Path(__file__).resolve().parents[2] / "shared" / "data"

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=50)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def shared_data():
    """Real corpora under mixed licences, which the repository cannot carry."""
    if not SHARED_DATA.is_dir():
        pytest.skip("needs the real corpora in ../shared/data")
    return SHARED_DATA


@pytest.fixture(autouse=True)
def no_downloads(monkeypatch, tmp_path_factory):
    """Keep whatever the user has fetched out of the tests."""
    monkeypatch.setenv("ENTROPY_CORE_DATA", str(tmp_path_factory.getbasetemp() / "no-downloads"))


@pytest.fixture
def mirror(no_downloads, shared_data, monkeypatch):
    """Make the paper's own data look downloaded."""
    monkeypatch.setenv("ENTROPY_CORE_DATA", str(shared_data / "mirror"))
    return shared_data / "mirror"
