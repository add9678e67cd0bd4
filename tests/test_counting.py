import pytest

from ddcatalog.core.errors import UsageError
from ddcatalog.generate.counting import LIMITS, count, counts, rooted_counts

LEVELS = ["lists", "marked", "markable", "graphs"]


@pytest.mark.parametrize("level", LEVELS)
def test_the_formula_gives_the_papers_column(level, paper_counts):
    assert counts(range(1, 36), level) == {n: row[level] for n, row in paper_counts.items()}


@pytest.mark.parametrize("level", LEVELS)
def test_a_number_does_not_depend_on_where_the_series_is_cut(level, paper_counts):
    assert [count(n, level) for n in range(1, 21)] == [paper_counts[n][level] for n in range(1, 21)]


def test_rooted_graphs(order_totals):
    assert rooted_counts(range(1, 13)) == {n: row["rooted"] for n, row in order_totals.items()}


def test_graphs_and_rooted_graphs_agree_to_order_200():
    # At a prime order above 2 only a regular graph has a symmetry, and C2 * (C2 x C2) has no
    # quotient of odd order.
    graphs, rooted = counts("1:200"), rooted_counts("1:200")
    for prime in (37, 61, 101, 199):
        assert rooted[prime] == prime * graphs[prime]
    assert all(graphs[n] <= rooted[n] <= n * graphs[n] for n in graphs)


def test_pregraphs_with_two_factors_follow_the_theorem_past_the_papers_tables():
    marked, markable = counts("36:64", "marked"), counts("36:64", "markable")
    assert all(marked[n] - markable[n] == (4, 0, 2, 0)[n % 4] for n in range(36, 65))


def test_count_adds_up_a_range():
    assert count("1:20") == count(range(1, 21)) == 36_667_088


@pytest.mark.parametrize("level", LEVELS)
def test_each_level_has_a_limit_that_covers_the_kernel(level):
    assert LIMITS[level] >= 64
    with pytest.raises(UsageError, match=f"level {level} is order {LIMITS[level]}"):
        count(LIMITS[level] + 1, level)


def test_an_unknown_level_is_refused():
    with pytest.raises(UsageError, match="'symbols' is not a level"):
        count(4, "symbols")
