import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from recognizer.sources.myo.packet_buffer import MAX_PACKETS, PacketBuffer
from tests.fakes.peripheral import BATTERY, EMG, IMU


@pytest.mark.parametrize(("arriving", "rate"), [(8, 200), (4, 100)])
def test_the_rate_is_measured_and_shows_losses_that_the_turns_hide(arriving, rate):
    now = 0.0
    buffer = PacketBuffer(lambda: now)
    for packet in range(500):
        now = packet / 100
        if packet % 8 < arriving:
            buffer.receive(EMG[packet % 4], bytes(16))
        assert (buffer.rate_hz is None) == (now < 1)
    assert buffer.rate_hz == pytest.approx(rate, abs=2)
    now += 3
    assert buffer.rate_hz == 0


@given(st.lists(st.integers(0, 3)))
def test_counts_every_gap_of_up_to_three_packets(gaps):
    buffer = PacketBuffer()
    for packet in np.cumsum([2, *(gap + 1 for gap in gaps)]):
        buffer.receive(EMG[packet % 4], bytes(16))
    assert (buffer.lost_samples, len(buffer.read(0))) == (2 * sum(gaps), 2 * len(gaps) + 2)


def test_without_a_reader_the_oldest_samples_go_and_are_counted():
    buffer = PacketBuffer()
    for packet in range(MAX_PACKETS + 5):
        buffer.receive(EMG[packet % 4], bytes([packet % 100] * 16))
    samples = buffer.read(0)
    assert (len(samples), samples[0, 0], buffer.lost_samples) == (2 * MAX_PACKETS, 5, 10)


@given(st.lists(st.tuples(st.sampled_from([*EMG, IMU, BATTERY, 0x27]), st.binary(max_size=22))))
def test_no_packet_gives_an_impossible_value(packets):
    buffer = PacketBuffer()
    for handle, data in [*packets, (IMU, bytes(20)), (BATTERY, b"\xff")]:
        buffer.receive(handle, data)
    assert len(buffer.read(0)) == 2 * sum(handle in EMG and len(data) == 16 for handle, data in packets)
    assert buffer.battery_percent in (None, *range(101))
    assert buffer.orientation is None or np.linalg.norm(buffer.orientation) == pytest.approx(1)
