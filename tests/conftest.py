import os
from pathlib import Path

import pytest
from hypothesis import settings

# Property tests draw the same examples on every run, and are never timed.
settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def data():
    """The folder of real alignments and structures, which is not part of the repository."""
    folder = os.environ.get("RLSCONTACT_DATA")
    if not folder:
        pytest.skip("RLSCONTACT_DATA does not name a folder of real alignments")
    assert Path(folder).is_dir(), f"RLSCONTACT_DATA={folder} is not a folder"
    return Path(folder).resolve()
