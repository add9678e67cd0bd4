import csv
from pathlib import Path

import pytest
from hypothesis import settings

DATA = Path(__file__).parent / "data"

settings.register_profile("seeded", derandomize=True, max_examples=60, deadline=None, database=None)
settings.load_profile("seeded")


def _typed(text):
    return {"true": True, "false": False}.get(text, int(text) if text.isdigit() else text)


def _read(name):
    with (DATA / name).open(newline="") as file:
        return [{key: _typed(text) for key, text in row.items()} for row in csv.DictReader(file)]


@pytest.fixture(scope="session")
def paper_counts():
    """The paper's tables, by order."""
    return {row["n"]: row for row in _read("paper-counts.csv")}


@pytest.fixture(scope="session")
def order_totals():
    return {row["n"]: row for row in _read("orders-1-12.csv")}


@pytest.fixture(scope="session")
def symbol_counts():
    return {row["n"]: row for row in _read("symbols-1-10.csv")}


@pytest.fixture(scope="session")
def small_graphs():
    """Every graph up to order 8, with every column and its .ds text."""
    return _read("graphs-1-8.csv")
