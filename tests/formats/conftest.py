import pytest

import sce_core as sce


@pytest.fixture(scope="session")
def save(tmp_path_factory):
    folder = tmp_path_factory.mktemp("files")

    def save(content, name="votes.csv"):
        path = folder / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return save


@pytest.fixture(scope="session")
def read(save):
    return lambda content, name="votes.csv", **options: sce.read_election(
        save(content, name), **options
    )
