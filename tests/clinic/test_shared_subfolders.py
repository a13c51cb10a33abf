from clinic import Plan, Store
from clinic.handover.shared import SharedFolder


def test_each_patient_can_have_a_subfolder_that_holds_only_their_files(tmp_path):
    with Store(tmp_path / "clinic") as clinic:
        for name in ("Ann", "Bob"):
            (own := tmp_path / "shared" / name).mkdir(parents=True)
            with Store(tmp_path / name) as home:
                SharedFolder(home).choose(own)
                SharedFolder(home).send_log(home.add_patient(name))
        SharedFolder(clinic).choose(tmp_path / "shared")
        for arrived in SharedFolder(clinic).collect_logs():
            clinic.plans.add(arrived.patient, Plan())
            SharedFolder(clinic).send_plan(arrived.patient)
    places = sorted((file.parent.name, file.name[:3]) for file in (tmp_path / "shared").rglob("*.myoplan"))
    assert places == [("Ann", "Ann"), ("Bob", "Bob")]
