import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from recognizer.toolkit import archives
from recognizer.toolkit.archives import pack_arrays, unpack_arrays


@given(st.integers(0, 9999), st.integers(1, 255))
def test_a_changed_byte_is_refused_or_changes_no_value(at, flip):
    content = bytearray(pack_arrays(1, {"weights": np.arange(5.0)}))
    content[at % len(content)] ^= flip
    try:
        arrays = unpack_arrays(1, bytes(content))
    except ValueError:
        return
    assert all(array.tolist() == [0, 1, 2, 3, 4] for array in arrays.values())


def test_the_limit_is_on_the_unpacked_size(monkeypatch):
    content = pack_arrays(1, {"weights": np.zeros(1000)})
    assert unpack_arrays(1, content).keys() == {"weights"}
    monkeypatch.setattr(archives, "MAX_BYTES", 2 * len(content))
    with pytest.raises(ValueError, match="usable"):
        unpack_arrays(1, content)
