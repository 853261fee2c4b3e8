import io
import zipfile

import pytest

from entropy_core.corpus import Upload, read_corpus


@pytest.fixture
def read():
    """Read text, or a mapping of names to contents as a zip."""

    def read(content, name="file.txt", **options):
        if isinstance(content, str):
            return read_corpus(Upload(name, content.encode()), **options)
        file = io.BytesIO()
        with zipfile.ZipFile(file, "w") as archive:
            for member, text in content.items():
                archive.writestr(member, text)
        return read_corpus(Upload("files.zip", file.getvalue()), **options)

    return read
