import pytest

import ldrn_lab as lab


@pytest.fixture
def load(tmp_path):
    def load(content, *ends, name="links.csv", **options):
        (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return lab.load_network(tmp_path / name, *ends, **options)

    return load
