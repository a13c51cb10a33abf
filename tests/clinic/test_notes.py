import pytest

from myosphere_core.errors import UserError


def test_notes_are_one_patients_newest_first(store, patient, clock):
    other = store.add_patient("Other")
    first, second = store.notes.add(patient, " a\r\nb "), store.notes.add(patient, "c")
    assert (first.text, first.written) == ("a\nb", clock.now)
    store.notes.remove(other, first.id)
    assert (store.notes.of(patient), store.notes.of(other)) == ([second, first], [])
    store.notes.remove(patient, first.id)
    assert store.notes.of(patient) == [second]


@pytest.mark.parametrize("text", [" ", "x" * 10_001], ids=["empty", "long"])
def test_bad_notes_are_refused(store, patient, text):
    with pytest.raises(UserError, match="The note is"):
        store.notes.add(patient, text)
