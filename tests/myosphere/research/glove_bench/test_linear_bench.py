from myosphere.research.glove_bench.linear import linear_bench


def test_the_mpc_meets_the_papers_figures_on_gloves_that_differ_from_its_model(tmp_path, monkeypatch):
    monkeypatch.setattr(
        "myosphere.research.glove_bench.linear._PID_GAINS", [(0, 0, 0), (3, 0, 0)]
    )  # The second is the whole grid's best.
    figures = linear_bench(tmp_path, gloves=1)
    assert 0 < figures["mpc_velocity_mse"] <= 5e-8
    assert figures["fatigue_correlation"] >= 0.95
    assert figures["pid_velocity_mse"] > figures["mpc_velocity_mse"]
    assert (tmp_path / "linear-glove.png").read_bytes().startswith(b"\x89PNG")
