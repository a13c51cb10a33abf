"""The quick way of reading a table gives the same rows as the careful way."""

from hypothesis import given
from hypothesis import strategies as st

from recognizer.recordings.table import Table

HEADER = [*(f"emg{number}" for number in range(1, 9)), "gesture"]
ROW = [*"31415926", "fist"]
ODD_CELLS = ["", " 2 ", "1,5", "1_0", "nan", "inf", "1e31", "'4", '"4"', "[4", "#4", "0x1", "−3", "fis", "é ", "4\n"]


def table_of(folder, rows, delimiter=",", end="\n"):
    path = folder / "take.csv"
    path.write_text("\n".join(map(delimiter.join, [HEADER, *rows])) + end, encoding="utf-8")
    return Table(path)


def test_a_flawless_table_is_read_at_once(tmp_path):
    assert table_of(tmp_path, [ROW] * 40)._rows_at_once(range(8), [8])


@given(
    st.lists(
        st.tuples(st.sampled_from([0, 20, 39]), st.sampled_from([0, 4, 8]), st.sampled_from(ODD_CELLS)), max_size=2
    ),
    st.sampled_from(",;\t|"),
    st.sampled_from(["", "\n", "\n\n"]),
)
def test_both_ways_give_the_same_rows(tmp_path_factory, changes, delimiter, end):
    rows = [list(ROW) for _ in range(40)]
    for row, column, cell in changes:
        rows[row][column] = cell
    table = table_of(tmp_path_factory.mktemp("table"), rows, delimiter, end)
    if quick := table._rows_at_once(range(8), [8]):
        careful = table._rows_one_by_one(range(8), [8])
        assert quick.numbers.tolist() == careful.numbers.tolist()
        assert (quick.texts, quick.lines.tolist()) == (careful.texts, careful.lines.tolist())
