import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from exo.firmware import codec
from exo.firmware.device import Device
from exo.link.link import GloveLink

quick = settings(derandomize=True, deadline=None, max_examples=150)
frames = st.tuples(st.integers(0, 5), st.integers(0, 0xFFFF), st.binary(max_size=60))


@quick
@given(st.lists(frames, max_size=4), st.binary(max_size=400), st.integers(1, 50))
def test_frames_survive_noise_before_them_and_any_chunking(sent, noise, size):
    stream = noise + b"\n" + b"".join(codec.frame(*frame) for frame in sent)
    decoder = codec.Decoder()
    got = [frame for at in range(0, len(stream), size) for frame in decoder.feed(stream[at : at + size])]
    assert [frame for frame in got if frame] == sent


@quick
@given(frames, st.integers(0, 999), st.integers(1, 255))
def test_a_damaged_byte_never_yields_another_frame(frame, at, flip):
    data = bytearray(codec.frame(*frame))
    data[at % len(data)] ^= flip
    assert set(codec.Decoder().feed(bytes(data))) <= {None, frame}


@quick
@given(st.lists(frames, max_size=6), st.sampled_from(codec.KINDS))
def test_well_framed_nonsense_arms_nothing_and_crashes_neither_end(sent, kind):
    data = b"".join(codec.frame(*frame) for frame in sent)
    device = Device(kind, ticket=0xBEEF)
    welcome = device.tick(codec.frame(codec.HELLO, 0, b"\1"), [(0.5, 0.5)] * 6, 0.01)
    device.tick(data, [(0.5, 0.5)] * 6, 0.01)
    assert not device.armed

    class Replay:
        def read(self):
            return welcome + data

        def write(self, data):
            pass

    link = GloveLink(Replay(), lambda: 0.0)
    link.poll()
    assert link.hello.kind == kind


def test_sequence_numbers_wrap():
    assert codec.is_newer(2, 0xFFFF)
    assert not codec.is_newer(0xFFFF, 2)
    assert not codec.is_newer(7, 7)


def test_a_report_of_a_closure_beyond_one_is_refused():
    report = codec.pack_report(1, True, 0, 0, [(1.0, 0.0, 0.0)])
    with pytest.raises(ValueError, match="closure"):
        codec.unpack_report(report[:6] + b"\xff" + report[7:])
