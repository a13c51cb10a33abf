"""The files that travel between home and clinic: a log one way, a plan the other."""

from clinic.handover.logs import LogImport, import_log_file, write_log_file
from clinic.handover.plans import PlanImport, import_plan_file, write_plan_file

__all__ = ["LogImport", "PlanImport", "import_log_file", "import_plan_file", "write_log_file", "write_plan_file"]
