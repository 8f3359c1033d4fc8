from collections.abc import Iterator

import networkx
import pytest

import cks


@pytest.fixture(scope="session")
def karate() -> Iterator[cks.Index]:
    with cks.build(networkx.karate_club_graph()) as index:
        yield index
